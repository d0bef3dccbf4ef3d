import { describe, expect, test, vi } from 'vitest';
import { createRecord, listDueForReview, listKinds, moveRecord } from '../../src/index.ts';
import { folder, SAVED_AS, TODAY } from '../support/folder.ts';

const BOARD = `# Shed board

## Configuration

**Columns**: Backlog | To Do | In Progress | Shipped
**Categories**: Garden, House

## Backlog

### TASK-007 | Oil the café door

**Priority**: Low | **Category**: House | **Estimate**: 2h
**Created**: 2025-01-02

\`\`\`md
### TASK-002 | Only an example
\`\`\`

**Subtasks**:
- [x] Buy oil
- [ ] Apply it

---

## To Do

## In Progress

## Shipped

### TASK-003 | Sweep

---

<!-- end -->
`;

describe('task', () => {
  test('a new board has four columns, and a card goes through them into the archive', async () => {
    const here = folder();
    const answers = {
      priority: 'high',
      category: 'Garden',
      assigned: ['@mira', 'tom'],
      tags: ['paint', 'v1.4'],
      due: '2031-03-09',
    };
    await here.create('task', 'Paint the gate', {
      ...answers,
      description: 'Two coats.',
      subtasks: ['Sand it'],
      body: 'In the shed.',
    });
    const card = (dates) =>
      `### TASK-001 | Paint the gate\n**Priority**: High | **Category**: Garden | **Assigned**: @mira, @tom\n**Created**: ${TODAY} | ${dates}\n` +
      '**Tags**: #paint #v1-4\n\nTwo coats.\n\n**Subtasks**:\n- [ ] Sand it\n\n**Notes**:\nIn the shed.\n';
    expect(here.read('kanban.md')).toContain('<!-- Config: Last Task ID: 1 -->');
    expect(here.read('kanban.md')).toContain(
      `---\n\n## 📝 To Do\n\n${card('**Due**: 2031-03-09')}\n## 🚀 In Progress`,
    );
    for (const state of ['in-progress', 'In Review', 'done']) await here.move('TASK-001', state);
    const finished = card(`**Started**: ${TODAY} | **Due**: 2031-03-09 | **Finished**: ${TODAY}`);
    expect(here.read('kanban.md')).toContain(`## 👀 In Review\n\n## ✅ Done\n\n${finished}`);
    expect(here.files()).toEqual(['kanban.md']);
    await here.move('task:1', 'archived');
    expect(here.read('archive.md')).toMatch(/^# Task Archive\n/);
    expect(here.read('archive.md')).toContain(`## ✅ Archives\n\n${finished}`);
    expect((await here.create('task', 'Next')).id).toBe('TASK-002');
    await here.move('task:2', 'archived');
    expect(here.read('archive.md')).toContain('In the shed.\n\n---\n\n### TASK-002');
    expect(here.check()).toEqual([]);
  });

  test("a board's own columns are its states, and the last is closed", async () => {
    const here = folder({ 'kanban.md': BOARD });
    expect(listKinds(here.open()).kinds.find(({ name }) => name === 'task').states).toEqual([
      'backlog',
      'todo',
      'in-progress',
      'shipped',
      'archived',
    ]);
    expect(here.titles('task', { all: false })).toEqual(['Oil the café door']);
    expect(here.show('task:7').fields).toMatchObject({
      Estimate: '2h',
      progress: '1/2',
      subtasks: ['Buy oil', 'Apply it'],
    });
    expect(await here.create('task', 'New')).toMatchObject({
      id: 'TASK-008',
      state: 'backlog',
      fields: { category: 'Garden' },
    });
    await expect(here.move('task:8', 'in-review')).rejects.toThrow(
      'Valid states: backlog, todo, in-progress, shipped, archived',
    );
  });

  test.each(Object.entries(SAVED_AS))(
    'a card that crosses a board saved as %s leaves only the counter behind',
    async (_name, save) => {
      const here = folder({
        'kanban.md': save(BOARD),
        'archive.md': '# Old\n\n## Archives\n\n### TASK-026 | Gone\n',
      });
      expect((await here.create('task', 'Paint')).id).toBe('TASK-027');
      for (const state of ['to-do', 'in-progress', 'shipped', 'archived']) await here.move('task:27', state);
      expect(here.bytes('kanban.md')).toEqual(
        save(BOARD.replace('\n', '\n\n<!-- Config: Last Task ID: 27 -->\n')),
      );
    },
  );

  test('an edit changes only its own lines', async () => {
    const here = folder({ 'kanban.md': BOARD });
    await here.edit('task:7', { fields: { priority: 'High', due: '2031-01-01' }, tick: [2] });
    const edited = BOARD.replace('Low', 'High')
      .replace('2025-01-02', '2025-01-02 | **Due**: 2031-01-01')
      .replace('[ ] Apply', '[x] Apply');
    expect(here.read('kanban.md')).toBe(edited);
  });

  test('a subtask keeps its tick and its remarks when the list changes', async () => {
    const here = folder({ 'kanban.md': BOARD.replace('Buy oil\n', 'Buy oil\n  linseed\n') });
    await here.set('task:7', { subtasks: ['Buy oil', 'Rest'] });
    expect(here.read('kanban.md')).toContain('**Subtasks**:\n- [x] Buy oil\n  linseed\n- [ ] Rest\n\n---');
    await expect(here.set('task:7', { tags: ['C++'] })).rejects.toThrow('only letters, digits, _ and -');
  });

  test('a card that cannot be parsed is a warning, and stays', async () => {
    const here = folder({ 'kanban.md': BOARD.replace('## To Do\n', '## To Do\n\n### no id here\ntext\n') });
    expect(here.warnings('task')).toEqual([
      { path: 'kanban.md', line: 27, message: "A card's heading must have the form '### ID | Title'" },
    ]);
    await here.move('task:7', 'todo');
    expect(here.read('kanban.md')).toContain('### no id here\ntext\n\n### TASK-007');
    expect(here.check()).toMatchObject([{ severity: 'warning', rule: 'unreadable-entry' }]);
  });

  test('an unrelated archive.md is not a board', () => {
    expect(folder({ 'archive.md': '# Posts\n\n### June\n' }).warnings()).toEqual([]);
  });

  test('a number used twice is reported and mended, and other branches count', async () => {
    const here = folder({ 'kanban.md': BOARD.replace('TASK-003', 'TASK-007').replace('Sweep', 'Twin') });
    here.git('init', '-b', 'main');
    here.git('add', '.');
    here.git('commit', '-m', 'one');
    here.git('checkout', '-b', 'other');
    await here.create('task', 'Elsewhere');
    here.git('commit', '-am', 'two');
    here.git('checkout', 'main');
    expect(here.check()).toMatchObject([{ rule: 'duplicate' }]);
    await expect(here.move('task:7', 'todo')).rejects.toThrow(/kanban.md:10\n.*kanban.md:31/);
    expect((await here.rename('kanban.md:31', undefined, { renumber: true })).id).toBe('TASK-009');
    expect(here.check()).toEqual([]);
  });
});

describe('track', () => {
  test('each type has its own prefix and states', async () => {
    const here = folder();
    const { id, path } = await here.create('track', 'Gate sticks', {
      type: 'bug',
      owner: 'Mira K',
      tags: ['a', 'b'],
      body: 'In rain',
    });
    expect(id).toMatch(/^bug_[0-9A-HJKMNP-TV-Z]{26}$/);
    const file = (status) =>
      `# Bugs\n\n- Gate sticks #bug[id:${id} status:${status} priority:medium owner:"Mira K" created:${TODAY} tags:a,b]\n  In rain\n`;
    expect([path, here.read(path)]).toEqual(['nimbalyst-local/tracker/bugs.md', file('to-do')]);
    await expect(here.move(id, 'decided')).rejects.toThrow("Invalid state 'decided' for the type bug");
    await here.move(id, 'done');
    expect(here.read(path)).toBe(file('done'));
    expect(await here.create('track', 'Maybe', { type: 'idea' })).toMatchObject({
      id: expect.stringMatching(/^id_/),
      state: 'new',
    });
    expect(here.check()).toEqual([]);
  });

  test('a tracker file adds a type, and a broken one is a warning', async () => {
    const here = folder({
      '.nimbalyst/trackers/debt.yaml':
        'type: tech-debt\nidPrefix: td\nfields:\n  - name: status\n    default: known\n    options: [{ value: new_found }, { value: known }, { value: paid }]\n',
      '.nimbalyst/trackers/bad.yaml': 'type: [',
      'nimbalyst-local/tracker/tech-debt.md':
        'Old #tech-debt[id:7 status:paid size:"very big"]\n- Cut #bug[id:8\n',
    });
    const record = await here.create('track', 'Slow build', { type: 'tech-debt' });
    expect(record).toMatchObject({
      id: expect.stringMatching(/^td_/),
      state: 'known',
      path: 'nimbalyst-local/tracker/tech-debt.md',
    });
    await here.move(record.id, 'new-found');
    expect(here.read(record.path)).toContain('status:new_found');
    expect(here.titles('track', { all: false })).toEqual(['Slow build']);
    expect(here.warnings('track').map(({ path }) => path)).toEqual([
      '.nimbalyst/trackers/bad.yaml',
      record.path,
    ]);
  });
});

test('checklist groups come on demand, and a chain keeps its numbers', async () => {
  const here = folder();
  const add = (title, answers = {}) =>
    here.create('checklist', title, { owner: 'Mira', note: 'why', ...answers });
  await add('later', { state: 'deferred' });
  await add('first', { state: 'blocked' });
  await add('second', { state: 'blocked', note: 'needs #1' });
  await add('price | timber');
  await add('elsewhere', { section: 'Ops' });
  expect(here.links('second')).toEqual([`depends_on checklist:${here.show('first').id}`]);
  await add('third', { state: 'blocked' });
  await here.move('first', 'completed', { note: 'one yard replied' });
  expect(here.read('TODOS.md').replace(/project: \S+/, 'project: x')).toBe(`# TODOS
<!-- project: x -->

## General

### Completed
- [x] first → **Mira** | why
  - Update ${TODAY}: one yard replied

### Ready — Can Run in Parallel
- [ ] price | timber → **Mira** | why
- [ ] second → **Mira** | needs #1

### Blocked Chain (sequential — each depends on the previous)
3. [ ] third → **Mira** | why

### Deferred
- [ ] later → **Mira** | why

## Ops

### Ready — Can Run in Parallel
- [ ] elsewhere → **Mira** | why
`);
  expect(listDueForReview(here.open(), { kind: 'checklist' }).records).toHaveLength(5);
  await expect(here.remove('later')).rejects.toThrow('never deleted');
  await expect(here.create('checklist', 'x', { note: 'n' })).rejects.toThrow(
    'Missing required parameter: owner',
  );
  await expect(add('third', { state: 'blocked' })).rejects.toThrow('already exists');
  expect(here.check()).toEqual([]);
});

describe('idea and ticket', () => {
  const DASHES = '-'.repeat(78);
  const BAR = '='.repeat(80);

  test('an approved idea becomes a ticket with its code, text and links', async () => {
    const here = folder();
    await here.create('idea', 'Dark mode', {
      prefix: 'SHED',
      description: 'Easy on the eyes.',
      motivation: 'Night work.',
    });
    expect(here.read('ideas.txt')).toContain(
      `— IDEAS\n${BAR}\n\n${DASHES}\nIDEA-SHED-0001 — Dark mode\n${DASHES}\n  Category: General\n  Date: ${TODAY}\n\n  DESCRIPTION:\n  Easy on the eyes.\n\n  MOTIVATION:\n  Night work.\n\n\n`,
    );
    expect((await here.create('ticket', 'Log in', { prefix: 'AUTH' })).id).toBe('AUTH-0002');
    await here.link('ticket:2', 'related', 'idea:1');
    const ticket = await here.move('IDEA-SHED-0001', 'approved', { fields: { priority: 'high' } });
    expect(ticket).toMatchObject({
      kind: 'ticket',
      id: 'SHED-0001',
      path: 'to-do.txt',
      fields: { priority: 'HIGH', description: 'Easy on the eyes.' },
    });
    expect(here.show('SHED-1').body).toContain('Night work.');
    expect([here.list('idea'), here.links('ticket:2')]).toEqual([[], ['related ticket:SHED-0001']]);
    await expect(here.move('AUTH-0001', 'done')).rejects.toThrow('No record matches');

    await here.move('ticket:1', 'in-progress');
    await here.move('ticket:1', 'blocked');
    expect(here.read('progressing.txt')).toContain('[!] SHED-0001 — Dark mode');
    await here.move('ticket:1', 'done', { note: 'Shipped' });
    expect(here.read('done.txt')).toContain(
      `[x] SHED-0001 — Dark mode\n${DASHES}\n  Priority: HIGH\n  Dependencies: None\n  COMPLETED: Shipped\n  Release: None\n`,
    );
    expect(here.check()).toEqual([]);
  });

  test('a rejection needs its reason, and a close title is a warning', async () => {
    const here = folder();
    await here.create('idea', 'Export to PDF', { prefix: 'DOC', motivation: 'Print it.' });
    await expect(here.move('idea:1', 'rejected')).rejects.toThrow('Missing required parameter: note');
    await here.move('idea:1', 'rejected', { note: 'Nobody prints' });
    expect(here.read('idea-disapproved.txt')).toContain(
      `  Print it.\n\n  REJECTION REASON:\n  Nobody prints (${TODAY})\n`,
    );
    const noticesFor = async (title) =>
      (await createRecord(here.open(), 'ticket', { title, prefix: 'DOC' })).notices;
    expect(await noticesFor('PDF exports')).toEqual([
      "'PDF exports' is close to idea:IDEA-DOC-0001 'Export to PDF' (rejected)",
    ]);
    expect(await noticesFor('Water the garden')).toBeUndefined();
  });

  test('a block goes before the closing notes, and sections stay whole', async () => {
    const block = `${DASHES}\n[ ] SHED-0041 — Old\n${DASHES}\n  Priority: LOW\n  Owner: me\n\n\n`;
    const [head, tail] = [
      `${BAR}\nx — TASK BACKLOG\n${BAR}\n\n`,
      `  SECTION B — Later\n${BAR}\n\n${BAR}\n  NOTES\n${BAR}\nKeep it small.\n`,
    ];
    const here = folder({ 'to-do.txt': head + block + tail });
    await here.create('ticket', 'New', { prefix: 'SHED', depends_on: ['41'] });
    expect(here.read('to-do.txt')).toMatch(/SECTION B.*SHED-0042 — New.*Dependencies: SHED-0041.*NOTES\n/s);
    await here.remove('ticket:42');
    await here.move('ticket:41', 'done');
    expect(here.read('to-do.txt')).toBe(head + tail);
    expect(here.read('done.txt')).toContain(block.replace('[ ]', '[x]'));
  });
});

test('log lines go to the day, and a decision to a file of its own', async () => {
  vi.useFakeTimers({ now: new Date(2031, 2, 4, 9, 5), toFake: ['Date'] });
  const here = folder();
  await here.create('log', 'Poured the slab');
  await here.create('log', 'Poured the slab');
  await here.create('log', 'Use oak', { decision: true, why: 'It lasts' });
  expect(here.read('logs/sessions/2031-03-04.md')).toBe(
    '# Session log — 2031-03-04\n\n## Session summary\n\n## Entries\n\n- 09:05: Poured the slab\n- 09:05: Poured the slab\n',
  );
  expect(here.read('logs/decisions/2031-03-04-use-oak.md')).toBe(
    '## 2031-03-04 09:05 — Use oak\n\n**Context:**\n\n**Decision:** Use oak\n\n**Why:** It lasts\n\n**Reversible?**\n',
  );
  expect(here.titles('log', { where: ['decision=true'] })).toEqual(['Use oak']);
  expect(here.check()).toEqual([]);
});

test("a user's kind may choose a format", async () => {
  const here = folder({
    '.docketry/templates/chore/kind.yaml':
      'description: Chores\nentries: kanban\npath: chores.md\nid: "CHORE-{{number}}"\nnumber: { digits: 2 }\nstates:\n  open: { label: Open }\n  done: { label: Done, closed: true }\n',
  });
  await here.create('chore', 'Sweep');
  await here.move('chore:1', 'done');
  expect(here.list('chore')).toMatchObject([{ id: 'CHORE-01', state: 'done' }]);
});

test("a card's cells read the same in any order and spacing", () => {
  const cards = [
    '**Priority**: High | **Category**: A & B | **Assigned**: @a, @b\n**Due**: 2031-05-01\n**Tags**: #x #y',
    '**Tags:**  #x #y \n**Due** : 2031-05-01 | **Assigned**: @a, @b | **Category**: A & B\n**Priority**:high',
  ].map((cells, index) => `### TASK-${index + 1} | Paint\n${cells}\n`);
  const fields = { title: 'Paint', priority: 'High', category: 'A & B', due: '2031-05-01' };
  const expected = { ...fields, assigned: ['a', 'b'], tags: ['x', 'y'] };
  const records = folder({ 'kanban.md': `## To Do\n\n${cards.join('\n')}` }).list('task');
  expect(records.map((record) => record.fields)).toEqual([expected, expected]);
});

describe('a file that was edited by hand', () => {
  const states = (here) => here.list('task').map(({ title, state }) => `${title} ${state}`);

  test.each([
    ['```\nlog', '```sh\nls\n```'],
    ['```\nlog', '```\nls\n```'],
    ['~~~\nlog', 'text'],
    ['<!-- remark', '<!-- x -->\ntext'],
  ])('a forgotten closer in %j, before %j, hides no card and no column', async (open, later) => {
    const rest = `### TASK-002 | B\n\n## Done\n\n### TASK-003 | C\n${later}\n\n### TASK-004 | D\n`;
    const here = folder({ 'kanban.md': `# B\n\n## To Do\n\n### TASK-001 | A\n${open}\n\n${rest}` });
    expect(states(here)).toEqual(['A todo', 'B todo', 'C done', 'D done']);
    await here.remove('task:1');
    expect(here.read('kanban.md')).toBe(`# B\n\n## To Do\n\n${rest}`);
  });

  test('a forgotten closer hides no list item', () => {
    const here = folder({ 'TODOS.md': '# TODOS\n\n## General\n\n- [ ] a\n  ```\n  log\n- [ ] b\n' });
    expect(here.titles('checklist')).toEqual(['a', 'b']);
  });

  const boardWith = (card) =>
    `# B\n\n## To Do\n\n### TASK-001 | A\n\n### TASK-002 | B\n\n### TASK-003 | C\n${card}\n## Done\n`;

  test.each([
    ['**Depends on:** TASK-001, TASK-002\n', '**Depends on**: TASK-002\n', ''],
    [
      '**Priority**: Low | **Depends on**: TASK-001, TASK-002\n',
      '**Priority**: Low | **Depends on**: TASK-002\n',
      '**Priority**: Low\n',
    ],
    [
      '**Depends on**:\n- TASK-001\n- TASK-002 (the API)\n\nText.\n',
      '**Depends on**: TASK-002 (the API)\n\nText.\n',
      '\nText.\n',
    ],
    [
      '\nText.\n\n**Depends on**: TASK-001\n**Depends on**: TASK-002\n',
      '\nText.\n\n**Depends on**: TASK-002\n',
      '\nText.\n',
    ],
    [
      '\n**Notes**:\n**Depends on**: TASK-001\nText.\n**Depends on**: TASK-002\n',
      '\n**Notes**:\n**Depends on**: TASK-002\nText.\n',
      '\n**Notes**:\nText.\n',
    ],
  ])('the dependencies in %j are read, and edited where they are', async (both, one, none) => {
    const here = folder({ 'kanban.md': boardWith(both) });
    expect(here.show('task:3').fields.depends_on).toEqual(['TASK-001', 'TASK-002']);
    await here.set('task:3', { depends_on: ['TASK-002'] });
    expect(here.read('kanban.md')).toBe(boardWith(one));
    await here.set('task:3', { depends_on: '' });
    expect(here.read('kanban.md')).toBe(boardWith(none));
  });

  test('a new description keeps the dependencies that stood in the old one', async () => {
    const here = folder({ 'kanban.md': boardWith('\nOld.\n**Depends on**: TASK-001\n') });
    expect((await here.set('task:3', { description: 'New.' })).fields).toMatchObject({
      description: 'New.',
      depends_on: ['TASK-001'],
    });
  });

  test('a card that depends on None depends on nothing', async () => {
    const here = folder({ 'kanban.md': boardWith('**Depends on**: None\n') });
    expect(here.check()).toEqual([]);
    await here.set('task:3', { depends_on: ['TASK-001'] });
    expect(here.read('kanban.md')).toBe(boardWith('**Depends on**: TASK-001\n'));
  });
});

test('a list item that would read back as two is refused', async () => {
  await expect(folder().create('task', 'A', { files: ['a,b.ts'] })).rejects.toThrow('files');
});

test('commas divide tags and ids, which cannot hold one, and no other list', async () => {
  const here = folder();
  for (const title of ['Oil', 'Sand']) await here.create('task', title);
  const answers = { tags: 'a,b', depends_on: '1, task:2', subtasks: 'Wait, then look' };
  expect((await here.create('task', 'Paint', answers)).fields).toMatchObject({
    tags: ['a', 'b'],
    depends_on: ['TASK-001', 'TASK-002'],
    progress: '0/1',
  });
});

test.each(['  ', '   '])(
  'a chain moves on although an item has a note that is indented by %j',
  async (margin) => {
    const here = folder();
    for (const title of ['One', 'Two'])
      await here.create('checklist', title, { state: 'blocked', owner: 'A', note: 'x' });
    here.write({ 'TODOS.md': `${here.read('TODOS.md')}${margin}- Half done\n` });
    await here.move('One', 'completed');
    expect(here.read('TODOS.md')).toContain('- [ ] Two → **A** | x\n  - Half done\n');
    await here.move('Two', 'blocked');
    expect(here.read('TODOS.md')).toContain('1. [ ] Two → **A** | x\n   - Half done\n');
  },
);

test("a ticket's header is no subsection that a move could lose", async () => {
  const here = folder();
  await here.create('ticket', 'Gate', { prefix: 'ABC' });
  expect((await moveRecord(here.open(), 'Gate', 'in-progress')).notices ?? []).toEqual([]);
});
