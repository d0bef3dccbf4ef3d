import { utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  getChangelog,
  getContext,
  getGraph,
  getStatus,
  listGaps,
  listNext,
  listWaves,
  writeReport,
} from '../../src/index.ts';
import { addDays } from '../../src/util/dates.ts';
import { graphDot, graphMermaid, graphTree } from '../../src/views/graph.ts';
import { changelogView } from '../../src/views/overview.ts';
import { forTerminal } from '../../src/views/style.ts';
import { folder, PROJECTS, projectFile, STANDARD, TODAY } from '../support/folder.ts';
import { cli, server } from '../support/processes.ts';

const task = (title, more = {}) => ({ kind: 'task', as: title, title, ...more });
const titles = (records) => records.map(({ title }) => title);

async function busy() {
  const here = folder();
  await here.plan([
    task('plain'),
    task('low', { priority: 'Low' }),
    task('late', { due: addDays(TODAY, -3) }),
    task('started', { state: 'in-progress' }),
    task('base', { priority: 'High' }),
    task('middle', { depends_on: ['base'] }),
    task('top', { depends_on: ['middle', 'finished'] }),
    task('finished', { state: 'done' }),
    { kind: 'project', as: 'vat', title: 'vat', ...STANDARD, due: TODAY },
    { kind: 'action', title: 'ring', context: 'phone', project: 'vat' },
    { kind: 'action', title: 'deferred', context: 'phone', defer: addDays(TODAY, 1) },
    { kind: 'action', title: 'waiting', state: 'waiting', project: 'vat' },
    { kind: 'project', title: 'someday', ...STANDARD, folder: 'incubator' },
    { kind: 'adr', as: 'undecided', title: 'undecided' },
    task('held', { depends_on: ['undecided'] }),
  ]);
  return here;
}

describe('next', () => {
  test("a board's own columns mean what they say", () => {
    const columns = ['To Do', '⛔ Blocked', 'On Hold', 'Live', 'Released', "Won't Do", 'Cancelled'];
    const cards = (names) => names.map((name, index) => `## ${name}\n\n### TASK-00${index + 1} | ${name}\n`);
    const here = folder({ 'kanban.md': cards(columns).join('\n') });
    expect(titles(listNext(here.open()).records)).toEqual(['To Do', 'Live']);
    expect(titles(getStatus(here.open()).blocked)).toEqual(['⛔ Blocked']);
    expect(titles(getChangelog(here.open()).finished)).toEqual([]);
    expect(getChangelog(here.open()).undated).toEqual(['task:TASK-005']);
    here.write({ 'kanban.md': cards(['To Do', 'Live', 'Cancelled', 'Blocked']).join('\n') });
    expect(here.titles('task', { all: false })).toEqual(['To Do', 'Blocked']);
  });

  test('work waits for an idea until it is decided', async () => {
    const here = folder();
    await here.plan([
      { kind: 'idea', as: 'x', title: 'X', prefix: 'SHED' },
      task('a', { depends_on: ['x'] }),
    ]);
    expect(listNext(here.open()).records).toEqual([]);
    await here.move('idea:1', 'rejected', { note: 'No' });
    expect(titles(listNext(here.open()).records)).toEqual(['a']);
  });

  test('it ranks what can start, and says why', async () => {
    const { records } = listNext((await busy()).open(), { limit: 20 });
    expect(records.map(({ title, reason }) => `${title}: ${reason}`)).toEqual([
      'late: 3 days overdue',
      'ring: Its project is due today',
      'base: High priority, unblocks 2 records',
      'started: In progress',
      'plain: Nothing blocks it',
      'low: Nothing blocks it',
    ]);
  });

  test('waves hold only work that does not depend on each other', async () => {
    const here = await busy();
    const { records, held } = listWaves(here.open());
    const wave = (number) => titles(records.filter((record) => record.wave === number)).sort();
    expect([wave(1), wave(2), wave(3)]).toEqual([
      ['base', 'late', 'low', 'plain', 'ring', 'started'],
      ['middle'],
      ['top'],
    ]);
    expect(titles(held).sort()).toEqual(['held', 'vat', 'waiting']);
  });
});

