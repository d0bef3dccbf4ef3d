import { describe, expect, test } from 'vitest';
import { THOROUGH } from '../support/folder.ts';
import { repository } from './branches.ts';

const add =
  (kind, title, answers = {}) =>
  (here) =>
    here.create(kind, title, answers);
const all =
  (...edits) =>
  async (here) => {
    for (const edit of edits) await edit(here);
  };
const ids = (here, kind) =>
  here
    .list(kind)
    .map(({ id, title }) => `${id} ${title}`)
    .sort();
const phone = { context: 'phone' };
const twoCards = all(add('task', 'Paint'), add('task', 'Sand'));

/** `git` and `driver` say what each leaves: a clean result, a conflict, or a fault for `check`, such as a number used twice. */
const MERGES = {
  'each adds a card': {
    base: add('task', 'Paint'),
    ours: add('task', 'Sand'),
    theirs: add('task', 'Oil'),
    git: 'conflict',
    driver: 'clean',
    verify(here) {
      expect(ids(here, 'task')).toEqual(['TASK-001 Paint', 'TASK-002 Sand', 'TASK-003 Oil']);
      expect(here.read('kanban.md')).toMatch(/Last Task ID: 0*3 /);
    },
  },
  'each starts the board': {
    ours: add('task', 'Sand'),
    theirs: add('task', 'Oil'),
    git: 'conflict',
    driver: 'clean',
    verify: (here) => expect(ids(here, 'task')).toEqual(['TASK-001 Sand', 'TASK-002 Oil']),
  },
  'one moves a card, and the other edits it': {
    base: twoCards,
    ours: (here) => here.move('task:1', 'in-progress'),
    theirs: (here) => here.set('task:1', { priority: 'High' }),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.list('task', { where: ['priority=High'] })).toMatchObject([
        { id: 'TASK-001', state: 'in-progress', fields: { started: expect.any(String) } },
      ]),
  },
  'each moves a card to one column': {
    base: twoCards,
    ours: (here) => here.move('task:1', 'done'),
    theirs: (here) => here.move('task:2', 'done'),
    git: 'conflict',
    driver: 'clean',
    verify: (here) => expect(here.list('task').map(({ state }) => state)).toEqual(['done', 'done']),
  },
  'each sets a field of one card': {
    base: twoCards,
    ours: (here) => here.set('task:1', { priority: 'Low', tags: ['wood'] }),
    theirs: (here) => here.set('task:1', { category: 'Garden', tags: ['gate'] }),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.list('task')[0].fields).toMatchObject({
        priority: 'Low',
        category: 'Garden',
        tags: ['wood', 'gate'],
      }),
  },
  'one archives a card, and the other edits it': {
    base: twoCards,
    ours: (here) => here.move('task:1', 'archived'),
    theirs: (here) => here.set('task:1', { priority: 'High' }),
    git: 'conflict',
    driver: 'conflict',
    verify: (here) =>
      expect(here.list('task', { where: ['title=Paint'] })).toMatchObject([
        { state: 'archived', fields: { priority: 'High' } },
      ]),
  },
  'each adds a decision': {
    base: add('adr', 'Use oak'),
    ours: add('adr', 'Use nails'),
    theirs: add('adr', 'Use glue'),
    git: 'conflict',
    driver: 'error',
    verify(here) {
      expect(ids(here, 'adr')).toEqual(['0001 Use oak', '0002 Use nails', '0003 Use glue']);
      expect(here.read('docs/adr/README.md')).toMatch(
        /0001-use-oak.*\n.*0002-use-nails.*\n.*0003-use-glue.*\n/,
      );
    },
  },
  'each adds a card and a decision, and links them': {
    base: all(add('task', 'Paint'), add('adr', 'Use oak')),
    ours: all(add('task', 'Nail'), add('adr', 'Use nails'), (here) =>
      here.link('task:2', 'implements', 'adr:2'),
    ),
    theirs: all(add('task', 'Glue'), add('adr', 'Use glue'), (here) =>
      here.link('task:2', 'implements', 'adr:2'),
    ),
    git: 'conflict',
    driver: 'error',
    verify: (here) =>
      expect([here.links('task:Nail'), here.links('task:Glue')]).toEqual([
        ['implements adr:0002'],
        ['implements adr:0003'],
      ]),
  },
  'each accepts a decision': {
    base: all(add('adr', 'Use oak'), add('adr', 'Use nails')),
    ours: (here) => here.move('adr:1', 'accepted'),
    theirs: (here) => here.move('adr:2', 'accepted'),
    git: 'conflict',
    driver: 'clean',
    verify: (here) => expect(here.read('docs/adr/README.md').match(/Accepted/g)).toHaveLength(2),
  },
  'each adds a note to one decision': {
    base: add('adr', 'Use oak'),
    ours: (here) => here.edit('adr:1', { note: 'It is dear' }),
    theirs: (here) => here.edit('adr:1', { note: 'It lasts' }),
    git: 'conflict',
    driver: 'clean',
    verify: (here) => expect(here.read('docs/adr/0001-use-oak.md')).toMatch(/## Notes\n\n.*dear\n.*lasts\n/),
  },
  'each adds an action': {
    base: add('action', 'Call the smith', phone),
    ours: add('action', 'Call the mill', phone),
    theirs: add('action', 'Call the bank', phone),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.titles('action').sort()).toEqual(['Call the bank', 'Call the mill', 'Call the smith']),
  },
  'each completes an action': {
    base: all(add('action', 'Call the smith', phone), add('action', 'Call the mill', phone)),
    ours: (here) => here.move('action:Call the smith', 'completed'),
    theirs: (here) => here.move('action:Call the mill', 'completed'),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.list('action').map(({ state }) => state)).toEqual(['completed', 'completed']),
  },
  'one completes an action, and the other edits it': {
    base: add('action', 'Call the smith', phone),
    ours: (here) => here.move('action:Call the smith', 'completed'),
    theirs: (here) => here.set('action:Call the smith', { due: '2031-03-02' }),
    git: 'conflict',
    driver: 'conflict',
    verify: (here) =>
      expect(here.list('action')).toMatchObject([{ state: 'completed', fields: { due: '2031-03-02' } }]),
  },
  'one edits an action, and the other links to it': {
    base: all(add('action', 'Call the smith', phone), add('adr', 'Use oak')),
    ours: (here) => here.set('action:Call the smith', { due: '2031-03-02' }),
    theirs: (here) => here.link('action:Call the smith', 'implements', 'adr:1'),
    git: 'error',
    driver: 'error',
    verify: (here) => expect(here.links('action:Call the smith')).toEqual(['implements adr:0001']),
  },
  'each adds a line to the log': {
    base: add('log', 'Began'),
    ours: add('log', 'Sanded'),
    theirs: add('log', 'Oiled'),
    git: 'conflict',
    driver: 'clean',
    verify: (here) => expect(here.titles('log').sort()).toEqual(['Began', 'Oiled', 'Sanded']),
  },
  'each adds a link': {
    base: all(twoCards, add('adr', 'Use oak')),
    ours: (here) => here.link('task:1', 'related', 'adr:1'),
    theirs: (here) => here.link('task:2', 'related', 'adr:1'),
    git: 'conflict',
    driver: 'clean',
    verify: (here) => expect(here.links('adr:1')).toEqual(['task:TASK-001 related', 'task:TASK-002 related']),
  },
  'each adds a ticket': {
    base: add('ticket', 'Paint', { prefix: 'GATE' }),
    ours: add('ticket', 'Sand', { prefix: 'GATE' }),
    theirs: add('ticket', 'Oil', { prefix: 'GATE' }),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(ids(here, 'ticket')).toEqual(['GATE-0001 Paint', 'GATE-0002 Sand', 'GATE-0003 Oil']),
  },
  'each adds a numbered todo': {
    ours: add('todo', 'Sand', { category: 'gate' }),
    theirs: add('todo', 'Oil', { category: 'gate' }),
    git: 'error',
    driver: 'error',
    verify: (here) => expect(ids(here, 'todo')).toEqual(['0001 Sand', '0002 Oil']),
  },
  'each adds a Backlog.md task and one that depends on it': {
    base: add('backlog', 'Paint'),
    ours: all(add('backlog', 'Nail'), add('backlog', 'Hang', { depends_on: ['2'] })),
    theirs: all(add('backlog', 'Glue'), add('backlog', 'Clamp', { depends_on: ['2'] })),
    git: 'error',
    driver: 'error',
    verify(here) {
      expect(ids(here, 'backlog')).toEqual([
        'TASK-1 Paint',
        'TASK-2 Nail',
        'TASK-3 Hang',
        'TASK-4 Glue',
        'TASK-5 Clamp',
      ]);
      expect([here.links('backlog:3'), here.links('backlog:5')]).toEqual([
        ['depends_on backlog:TASK-2'],
        ['depends_on backlog:TASK-4'],
      ]);
    },
  },
  'each labels a Backlog.md task, and adds a note': {
    base: add('backlog', 'Paint'),
    ours: (here) => here.edit('backlog:1', { fields: { labels: ['wood'] }, note: 'Sanded' }),
    theirs: (here) => here.edit('backlog:1', { fields: { labels: ['gate'] }, note: 'Primed' }),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.show('backlog:1').fields).toMatchObject({
        labels: ['wood', 'gate'],
        notes: expect.stringMatching(/Sanded\n.*Primed/s),
      }),
  },
  'one ticks a checkbox, the other dates it, and each adds one': {
    base: add('checkbox', 'Paint'),
    ours: all((here) => here.move('checkbox:Paint', 'done'), add('checkbox', 'Sand')),
    theirs: all((here) => here.set('checkbox:Paint', { due: '2031-03-02' }), add('checkbox', 'Oil')),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.list('checkbox')).toMatchObject([
        { state: 'done', fields: { due: '2031-03-02' } },
        { title: 'Sand' },
        { title: 'Oil' },
      ]),
  },
  'each edits a line of todo.txt, and adds one': {
    base: add('todotxt', 'Paint'),
    ours: all((here) => here.set('todotxt:Paint', { priority: 'A' }), add('todotxt', 'Sand')),
    theirs: all((here) => here.set('todotxt:Paint', { context: ['shed'] }), add('todotxt', 'Oil')),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.list('todotxt')).toMatchObject([
        { fields: { priority: 'A', context: ['shed'] } },
        { title: 'Sand' },
        { title: 'Oil' },
      ]),
  },
  'each starts a spec-kit feature': {
    ours: add('speckit', 'Sand'),
    theirs: all(add('speckit', 'Oil'), (here) =>
      here.write({ 'specs/001-oil/tasks.md': '- [ ] T001 Buy oil\n' }),
    ),
    git: 'error',
    driver: 'error',
    verify: (here) =>
      expect([ids(here, 'speckit'), here.has('specs/002-oil/tasks.md')]).toEqual([
        ['001 Sand', '002 Oil'],
        true,
      ]),
  },
  'one completes a project, and the other gives it a due date': {
    base: (here) => here.project('Mend the gate'),
    ours: (here) => here.move('project:mend-the-gate', 'completed'),
    theirs: (here) => here.set('project:mend-the-gate', { due: '2031-03-02' }),
    git: 'conflict',
    driver: 'clean',
    verify: (here) =>
      expect(here.list('project')).toMatchObject([{ state: 'completed', fields: { due: '2031-03-02' } }]),
  },
};

