import { expect, test } from 'vitest';
import { folder, PROJECTS, projectFile, STANDARD } from '../support/folder.ts';
import { cli, server } from '../support/processes.ts';

test('create_project has the schema that existing clients know', async () => {
  const { tools } = await server(['--root', folder().root]);
  const { description, inputSchema } = (await tools()).find(({ name }) => name === 'create_project');
  expect(description).toBe(
    'Create a new project file with YAML frontmatter and structured markdown template',
  );
  expect(inputSchema).toEqual({
    type: 'object',
    properties: {
      title: { type: 'string', description: 'Project title (will be converted to kebab-case for filename)' },
      area: { type: 'string', description: 'Area of focus (must match configured areas, case-insensitive)' },
      type: {
        type: 'string',
        enum: ['standard', 'coordination', 'habit'],
        description: 'Project type determining the template structure',
      },
      folder: {
        type: 'string',
        enum: ['active', 'incubator'],
        description: "Target folder (active projects include 'started' date)",
      },
      due: {
        type: 'string',
        description: 'Optional due date in ISO format YYYY-MM-DD',
        pattern: '^\\d{4}-\\d{2}-\\d{2}$',
      },
    },
    required: ['title', 'area', 'type', 'folder'],
  });
});

test('with the default configuration file it creates, refuses, logs and keeps running', async () => {
  const here = folder({ [`${PROJECTS}/incubator`]: 'a file where a folder belongs' });
  const home = folder({
    '.config/execution-system-mcp/config.json': JSON.stringify({
      execution_system_repo_path: here.root,
      areas: [{ name: 'Career', kebab: 'career' }],
    }),
  });
  const { call, log } = await server([], { env: { HOME: home.root }, cwd: home.root });
  expect(await call('create_project', { title: 'P' })).toMatchObject({
    isError: true,
    text: 'Missing required parameter: area',
  });
  expect(await call('create_project', { title: 'P', ...STANDARD, area: 'X' })).toMatchObject({
    isError: true,
    text: "Invalid area 'X'. Valid areas: Career",
  });
  expect((await call('create_project', { title: 'P', ...STANDARD, folder: 'incubator' })).text).toMatch(
    /^Failed to create project file: ENOTDIR/,
  );
  expect((await call('create_record', { kind: 'adr', title: 'Not here' })).text).toContain(
    "Unknown kind 'adr'",
  );
  const { text } = await call('create_project', { title: 'Test Project', ...STANDARD });
  for (const fact of [
    here.path(`${PROJECTS}/active/career/test-project.md`),
    'Area: Career',
    'Folder: active',
    'Filename: test-project.md',
  ])
    expect(text).toContain(fact);
  expect(log()).toMatch(/WARNING create_project: Invalid area[\s\S]*ERROR create_project: Failed.*ENOTDIR/);
});

test('it never guesses a folder, and it ends when its input does', async () => {
  const here = folder();
  expect(await cli(here, ['mcp'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('Configuration file not found at'),
  });
  expect(await cli(here, ['mcp', '--root', '.'])).toMatchObject({ status: 0, stdout: '' });
});

test('read-only, it offers nothing that writes', async () => {
  const here = folder({ [`${PROJECTS}/active/career/p.md`]: projectFile('Fix: it') });
  const before = here.snapshot();
  const { tools, call } = await server(['--root', here.root, '--read-only']);
  expect(new Set((await tools()).map(({ annotations }) => annotations.readOnlyHint))).toEqual(
    new Set([true]),
  );
  await expect(call('remove_record', { ref: 'p' })).rejects.toThrow('read-only');
  expect((await call('check_records', { fix: true })).isError).toBe(true);
  expect(here.snapshot()).toEqual(before);
});

test('it sees edits made by hand, and gives the same error for the same broken file', async () => {
  const here = folder();
  const { call, tools } = await server(['--root', here.root]);
  expect((await call('list_records')).records).toEqual([]);
  here.write({
    [`${PROJECTS}/active/career/p.md`]: '---\ntype: a\ntype: b\n---\n',
    'docs/adr/0001-a.md': '# 1. A\n',
  });
  const first = await call('get_record', { ref: 'project:p' });
  expect(first.text).toMatch(/p\.md:3: .*appears twice/);
  expect(await call('get_record', { ref: 'project:p' })).toEqual(first);
  expect((await tools()).map(({ name }) => name)).toContain('create_adr');
});

test('long lists and bodies come in pages of under 25 KB', async () => {
  const files = Array.from({ length: 120 }, (_, n) => [
    `${PROJECTS}/active/career/p${n}.md`,
    projectFile(`${n} ${'学'.repeat(400)}`),
  ]);
  const body = '"学\n'.repeat(8000);
  const here = folder({ ...Object.fromEntries(files), 'docs/adr/0001-long.md': body });
  const { call } = await server(['--root', here.root]);
  const pages = async (tool, input) => {
    const all = [await call(tool, input)];
    while (all.at(-1).next_offset) all.push(await call(tool, { ...input, offset: all.at(-1).next_offset }));
    expect(Math.max(...all.map(({ size }) => size))).toBeLessThan(25_000);
    return all;
  };
  expect(
    new Set(
      (await pages('list_records', { kind: 'project' })).flatMap(({ records }) =>
        records.map(({ id }) => id),
      ),
    ).size,
  ).toBe(120);
  expect((await pages('get_record', { ref: 'adr:1' })).map(({ record }) => record.body).join('')).toBe(body);
});
