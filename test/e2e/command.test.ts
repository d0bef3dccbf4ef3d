import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import stringWidth from 'string-width';
import { describe, expect, test } from 'vitest';
import { folder, PROJECTS, projectFile, TODAY } from '../support/folder.ts';
import { CLI, cli, DOWN, ENTER, json, PROJECT_FLAGS, run, terminal } from '../support/processes.ts';

test('a write prints its record and changes as JSON, and reads the body from standard input', async () => {
  const here = folder();
  const path = `${PROJECTS}/active/career/p.md`;
  expect(
    await json(here, ['new', 'project', 'P', ...PROJECT_FLAGS, '--body', '-'], { input: 'Piped.\r\n' }),
  ).toEqual({
    ok: true,
    root: here.root,
    record: {
      kind: 'project',
      id: 'p',
      title: 'P',
      path,
      state: 'active',
      fields: expect.objectContaining({ created: TODAY }),
    },
    changes: [{ op: 'create', path }],
  });
  expect(here.read(path)).toContain('# P\n\nPiped.\n');
});

test.each([
  [['new', 'project', ...PROJECT_FLAGS], 1, 'Missing required parameter: title'],
  [['new', 'projcet'], 2, "Did you mean 'project'?"],
  [['new', 'project', 'P', '--aera', 'x'], 2, 'Did you mean --area?'],
  [['new', 'project', 'Two', 'words'], 2, 'in quotes'],
  [['lsit'], 2, 'Did you mean list?'],
  [['show', 'nothing'], 1, "No record matches 'nothing'"],
])('%j exits %i with one message', async (args, status, message) => {
  const here = folder();
  const [plain, structured] = await Promise.all([cli(here, args), json(here, args)]);
  expect(plain).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(structured).toEqual({
    ok: false,
    error: { code: expect.any(String), message: expect.stringContaining(message) },
  });
});

describe('a value that looks like a flag', () => {
  const decided = () => folder({ 'docs/adr/0001-tea.md': '# 1. Tea\n\n## Status\n\nProposed\n' });

  test.each([
    ['set adr:1 --note -Verified', '-Verified'],
    ['set adr:1 --note=--json', '--json'],
    ['new adr X --body -Very', '-Very'],
    ['new adr -- -Very', '-Very'],
  ])('is taken in: %s', async (line, value) => {
    const here = decided();
    expect((await cli(here, line.split(' '))).status).toBe(0);
    expect(Object.values(here.snapshot()).join()).toContain(value);
  });

  test.each([
    'new adr X --version 2',
    'new adr X --body -V',
    'new adr --body --json text X',
    'new adr X --body --dry-run --edit',
    'rename adr:1 -Very',
    'set adr:1 --note --dry-run',
    'set adr:1 --note --help',
    'set adr:1 --note --root . text',
    'list --where -V',
  ])('is a usage error in: %s', async (line) => {
    const here = decided();
    const before = here.snapshot();
    expect((await cli(here, line.split(' '))).status).toBe(2);
    expect(here.snapshot()).toEqual(before);
  });

  test('leaves the real flags working, before and after the command', async () => {
    const here = decided();
    const lines = [
      '--version',
      'list adr -V',
      'new --version',
      '--json --root . new adr X --dry-run',
      'new adr X --dry-run --root . --json',
    ];
    const outputs = await Promise.all(lines.map(async (line) => (await cli(here, line.split(' '))).stdout));
    for (const output of outputs.slice(0, 3)) expect(output).toMatch(/^\d+\.\d+\.\d+\n$/);
    for (const output of outputs.slice(3))
      expect(JSON.parse(output)).toMatchObject({ ok: true, dryRun: true });
  });
});

test("help shows a kind's fields, their choices and an example", async () => {
  const { stdout } = await cli(folder(), ['new', 'project', '--help']);
  expect(stdout.replace(/\s+/g, ' ')).toMatch(
    /--area .*Health, Learning.*--type .*standard, coordination, habit.*--due.*Example: docketry new project/,
  );
});