const TRUE_CONFLICTS = {
  'each gives a card its own priority': [
    (here) => here.set('task:1', { priority: 'High' }),
    (here) => here.set('task:1', { priority: 'Low' }),
  ],
  'each moves a card to its own column': [
    (here) => here.move('task:1', 'in-progress'),
    (here) => here.move('task:1', 'done'),
  ],
  'one removes a card, and the other edits it': [
    (here) => here.remove('task:1'),
    (here) => here.set('task:1', { priority: 'Low' }),
  ],
  'one archives a card, and the other moves it': [
    (here) => here.move('task:1', 'archived'),
    (here) => here.move('task:1', 'in-review'),
  ],
};

// Each merge is a few real processes, so the quick run takes the two ways in turn.
describe.each(['git', 'driver'])('merged by %s, then check --fix', (by) => {
  const some = (cases) =>
    Object.entries(cases).filter((_, index) => THOROUGH || index % 2 === Number(by === 'git'));

  test.each(some(TRUE_CONFLICTS))('%s: it is left to a person', async (_name, [ours, theirs]) => {
    const here = repository();
    if (by === 'driver') await here.install();
    await twoCards(here);
    await here.diverge(ours, theirs);
    // git alone sees no conflict in two moves, and keeps the card in both places.
    const rule = here.join().isClean && by === 'git' ? 'duplicate' : 'merge-conflict';
    await here.fix();
    expect((await here.fix()).findings).toMatchObject([{ rule, fixable: false }]);
  });

  test.each(some(MERGES))('%s', async (_name, merge) => {
    const here = repository();
    if (by === 'driver') await here.install();
    await merge.base?.(here);
    await here.diverge(merge.ours, merge.theirs);
    const { isClean } = here.join();
    const errors = here.check().filter(({ severity, rule }) => severity === 'error' || rule === 'duplicate');
    expect(isClean ? (errors.length ? 'error' : 'clean') : 'conflict').toBe(merge[by]);
    expect(errors.filter(({ fixable }) => !fixable)).toEqual([]);
    await here.fix();
    merge.verify(here);
    expect(here.errors()).toEqual([]);
  });
});