describe('status', () => {
  test('it counts by kind and by spec, and lists what is overdue, blocked or stale', async () => {
    const here = await busy();
    here.write({ [`${PROJECTS}/active/career/dusty.md`]: projectFile('dusty') });
    await here.plan([
      { kind: 'spec', as: 'auth', title: 'auth' },
      {
        kind: 'issue',
        title: 'a',
        spec: 'auth',
        body: '## Tasks\n- [x] a\n\n## Acceptance Criteria\n- [x] b',
      },
      { kind: 'issue', title: 'b', spec: 'auth' },
    ]);
    const { kinds, specs, overdue, blocked, stale } = getStatus(here.open());
    expect(kinds.find(({ kind }) => kind === 'task')).toMatchObject({
      total: 9,
      open: 8,
      states: { todo: 7, 'in-progress': 1, done: 1 },
    });
    expect(specs).toMatchObject([
      { ref: 'spec:auth', parts: { done: 1, total: 2 }, boxes: { ticked: 2, total: 3 } },
    ]);
    expect([titles(overdue), titles(stale), titles(blocked)]).toEqual([
      ['late'],
      ['dusty'],
      ['waiting', 'middle', 'top', 'held'],
    ]);
    expect(blocked[2].chain).toEqual(['task:TASK-006', 'task:TASK-005']);
  });

  test('it notices three feature or fix commits since the page changed', async () => {
    const here = folder();
    here.git('init');
    await writeReport(here.open());
    here.git('add', '.');
    const commit = (subject) => here.git('commit', '--allow-empty', '-m', subject);
    for (const subject of ['feat: the page', 'feat(ui): a', 'docs: b', 'Fix the gate']) commit(subject);
    expect(getStatus(here.open()).notices).toEqual([]);
    commit('fix!: c');
    expect(getStatus(here.open()).notices).toEqual([expect.stringContaining('3 feature or fix commits')]);
    await writeReport(here.open());
    expect(getStatus(here.open()).notices).toEqual([]);
  });
});

test('the changelog dates a record by its own fields, else by history or its file', async () => {
  const here = await busy();
  here.write({
    [`${PROJECTS}/completed/career/old.md`]: projectFile('old', { completed: '2020-01-01' }),
    [`${PROJECTS}/descoped/career/dropped.md`]: projectFile('dropped', { descoped: TODAY }),
    '.good-pm/issues/001-old.md': '## Title\nold issue\n\n- [x] a\n',
    '.good-pm/issues/002-new.md': '## Title\nnew *issue*\n\n- [x] a\n',
    'TODOS.md': '## General\n- [x] who knows\n- [ ] by command\n',
  });
  utimesSync(here.path('.good-pm/issues/001-old.md'), 1e9, 1e9);
  await here.move('by command', 'completed');
  const changelog = getChangelog(here.open(), { since: 'yesterday', standup: true });
  expect([titles(changelog.finished), changelog.undated.length]).toEqual([
    ['by command', 'new *issue*', 'finished'],
    1,
  ]);
  expect(changelogView(changelog)).toMatch(
    /- new \\\*issue\\\* .*## In progress\n\n- started .*## Blocked\n\n- waiting/s,
  );
  expect(titles(getChangelog(here.open(), { since: '2020-01-01' }).finished)).toContain('old');
  expect(() => getChangelog(here.open(), { since: 'then' })).toThrow('as YYYY-MM-DD');
});