test('a dry run shows a diff and changes nothing', async () => {
  const here = folder();
  await here.project('P', { due: '2031-01-01' });
  const before = here.snapshot();
  expect((await cli(here, ['set', 'p', 'due=2032-02-02', '--dry-run'])).stdout).toContain(
    '\n-due: 2031-01-01\n+due: 2032-02-02\n',
  );
  expect(here.snapshot()).toEqual(before);
});

test('check exits 1 on errors only', async () => {
  const here = folder();
  await here.project('P');
  expect(await cli(here, ['check'])).toMatchObject({ status: 0, stdout: expect.stringContaining('warning') });
  here.write({ [`${PROJECTS}/active/career/q.md`]: projectFile('Q', { due: 'soon' }) });
  expect(await cli(here, ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('q.md:7: error'),
  });
});

test.each([100, 1001])('a list of %i reaches a slow reader whole, as rows and as JSON', async (count) => {
  const titles = Array.from({ length: count }, (_, n) => `${'学é🎉'.repeat(40)} ${n}`);
  const here = folder({
    'kanban.md': `## To Do\n\n${titles.map((title, n) => `### TASK-${n + 1} | ${title}\n\n`).join('')}`,
  });
  const slowly = (flags) =>
    run('sh', ['-c', `"${process.execPath}" "${CLI}" list task ${flags} | (sleep 0.5; cat)`], {
      cwd: here.root,
    });
  const [rows, structured] = await Promise.all([slowly(''), slowly('--json')]);
  expect(rows.stdout).toBe(titles.map((title, n) => `task:TASK-${n + 1}\t${title}\ttodo\n`).join(''));
  expect(JSON.parse(structured.stdout).records.map(({ title }) => title)).toEqual(titles);
  expect(rows.stderr + structured.stderr).toBe('');
});

test('the columns of a piped list depend on the command, and not on what the records hold', async () => {
  const here = folder({ 'kanban.md': '## To Do\n\n### TASK-1 | Paint\n**Due**: 2031-05-01\n' });
  const lines = async (...args) => (await cli(here, ['list', ...args])).stdout.split('\n');
  const [alone] = await lines('task');
  expect(alone).toMatch(/^task:TASK-1\tPaint\ttodo\t\t+2031-05-01$/);
  await here.create('task', 'Sand', { priority: 'High', description: 'Both\tsides\nand the top' });
  expect((await lines('task'))[0]).toBe(alone);
  expect(await lines('--limit', '1')).toEqual(['task:TASK-1\tPaint\ttodo', '']);
  expect(await lines('--where', 'description~top', '--group', 'priority')).toEqual([
    'High\ttask:TASK-002\tSand\ttodo\t\tBoth sides and the top',
    '',
  ]);
});

test('a piped list has its records in the order of their numbers, and its warnings at the end', async () => {
  const here = folder({
    ...Object.fromEntries(
      Array.from({ length: 150 }, (_, n) => [`docs/adr/${n + 1}-d.md`, `# D\n\n## Status\n\nAccepted\n`]),
    ),
    'docs/adr/151-broken.md': '---\n',
  });
  const { records, warnings } = await json(here, ['list', 'adr', '--all', '--limit', '120']);
  expect(records.map(({ id }) => id)).toEqual(Array.from({ length: 120 }, (_, n) => `${n + 1}`));
  expect(warnings).toMatchObject([{ path: 'docs/adr/151-broken.md' }]);
});

test('piped output is plain, and a closed pipe ends quietly', async () => {
  const here = folder(
    Object.fromEntries(
      Array.from({ length: 400 }, (_, n) => [
        `${PROJECTS}/active/career/p${n}.md`,
        projectFile(`${'x'.repeat(400)}${n}`),
      ]),
    ),
  );
  expect(
    await run('sh', ['-c', `"${process.execPath}" "${CLI}" list project | head -1`], { cwd: here.root }),
  ).toMatchObject({
    stdout: `project:p0\t${'x'.repeat(400)}0\tactive\tCareer\tstandard\n`,
    stderr: '',
  });
});

