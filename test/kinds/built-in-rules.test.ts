// What the built-in kinds do with rules and effects alone.
import { describe, expect, test } from 'vitest';
import { createFromRecord, createRecord, getContext, listNext, moveRecord } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const saidBy = ({ notices = [], news = [] }) => [...notices, ...news];
const noticesOf = async (here, ref, state) => saidBy(await moveRecord(here.open(), ref, state));
const states = (here, kind) => Object.fromEntries(here.list(kind).map(({ title, state }) => [title, state]));

test('a card with open subtasks is finished with a warning, which docketry.yaml can make an error', async () => {
  const here = folder();
  await here.create('task', 'Open', { subtasks: ['one', 'two'] });
  await here.create('task', 'None');
  expect(await noticesOf(here, 'task:1', 'done')).toEqual(['task:TASK-001: it has open subtasks']);
  expect(await noticesOf(here, 'task:2', 'done')).toEqual([]);
  await here.move('task:1', 'todo');
  here.write({ 'docketry.yaml': 'version: 1\nkinds:\n  task: { rules: { open-subtasks: error } }\n' });
  await expect(here.move('task:1', 'done')).rejects.toThrow('cannot move to done: it has open subtasks');
  expect((await here.edit('task:1', { tick: [1, 2], fields: { state: 'done' } })).state).toBe('done');
});

test("the warning follows a board's own name for its last column", async () => {
  const here = folder({
    'kanban.md': '# Kanban\n\n## Backlog\n\n### TASK-001 | A\n\n- [ ] one\n\n## Live\n',
  });
  expect(await noticesOf(here, 'task:1', 'live')).toEqual(['task:TASK-001: it has open subtasks']);
});

test('a run with open subtasks completes with a warning', async () => {
  const here = folder();
  const ref = `run:${(await here.create('run', 'A', { body: '## Subtasks\n\n- [ ] one' })).id}`;
  for (const phase of ['PLAN', 'TASK BOARD', 'BUILD', 'VALIDATE', 'REPORT', 'CLOSE'])
    await here.move(ref, phase);
  expect(await noticesOf(here, ref, 'completed')).toEqual([`${ref}: it has open subtasks`]);
});

test('a ui-todo warns of a plan that was not ready', async () => {
  const here = folder();
  await here.create('ui-todo', 'Menu');
  await here.create('ui-plan', 'Early', { todo: 'menu' });
  await here.create('ui-plan', 'Ready', { todo: 'menu' });
  await here.move('ui-plan:ready', 'awaiting-verification');
  expect(await noticesOf(here, 'ui-todo:menu', 'complete')).toEqual([
    'ui-todo:menu: its plan ui-plan:early was still draft',
    'ui-plan:early is now complete',
    'ui-plan:ready is now complete',
  ]);
});

test('text makes a new todo ready, and a new title does not', async () => {
  const here = folder();
  await here.create('todo', 'A', { category: 'shed' });
  expect((await here.rename('todo:1', 'B')).state).toBe('new');
  expect((await here.edit('todo:1', { section: 'Tasks', body: '- [ ] one' })).state).toBe('ready');
});

describe('a chain in TODOS.md', () => {
  const chain = () =>
    folder({
      'TODOS.md':
        '# Todos\n\n## Shed\n\n### Ready\n\n- [ ] Other\n\n### Blocked Chain\n\n1. [ ] One\n2. [ ] Two\n3. [ ] Three\n4. [ ] Four\n',
    });
  const ready = (here) => here.titles('checklist', { where: ['state=ready'] });

  test('frees one item each time that the one before is finished', async () => {
    const here = chain();
    await here.move('checklist:Other', 'completed');
    expect(ready(here)).toEqual([]);
    for (const [done, next] of [
      ['One', 'Two'],
      ['Two', 'Three'],
      ['Three', 'Four'],
    ]) {
      await here.move(`checklist:${done}`, 'completed');
      expect([ready(here), listNext(here.open()).records.map(({ title }) => title)]).toEqual([
        [next],
        [next],
      ]);
    }
    expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
  });

  test('frees nothing when an item is finished out of turn', async () => {
    const here = chain();
    await here.move('checklist:Two', 'completed');
    expect(ready(here)).toEqual(['Other']);
    await here.move('checklist:One', 'completed');
    expect(ready(here)).toEqual(['Other', 'Three']);
  });
});