describe('context', () => {
  async function documented() {
    const here = folder(
      Object.fromEntries(
        [
          'auth/tokens/jwt.ts',
          'auth/login.ts',
          'authors/a.ts',
          'db/pool/p.ts',
          'db/sql/s.ts',
          'db/sql/t.ts',
        ].map((path) => [`src/${path}`, '']),
      ),
    );
    await here.plan([
      { kind: 'knowledge', type: 'rule', title: 'everywhere', body: 'All of `src/` is strict.' },
      { kind: 'adr', title: 'folder', state: 'accepted', body: 'Binds src/auth/**, and its rate limits.' },
      { kind: 'knowledge', type: 'rule', title: 'exact', body: 'See @src/auth/tokens/jwt.ts.' },
      { kind: 'adr', title: 'rejected', state: 'rejected', body: 'src/auth/tokens/jwt.ts' },
      task('sibling', { description: 'src/auth/login.ts and src/db/pool/p.ts', state: 'in-progress' }),
      task('Rate limits', { files: ['src/auth/tokens'] }),
      task('over', { state: 'done', description: 'src/auth/tokens/jwt.ts' }),
    ]);
    return here.open();
  }

  test('the most specific mention comes first, with its excerpt', async () => {
    const workspace = await documented();
    const { records } = getContext(workspace, 'src/auth/tokens/jwt.ts');
    expect(titles(records)).toEqual(['exact', 'Rate limits', 'folder', 'everywhere']);
    expect(records[0]).toMatchObject({ role: 'rule', excerpt: 'See @src/auth/tokens/jwt.ts.' });
    expect(titles(getContext(workspace, './src/authors').records)).toEqual(['everywhere']);
    expect(titles(getContext(workspace, 'RATE limits').records)).toEqual(['Rate limits', 'folder']);
    expect(titles(getContext(workspace).records)).toEqual(['sibling', 'folder']);
  });

  test('gaps are the folders that nothing mentions', async () => {
    expect(listGaps(await documented(), 'src').gaps).toEqual([
      { path: 'src/db/sql', files: 2 },
      { path: 'src/authors', files: 1 },
    ]);
  });
});

describe('graph', () => {
  test('a tree goes both ways from a record, to a depth', async () => {
    const workspace = (await busy()).open();
    expect(forTerminal(graphTree(getGraph(workspace, { ref: 'middle' })), false)).toBe(
      'task:TASK-006 middle [todo]\n├─ depends_on → task:TASK-005 base [todo]\n└─ ← depends_on task:TASK-008 top [todo]',
    );
    expect(titles(getGraph(workspace, { ref: 'top', depth: 1 }).nodes)).toEqual([
      'top',
      'middle',
      'finished',
    ]);
  });

  test('labels stay text in Mermaid and DOT', async () => {
    const here = folder();
    await here.plan([task('a"] --> b["<i> \\ #1; `x`'), task('b', { depends_on: '#1' })]);
    const graph = getGraph(here.open());
    expect(graphMermaid(graph)).toContain(
      'n0["task:TASK-001 a#34;#93; --#62; b#91;#34;#60;i#62; #92; #35;1#59; #96;x#96; (todo)"]',
    );
    expect(graphDot(graph)).toContain('n0 [label="task:TASK-001 a\\"] --> b[\\"<i> \\\\ #1; `x` (todo)"];');
  });
});

test('a cycle 5,000 deep, written by hand, is reported and every view ends', async () => {
  const cards = Array.from(
    { length: 5000 },
    (_, index) => `### TASK-${index + 1} | t\n**Notes**:\n**Depends on**: TASK-${index || 5000}\n`,
  );
  const here = folder({ 'kanban.md': `## To Do\n${cards.join('')}` });
  const workspace = here.open();
  expect(getStatus(workspace).notices).toEqual([
    expect.stringMatching(/^A cycle of depends_on: task:TASK-1 → .*\(4989 more\)/),
  ]);
  expect([listNext(workspace).records, listWaves(workspace).held.length]).toEqual([[], 5000]);
  expect(graphTree(getGraph(workspace)).match(/^.*cycle.*: /gm)).toHaveLength(1);
  expect(here.check()).toMatchObject([{ rule: 'link-cycle' }]);
  expect((await writeReport(workspace)).changes).toHaveLength(1);
});

test('control characters in a file never reach the terminal', async () => {
  const here = folder({
    'kanban.md':
      '## In Progress\n### TASK-1 | a\x1b]0;x\x07\x9b2J\n## To Do\n### TASK-2 | b\n**Notes**:\n**Depends on**: 1\n',
  });
  const commands = [
    ['next'],
    ['status'],
    ['context'],
    ['graph'],
    ['changelog', '--standup'],
    ['__complete', 'show', ''],
  ];
  for (const { stdout } of await Promise.all(commands.map((args) => cli(here, args))))
    expect(stdout).toContain('0;x\ufffd\ufffd2J');
});