test.runIf(process.platform === 'linux')('output that cannot be written is one line of error', async () => {
  const here = folder();
  await here.project('P');
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'list', '--root', here.root], {
    stdio: ['ignore', full, 'pipe'],
    encoding: 'utf8',
  });
  closeSync(full);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: The output cannot be written \(ENOSPC.*\n$/);
});

test('a piped row with no state has no tab at its end', async () => {
  const here = folder();
  await here.create('critique', 'Base');
  expect((await cli(here, ['list', 'critique'])).stdout).toBe('critique:critique-pass-1-base\tBase\n');
});

describe('in a terminal', () => {
  test('only what is missing is asked for', async () => {
    const here = folder();
    const { answer, exit } = terminal([CLI, 'new', 'project', 'P', '--area', 'health', '--type', 'habit'], {
      cwd: here.root,
    });
    await answer('incubator', DOWN + ENTER);
    expect((await exit).screen).not.toMatch(/Title:|Area:|Due/);
    expect(here.show('p').state).toBe('incubator');
  });

  test('a slug is asked for when the title cannot name the file', async () => {
    const here = folder();
    const { answer, exit } = terminal([CLI, 'new', 'knowledge', '学习', '--type', 'rule'], {
      cwd: here.root,
    });
    await answer('Slug:', `习${ENTER}`);
    await answer('must match', `\x15study${ENTER}`);
    expect((await exit).status).toBe(0);
    expect(here.files()).toContain('.archcore/study.rule.md');
  });

  test('Ctrl-C at a prompt ends quietly', async () => {
    const here = folder();
    const { answer, exit } = terminal([CLI, 'new', 'project'], { cwd: here.root });
    await answer('Title:', '\x03');
    const { screen, status, signal } = await exit;
    expect(screen).not.toMatch(/error|\n\s+at /i);
    expect(signal === 2 || status === 130).toBe(true);
  });

  test('a table fits, wide characters included, and colour obeys NO_COLOR', async () => {
    const here = folder();
    await here.project(`学习${'中文'.repeat(30)}`, { due: '2031-01-01' });
    await here.project('Short');
    const [plain, colored] = await Promise.all(
      [{ NO_COLOR: '1' }, {}].map((env) => terminal([CLI, 'list'], { cwd: here.root, cols: 60, env }).exit),
    );
    expect(
      plain.screen
        .trimEnd()
        .split('\n')
        .map((line) => stringWidth(line) <= 60),
    ).toEqual([true, true, true]);
    expect(plain.raw).not.toContain('\x1b[');
    expect(colored.raw).toContain('\x1b[36m');
  });

  test("a file's control characters never reach it", async () => {
    const here = folder({ [`${PROJECTS}/active/career/p.md`]: `${projectFile('"A\\e]0;x\\a"')}\x1b[2J\n` });
    for (const args of [['list'], ['show', 'p'], ['search', 'a'], ['check']]) {
      const { raw } = await terminal([CLI, ...args], { cwd: here.root, env: { NO_COLOR: '1' } }).exit;
      expect(raw).toContain('p');
      expect(raw).not.toContain('\x1b');
    }
  });

  test('review walks through what is due', async () => {
    const here = folder({
      [`${PROJECTS}/active/career/a.md`]: projectFile('A'),
      [`${PROJECTS}/active/career/b.md`]: projectFile('B'),
    });
    const { answer, exit } = terminal([CLI, 'review'], { cwd: here.root });
    await answer('Stop', ENTER);
    await answer('2 of 2');
    await answer('Stop', DOWN + DOWN + ENTER);
    await exit;
    expect(here.list('project').map(({ id, state, fields }) => [id, state, fields.last_reviewed])).toEqual([
      ['a', 'active', TODAY],
      ['b', 'incubator', TODAY],
    ]);
  });
});