describe('the master plan', () => {
  const section = (name, status, boxes) =>
    `### ${name}\n\n**Status:** ${status}\n\n**Subplans:**\n\n${boxes}\n`;
  const other = section('2. Garden', 'proto', '- [ ] Paths');
  const plan = (status, boxes) => `# Plan\n\n## Sections\n\n${section('1. Shed', status, boxes)}\n${other}`;
  const start = async () => {
    const here = folder({ 'MASTER-PLAN.md': plan('proto', '- [ ] Roof\n- [ ] Walls') });
    await createFromRecord(here.open(), 'subplan', 'master-plan');
    return here;
  };

  test('follows its subplans', async () => {
    const here = await start();
    const after = async (ref, ...steps) => {
      for (const state of steps) await here.move(`subplan:${ref}`, state);
      return here.read('MASTER-PLAN.md');
    };
    expect(await after('roof', 'building', 'built')).toBe(plan('building', '- [x] Roof\n- [ ] Walls'));
    await here.rename('subplan:walls', 'Four walls');
    expect(await after('four-walls', 'building', 'built')).toBe(
      plan('built', '- [x] Roof\n- [x] Four walls'),
    );
    expect(await after('roof', 'building')).toBe(plan('building', '- [ ] Roof\n- [x] Four walls'));
  });

  test('follows its critiques, and a critique of no section gets a warning', async () => {
    const here = await start();
    for (const status of ['critiqued-1', 'critiqued-2-final']) {
      await here.create('critique', 'Shed');
      expect(here.read('MASTER-PLAN.md')).toBe(plan(status, '- [ ] Roof\n- [ ] Walls'));
    }
    const { notices } = await createRecord(here.open(), 'critique', { title: 'Pond' });
    expect(notices).toEqual([expect.stringContaining("MASTER-PLAN.md has no section 'Pond'")]);
  });
});

describe.each(['basic', 'madr', 'frontmatter', 'nygard'])('a decision log in the style %s', (style) => {
  const start = async () => {
    const here = folder();
    await here.create('adr', 'Old', { style, state: 'accepted' });
    const made = await createRecord(here.open(), 'adr', {
      title: 'New',
      style,
      state: 'proposed',
      supersedes: '1',
    });
    return { here, notices: saidBy(made) };
  };

  test('puts the older decision back when its successor is rejected, and not for good', async () => {
    const { here, notices } = await start();
    expect(notices).toEqual([
      expect.stringContaining('adr:0002 is only proposed'),
      'adr:0001 is now superseded',
    ]);
    expect(await noticesOf(here, 'adr:2', 'rejected')).toEqual(['adr:0001 is now accepted']);
    expect(states(here, 'adr')).toEqual({ Old: 'accepted', New: 'rejected' });
    expect(await noticesOf(here, 'adr:2', 'accepted')).toEqual(['adr:0001 is now superseded']);
    expect(here.check()).toEqual([]);
  });

  test('leaves it superseded while another successor stands', async () => {
    const { here } = await start();
    await here.create('adr', 'Rival', { style, state: 'accepted', supersedes: '1' });
    await here.move('adr:2', 'rejected');
    expect(states(here, 'adr')).toEqual({ Old: 'superseded', New: 'rejected', Rival: 'accepted' });
  });
});

test.each([
  ['proposed', 'accepted', undefined],
  ['proposed', 'rejected', undefined],
  ['accepted', 'deprecated', undefined],
  ['rejected', 'proposed', undefined],
  ['accepted', 'proposed', 'reopens a decided matter'],
  ['accepted', 'rejected', 'usually deprecated or superseded'],
  ['proposed', 'deprecated', 'never in force'],
  ['accepted', 'superseded', 'no record supersedes it'],
])('a decision moves from %s to %s, with the warning %s', async (from, to, warning) => {
  const here = folder();
  await here.create('adr', 'A', { state: from });
  expect(await noticesOf(here, 'adr:1', to)).toEqual(warning ? [expect.stringContaining(warning)] : []);
  expect(states(here, 'adr')).toEqual({ A: to });
});