test('an agent links records, gets overviews and reads prompts', async () => {
  const here = await busy();
  const { call, client } = await server(['--root', here.root]);
  expect((await call('link_records', { from: 'plain', type: 'depends_on', to: 'low' })).link).toEqual({
    from: 'task:TASK-001',
    type: 'depends_on',
    to: 'task:TASK-002',
  });
  expect(await call('link_records', { from: 'low', type: 'depends_on', to: 'plain' })).toMatchObject({
    isError: true,
    text: expect.stringContaining('cycle'),
  });
  expect((await call('get_overview', { view: 'next', limit: 1 })).records).toMatchObject([
    { title: 'late', reason: '3 days overdue' },
  ]);
  expect(titles((await call('get_overview', { view: 'status' })).overdue)).toEqual(['late']);
  expect(titles((await call('get_overview', { view: 'context', subject: 'undecided' })).records)).toEqual([
    'undecided',
  ]);
  expect((await call('get_overview', { view: 'graph', subject: 'plain' })).edges).toHaveLength(1);
  expect((await client.listPrompts()).prompts.map(({ name }) => name)).toEqual([
    'weekly_review',
    'break_down_spec',
    'record_decision',
  ]);
  expect(
    (await client.getPrompt({ name: 'break_down_spec', arguments: { spec: 'spec:auth' } })).messages[0]
      .content.text,
  ).toContain('spec:auth');
  await expect(client.getPrompt({ name: 'record_decision' })).rejects.toThrow(
    'Missing required parameter: topic',
  );
});

test('no view gives an agent more than 25 KB', async () => {
  const here = folder();
  const long = '界'.repeat(400);
  const plan = Array.from({ length: 300 }, (_, index) =>
    task(`${index} ${long}`, {
      description: `src/a ${long}`,
      due: '2020-01-01',
      state: index % 3 ? 'in-progress' : 'done',
      depends_on: index ? `#${index}` : [],
    }),
  );
  const { call } = await server(['--root', here.root]);
  const results = [
    await call('create_record', { records: plan }),
    await call('create_record', { records: plan.map((item) => ({ ...item, priority: long })) }),
  ];
  for (const view of ['status', 'next', 'waves', 'context', 'graph', 'changelog', 'history'])
    results.push(await call('get_overview', { view, limit: 999 }));
  results.push(await call('undo', { dry_run: true }));
  expect(results.map(({ isError }) => isError).filter(Boolean)).toHaveLength(1);
  expect(Math.max(...results.map(({ size }) => size))).toBeLessThan(25_000);
});

test('a path with spaces is found in backticks', async () => {
  const here = folder({ 'src/my dir/a.ts': '', 'src/other/b.ts': '' });
  await here.create('adr', 'A', { body: 'Binds `src/my dir/a.ts`.' });
  expect(titles(getContext(here.open(), 'src/my dir/a.ts').records)).toEqual(['A']);
  expect(listGaps(here.open(), 'src').gaps).toEqual([{ path: 'src/other', files: 1 }]);
});

test('the page says how many links it does not draw', async () => {
  const here = folder();
  const names = [...'abcdefghijklmn'];
  await here.plan(names.map((name, index) => task(name, { depends_on: names.slice(0, index) })));
  expect(here.read((await writeReport(here.open())).path)).toContain('no room for 11 of the links');
});

test('a status that names its successor without "by" is a link', () => {
  const here = folder({
    'doc/adr/0001-a.md': '# 1. A\n\n## Status\n\n⌛️ Superseded [0002](0002-b.md)\n',
    'doc/adr/0002-b.md': '# 2. B\n\n## Status\n\nAccepted\n\nSuperseded options: [A](0001-a.md)\n',
  });
  expect(getGraph(here.open()).edges).toEqual([{ from: 'adr:0002', type: 'supersedes', to: 'adr:0001' }]);
});
