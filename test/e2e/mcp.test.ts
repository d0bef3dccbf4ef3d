import { expect, test } from 'vitest';
import { acquireLock } from '../../src/changes/lock.ts';
import { listKinds } from '../../src/index.ts';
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

const TEA = {
  'docs/adr/0001-tea.md': '# 1. Tea\n\n## Status\n\nProposed\n\n## Context\n\nThirst.\n\n- [ ] a\n- [ ] b\n',
};

test('a dry run writes nothing on any tool, however it is spelled, and its diff is in the structured content', async () => {
  const here = folder({ ...TEA, [`${PROJECTS}/active/career/p.md`]: projectFile('Fix: it') });
  await here.create('adr', 'Milk');
  await here.create('task', 'Pour');
  const before = here.snapshot();
  const { call, tools } = await server(['--root', here.root]);
  const writes = {
    create_project: { title: 'Q', ...STANDARD },
    create_task: { title: 'Stir' },
    create_adr: { title: 'Jam' },
    create_kind: { name: 'jam' },
    create_record: { kind: 'adr', title: 'Jam' },
    update_record: { ref: 'adr:1', note: 'Hot' },
    move_record: { ref: 'adr:1', state: 'accepted' },
    remove_record: { ref: 'task:1' },
    link_records: { from: 'adr:1', type: 'related', to: 'adr:2' },
    check_records: { fix: 'true' },
    claim_record: { ref: 'task:1' },
    undo: {},
  };
  const writers = (await tools()).filter(({ annotations }) => !annotations.readOnlyHint);
  expect(writers.map(({ name }) => name).sort()).toEqual(Object.keys(writes).sort());
  for (const [tool, input] of Object.entries(writes)) {
    for (const dry of [{ dry_run: 'true' }, { dryRun: 1 }, { 'dry-run': ' Yes', dry_run: false }]) {
      const { dryRun, changes } = await call(tool, { ...input, ...dry });
      expect([tool, dryRun, changes?.[0].diff]).toEqual([tool, true, expect.stringMatching(/^(@@|#|---)/)]);
    }
    for (const dry of [
      { dry_run: 'ture' },
      { dry_run: [true] },
      { dry_rum: true },
      { fields: { dry_run: true } },
    ])
      expect([tool, (await call(tool, { ...input, ...dry })).isError]).toEqual([tool, true]);
  }
  expect(here.snapshot()).toEqual(before);
  await call('create_adr', { title: 'Jam', dry_run: 'false' });
  expect(here.titles('adr')).toContain('Jam');
});

test('arguments sent as text get their types', async () => {
  const here = folder(TEA);
  const { call } = await server(['--root', here.root]);
  await call('create_record', { records: '[{"kind":"task","title":"A"}]' });
  await call('create_record', { kind: 'task', title: '[1]', fields: '{"state":"done"}' });
  await call('create_task', { title: 'C', tags: '["x","y"]' });
  expect(here.show('task:3').fields.tags).toEqual(['x', 'y']);
  const titles = async (input) =>
    (await call('list_records', { kind: 'task', ...input })).records.map(({ title }) => title);
  expect(await titles({ all: 'false', limit: '1', offset: '1' })).toEqual(['C']);
  expect(await titles({ all: 'true', where: '["state=done"]' })).toEqual(['[1]']);
  await call('update_record', { ref: '["adr:1"]', tick: '[1, "2"]' });
  await call('update_record', { ref: 'adr:1', untick: '1' });
  expect(here.read('docs/adr/0001-tea.md')).toContain('- [ ] a\n- [x] b');
  expect((await call('list_records', { limit: 'few' })).isError).toBe(true);
  expect(
    (await call('create_record', { title: 'Lost', records: [{ kind: 'task', title: 'D' }] })).isError,
  ).toBe(true);
});

test('an empty argument is absent, unless it can be a value', async () => {
  const here = folder({ ...TEA, [`${PROJECTS}/active/career/p.md`]: projectFile('P', { due: 'soon' }) });
  const { call } = await server(['--root', here.root]);
  expect((await call('check_records', { kind: '', limit: '', fix: '' })).ok).toBe(false);
  expect((await call('list_records', { kind: '', where: [], sort: '' })).total).toBe(2);
  expect((await call('create_record', { kind: 'adr', title: 'Jam', records: [], from_record: '' })).ok).toBe(
    true,
  );
  const empty = { fields: {}, unset: [], tick: [], note: '', section: '', body: '' };
  expect((await call('update_record', { ...empty, ref: 'adr:2', renumber: true })).ok).toBe(true);
  await call('update_record', { ...empty, ref: 'adr:1', section: 'Context' });
  expect(here.read('docs/adr/0001-tea.md')).not.toContain('Thirst');
  await call('update_record', { ...empty, ref: 'p', fields: { due: '' } });
  expect(here.show('p').fields.due).toBeFalsy();
});

test('a request that is cancelled while it waits for the lock writes nothing', async () => {
  const here = folder();
  await here.create('task', 'Tea');
  const { client, log } = await server(['--root', here.root]);
  const release = await acquireLock(here.path('.docketry/state/lock'));
  const cancel = new AbortController();
  const removal = client.callTool(
    { name: 'remove_record', arguments: { ref: 'task:1' } },
    { signal: cancel.signal },
  );
  // Messages are taken in order, so a reply shows that those before it have arrived.
  const roundTrip = () => client.callTool({ name: 'list_records', arguments: {} });
  await roundTrip();
  cancel.abort();
  await expect(removal).rejects.toThrow();
  await roundTrip();
  release();
  await expect.poll(log, { timeout: 20_000 }).toContain('remove_record: cancelled');
  expect(here.titles()).toEqual(['Tea']);
});

test('the schemas keep to what Gemini accepts', async () => {
  const kinds = listKinds(folder().open()).kinds.map(({ name }) => name);
  const here = folder({ 'docketry.yaml': `version: 1\nkinds: { ${kinds.join(', ')} }` });
  const keywords = 'type description properties required items enum pattern minimum'.split(' ');
  const check = (schema) => {
    if (schema.anyOf) expect(Object.keys(schema)).toEqual(['anyOf']);
    else expect(keywords).toEqual(expect.arrayContaining(Object.keys(schema)));
    if (schema.type === 'object') expect(Object.keys(schema.properties ?? {})).not.toEqual([]);
    if (schema.type === 'array') check(schema.items);
    for (const inner of schema.anyOf ?? Object.values(schema.properties ?? {})) check(inner);
  };
  for (const { inputSchema } of await (await server(['--root', here.root])).tools()) check(inputSchema);
});