test('a superseded doc no longer binds', async () => {
  const here = folder();
  for (const layer of ['spec', 'plan', 'decision']) {
    const old = await here.create('doc', `Old ${layer} for caching`, { layer });
    const fresh = await here.create('doc', `New ${layer} for caching`, { layer });
    await here.link(fresh.path, 'supersedes', old.path);
  }
  expect(getContext(here.open(), 'caching').records.map(({ title }) => title.slice(0, 3))).toEqual([
    'New',
    'New',
    'New',
  ]);
  expect(states(here, 'doc')['Old plan for caching']).toBe('superseded');
});

describe('the built-in kinds', () => {
  test('guard a project, and want a next action for it', async () => {
    const here = folder();
    await here.project('Shed');
    expect(here.check('project')).toMatchObject([{ rule: 'needs-open', severity: 'warning' }]);
    const { id } = await here.create('action', 'Saw', { context: 'home', project: 'shed' });
    await expect(here.move('project:shed', 'descoped')).rejects.toMatchObject({
      code: 'blocked',
      message: expect.stringContaining('cannot move to descoped while it has 1 open action. Close or remove'),
    });
    await here.move(`action:${id}`, 'completed');
    await here.move('project:shed', 'descoped');
    await expect(here.create('action', 'Nail', { context: 'home', project: 'shed' })).rejects.toThrow(
      "The project 'shed' is descoped, so nothing new can refer to it",
    );
  });

  test('take a run through its phases, and give up on the sixth healing', async () => {
    const here = folder();
    const { path } = await here.create('run', 'A');
    await expect(here.move(path, 'BUILD')).rejects.toThrow('cannot go to BUILD: after CONTEXT comes PLAN');
    await expect(here.move(path, 'completed')).rejects.toThrow('first phase must be CLOSE');
    await here.move(path, 'needs-input', { note: 'Which?' });
    expect((await here.move(path, 'CONTEXT')).state).toBe('running');
    for (const phase of ['PLAN', 'TASK BOARD', 'BUILD', ...Array(6).fill(['VALIDATE', 'HEAL']).flat()])
      await here.move(path, phase);
    expect(here.list('run')).toMatchObject([{ state: 'failed', fields: { heal_attempts: 5 } }]);
    expect(here.read(path)).toMatch(
      /Needs input\. Which\?\n.*Resumed\n.*PLAN: Started[\s\S]*Attempt 5 of 5[\s\S]*Gave up after 5/,
    );
  });

  test('limit critiques, turn debt into a decision and an idea into a ticket', async () => {
    const here = folder();
    for (const pass of [1, 2]) expect((await here.create('critique', 'Shed')).path).toContain(`pass-${pass}`);
    await expect(here.create('critique', 'Shed')).rejects.toThrow("'Shed' has already had 2 critiques");
    await createFromRecord(here.open(), 'adr', (await here.create('debt', 'Cache')).path);
    expect([here.titles('debt'), here.titles('adr')]).toEqual([[], ['Cache']]);
    await here.create('idea', 'Pond', { prefix: 'SHED' });
    expect(await here.move('idea:1', 'approved')).toMatchObject({ kind: 'ticket', title: 'Pond' });
  });

  test("keep a ui-todo's list of plans, and complete them with it", async () => {
    const here = folder();
    await here.create('ui-todo', 'Menu');
    await here.create('ui-plan', 'Draft', { todo: 'menu' });
    await here.rename('ui-plan:draft', 'Final');
    await here.move('ui-todo:menu', 'complete');
    expect(here.read('docs/todos/completed/menu.md')).toContain('- [Final](../../plans/completed/final.md)');
    await here.remove('ui-plan:final');
    expect(here.read('docs/todos/completed/menu.md')).not.toContain('Final');
  });
});

test('check warns of an open action whose project is completed, as a merge can leave it', async () => {
  const here = folder();
  const { id } = await here.create('project', 'Gate', { area: 'Health', type: 'standard', folder: 'active' });
  const { path } = await here.create('action', 'Oil', { context: 'home', project: id });
  const list = here.read(path);
  await here.remove('Oil');
  await here.move('Gate', 'completed');
  here.write({ [path]: list });
  expect(here.check()).toMatchObject([{ rule: 'finished-project', severity: 'warning' }]);
});
