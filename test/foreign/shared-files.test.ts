// Boards, lists and checkboxes as people keep them.
import { describe, expect, test } from 'vitest';
import { listNext, updateRecords } from '../../src/index.ts';
import { ACTIONS, folder, TODAY } from '../support/folder.ts';

const offered = (here) => listNext(here.open()).records.map(({ title }) => title);
const states = (here, kind) => here.list(kind).map(({ title, state }) => `${title} ${state}`);

describe('a board', () => {
  const A = '### TASK-001 | A\n\nAbout A.\n\n';

  test.each([
    ' ### TASK-002 | B',
    '#### TASK-002 | B',
    '## TASK-002 | B',
    '###\tTASK-002|B',
    '</details>\n### TASK-002 | B',
  ])('has the card %j, which outlasts the one above it', async (card) => {
    const here = folder({ 'kanban.md': `## To Do\n\n${A}${card}\n\nAbout B.\n` });
    expect(states(here)).toEqual(['A todo', 'B todo']);
    await here.remove('task:1');
    expect(here.read('kanban.md')).toBe(`## To Do\n\n${card}\n\nAbout B.\n`);
    expect((await here.create('task', 'C')).id).toBe('TASK-003');
  });

  test.each([
    '###TASK-002 | B',
    '**TASK-002 | B**',
    '### 🐛 TASK-002 | B',
    '#### TASK-002: B',
    '\t### TASK-002 | B',
  ])('warns of %j, keeps it, and counts its number', async (card) => {
    const here = folder({ 'kanban.md': `## To Do\n\n${A}${card}\n` });
    expect(here.warnings()).toMatchObject([{ line: 7 }]);
    await here.remove('task:1');
    expect(here.read('kanban.md')).toContain(card);
    expect((await here.create('task', 'C')).id).toBe('TASK-003');
  });

  test('may have underlined columns, and any letter case in its name', async () => {
    const here = folder({ 'Kanban.md': `To Do\n-----\n\n${A}Done\n----\n\n### TASK-002 | B\n` });
    expect(states(here)).toEqual(['A todo', 'B done']);
    await here.move('task:1', 'done');
    await here.remove('task:2');
    expect(here.snapshot()).toEqual({
      'Kanban.md': `To Do\n-----\n\nDone\n----\n\n### TASK-001 | A\n**Finished**: ${TODAY}\n\nAbout A.\n`,
    });
  });

  test('takes a rule right below a card for no column', async () => {
    const here = folder({
      'kanban.md': '## To Do\n\n### TASK-001 | A\n\nAbout A\n---\n### TASK-002 | B\n\n## Done\n',
    });
    expect(states(here)).toEqual(['A todo', 'B todo']);
    await here.move('task:1', 'done');
    expect(states(here)).toEqual(['B todo', 'A done']);
  });

  test.each([
    '---\n\n_Kept by Ann_\n',
    '_Last updated by Ann_\n',
    '[rfc]: https://example.com\n',
    '# Notes\n\nMine.\n',
  ])('keeps the footer %j', async (footer) => {
    const here = folder({ 'kanban.md': `## To Do\n\n${A}${footer}` });
    await here.create('task', 'B');
    await here.remove('task:1');
    await here.remove('task:2');
    expect(here.read('kanban.md')).toBe(`<!-- Config: Last Task ID: 2 -->\n\n## To Do\n\n${footer}`);
  });

  test.each([
    ['---\nkanban-plugin: board\n---\n\n## To Do\n\n- [ ] a\n', "Obsidian's Kanban plugin"],
    ['## To Do\n\n- [ ] a\n', 'cards are checkboxes'],
  ])('in another format is named, and not written to: %j', async (board, format) => {
    const here = folder({ 'kanban.md': board });
    await expect(here.create('task', 'X')).rejects.toThrow(format);
    expect([here.read('kanban.md'), here.warnings()[0].message]).toEqual([
      board,
      expect.stringContaining(format),
    ]);
  });

  test('gets its counter below its front matter', async () => {
    const here = folder({ 'kanban.md': `---\na: 1\n---\n## To Do\n\n${A}` });
    await here.create('task', 'B');
    expect(here.read('kanban.md')).toMatch(/^---\na: 1\n---\n\n<!-- Config: Last Task ID: 2 -->\n\n## To Do/);
  });

  test.each([
    '**Priority**: 🟠 High | **Due**: 4 March 2031',
    '**Priority**: High\\\n**Due**: 2031-03-04',
    '**Priority**: High (they wait) | **Due**: 2031-03-04 <!-- agreed -->',
    'Priority: High\nDue: 2031-03-04',
    '- **priority:** High\n- **Due:** 2031/3/4',
    '**Priority**: High\n\n**Due**: 2031-03-04',
  ])('reads and edits the fields in %j', async (cells) => {
    const here = folder({ 'kanban.md': `## To Do\n\n### TASK-001 | A\n${cells}\n\nText.\n` });
    expect(here.show('task:1').fields).toEqual({
      title: 'A',
      priority: 'High',
      due: '2031-03-04',
      description: 'Text.',
    });
    expect(here.check()).toEqual([]);
    await here.set('task:1', { priority: 'low' });
    expect(here.read('kanban.md')).toContain(`${cells.replace(/(🟠 )?High/, 'Low')}\n\nText.\n`);
  });

  test("keeps a body's boxes and headings, and finds a tag as it was typed", async () => {
    const here = folder();
    await here.create('task', 'C', {
      tags: ['v1.4'],
      body: '## Checks\n- [ ] one\n\n### TASK-009 | No card',
    });
    expect((await here.edit('task:1', { tick: [1] })).fields.progress).toBe('1/1');
    expect(here.read('kanban.md')).toContain('#### Checks\n- [x] one\n');
    expect(here.titles('task', { where: ['tags=v1.4'] })).toEqual(['C']);
  });
});

describe('checkboxes', () => {
  const ISSUE = '.good-pm/issues/001-a.md';
  const issue = (lines) => folder({ [ISSUE]: `## Title\n\nA\n\n## Tasks\n\n${lines}\n` });

  test.each(['- [/] b', '- [~] b', '-[ ] b', '> - [ ] b', '- [] b', '- x\n\t\t- [ ] b', '1) [!] b'])(
    '%j is an open one',
    (line) => {
      expect(issue(`- [x] a\n${line}`).show('issue:1')).toMatchObject({
        state: 'in-progress',
        fields: { progress: '1/2' },
      });
    },
  );

  test.each(['Code:\n\n    - [ ] b', '~~~\n- [ ] b\n~~~', '- [a](a.md)', '- [1] Smith', '- [WIP] b'])(
    '%j is none',
    (lines) => {
      expect(issue(`- [x] a\n\n${lines}`).show('issue:1').state).toBe('complete');
    },
  );

  test('are counted as they stand', async () => {
    const here = issue('- [~] a\n- [ ] b\n- [ ] c');
    await here.edit('issue:1', { tick: [2] });
    expect(here.read(ISSUE)).toContain('- [~] a\n- [x] b\n- [ ] c\n');
  });
});

describe('a list', () => {
  const LIST = `${ACTIONS}/contexts/@home.md`;
  const list = (lines) => `---\ntitle: "@home"\nlast_reviewed: ${TODAY}\n---\n${lines}\n`;

  test('keeps a block id last, and an id that links rely on', async () => {
    const here = folder({
      [LIST]: list('- [ ] Oil it Due:2031-03-04 ^a95049'),
      'TODOS.md': '- [ ] Sand ^b1\n',
    });
    expect(here.list().map(({ id, title, fields }) => [id, title, fields.due])).toEqual([
      ['zsuuny', 'Oil it', '2031-03-04'],
      ['f8q1ck', 'Sand', undefined],
    ]);
    await here.set('Oil it', { defer: '2031-01-01' });
    await here.set('Sand', { owner: 'Ann' });
    expect(here.read(LIST)).toBe(list('- [ ] Oil it Due:2031-03-04 defer:2031-01-01 ^a95049'));
    expect(here.read('TODOS.md')).toBe('- [ ] Sand → **Ann** ^b1\n');
  });

  test('offers nothing that is under a heading for waiting', async () => {
    const here = folder({
      [LIST]: list('- [ ] Now\n\n## Waiting\n\n- [ ] Later\n\n## Holdings\n\n- [ ] Count'),
      'TODOS.md': '## Blocked\n\n- [ ] Stuck\n\n## Garden\n\n- [ ] Dig\n',
    });
    expect(offered(here).sort()).toEqual(['Count', 'Dig', 'Now']);
    expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
    await here.move('Later', 'next');
    await here.move('Stuck', 'ready');
    expect(offered(here)).toHaveLength(5);
  });

  test('has its nested items read, and they stay with their parent or take its place', async () => {
    const here = folder({
      [LIST]: list('- [ ] Top\n- [ ] Parent\n    - [ ] Child'),
      'TODOS.md': '## Garden\n\n- [ ] Dig\n  - [ ] Find spade\n',
    });
    expect(here.titles('checklist')).toEqual(['Dig', 'Find spade']);
    await here.move('Parent', 'completed');
    await here.move('Dig', 'deferred');
    expect(here.read(LIST)).toBe(list('- [ ] Top\n- [ ] Child'));
    expect(states(here, 'checklist')).toEqual(['Dig deferred', 'Find spade deferred']);
  });

  test('is not joined to the text below a new item', async () => {
    const here = folder({ [LIST]: list('Things at home.') });
    await here.create('action', 'Oil it', { context: 'home' });
    expect(here.read(LIST)).toBe(list(`- [ ] ${TODAY} Oil it @home\n\nThings at home.`));
  });

  test('of waiting actions takes one whose context says so', async () => {
    const here = folder();
    await here.project('Gate');
    const action = await here.create('action', 'Hinges', { context: '@waiting', project: 'gate' });
    expect(action).toMatchObject({ state: 'waiting', path: `${ACTIONS}/@waiting.md` });
  });

  test("in a tracker reads and keeps a key's letter case", async () => {
    const path = 'nimbalyst-local/tracker/bugs.md';
    const here = folder({ [path]: '- Sticks #bug[id:b1 Status:Done]\n' });
    expect(states(here)).toEqual(['Sticks done']);
    await here.move('b1', 'to-do');
    expect(here.read(path)).toBe('- Sticks #bug[id:b1 Status:to-do]\n');
  });
});

describe('what stands near an entry', () => {
  test('is named when it goes with the text that is replaced', async () => {
    const here = folder({
      'kanban.md': '## To Do\n\n### TASK-001 | A\n\nIntro\n\n#### Steps\n\n- [x] one\n',
    });
    const { notices } = await updateRecords(here.open(), 'task:1', { fields: { description: 'New' } });
    expect(notices).toEqual([expect.stringContaining("'Steps'")]);
  });

  test('stays when it closes a fold around the entry', async () => {
    const fold = (inside) => `<details>\n<summary>Old</summary>\n\n${inside}</details>\n`;
    const here = folder({
      'kanban.md': `## Done\n\n${fold('### TASK-001 | A\n\n')}`,
      'TODOS.md': `## General\n\n### Ready\n\n${fold('- [ ] B\n\n')}`,
    });
    await here.remove('task:1');
    await here.create('checklist', 'Z', { owner: 'Ann', note: 'n' });
    expect([here.read('kanban.md'), here.titles('checklist')]).toEqual([
      `## Done\n\n${fold('')}`,
      ['B', 'Z'],
    ]);
  });

  test('refuses a removal when it is a nested entry', async () => {
    const here = folder({
      'nimbalyst-local/tracker/bugs.md': '- One #bug[id:b1 status:to-do]\n  - Sub #bug[id:b2 status:to-do]\n',
    });
    await expect(here.remove('b1')).rejects.toThrow('track:b2');
    await expect(here.edit('b1', { body: 'new' })).rejects.toThrow('track:b2');
    expect((await here.edit('b1', { note: 'more' })).id).toBe('b1');
  });

  test('moves with it when it is its own text, with links that still lead somewhere', async () => {
    const list = `${ACTIONS}/contexts/@home.md`;
    const here = folder({
      [list]:
        '- [ ] Read [it](../x.md)\nand [this][d]\n\n> - [ ] Q\n>   - detail\n\n[d]: https://example.com\n',
    });
    for (const { id } of here.list('action')) await here.move(id, 'completed');
    expect(here.read(list).trim()).toBe('[d]: https://example.com');
    expect(here.read(`${ACTIONS}/completed.md`)).toContain(
      `Q\n  - detail\n- [x] ${TODAY} Read [it](x.md)\nand [this][d]\n\n[d]: https://example.com\n`,
    );
  });

  test('is carried over when an idea becomes a ticket, and is not taken for a part of the block above', async () => {
    const rule = '-'.repeat(78);
    const odd = '----------\nIDEA-SHED-0002 — B\n----------\n  Category: x\n';
    const here = folder({
      'ideas.txt': `${rule}\nIDEA-SHED-0001 — A\n${rule}\n  Author: Ann\n\n  QUESTIONS:\n  who?\n\n${odd}`,
    });
    expect(here.warnings()).toMatchObject([{ line: 9 }]);
    await here.move('idea:1', 'approved');
    expect([here.read('ideas.txt'), here.read('to-do.txt')]).toEqual([
      odd,
      expect.stringMatching(/Ann[\s\S]*who\?/),
    ]);
  });
});

test('columns may be counted, be H1s, or follow a table of contents', async () => {
  const cards = (todo, done) =>
    `${todo}\n\n### TASK-001 | A\n\n${done}\n\n### **TASK-002** | B\n\n## Notes\n\nMine.\n`;
  for (const board of [
    cards('## Contents\n\n- x\n\n## To Do (1)', '## Done (12)'),
    cards('# To Do', '# Done'),
  ]) {
    const here = folder({ 'kanban.md': board });
    await here.create('task', 'C');
    expect(states(here)).toEqual(['A todo', 'C todo', 'B done']);
  }
});

test('dependencies joined by "and" all count, and one on a twin outlasts the other twin', async () => {
  const here = folder({
    'kanban.md':
      '## To Do\n\n### TASK-001 | A\n\n### TASK-002 | B\n\n### TASK-002 | Twin\n\n### TASK-003 | C\n**Depends on**: TASK-001 and TASK-002\n',
  });
  await here.remove('Twin');
  await here.remove('task:1');
  expect(here.links('task:3')).toEqual(['depends_on task:TASK-002']);
});

describe('an indented comment after a card, which belongs to the board', () => {
  const board = (a, b) => `## To Do\n\n### TASK-001 | A\n\n${a}### TASK-002 | B\n\n${b}## Done\n`;
  const COMMENT = '  <!-- c -->\n\n';

  test.each([
    ['a new note', board(COMMENT, ''), (here) => here.edit('task:1', { note: 'New' })],
    ['a new subtask', board(COMMENT, ''), (here) => here.set('task:1', { subtasks: ['New'] })],
    ['the card above, when its own goes', board('- item\n\n', COMMENT), (here) => here.remove('task:2')],
  ])('is not drawn into the list of %s', async (_name, text, edit) => {
    const here = folder({ 'kanban.md': text });
    await expect(edit(here)).rejects.toThrow(/change how Markdown reads .<!-- c -->/);
    expect(here.read('kanban.md')).toBe(text);
  });

  test('does not hinder an edit that leaves it as it is', async () => {
    const here = folder({ 'kanban.md': board(COMMENT, '') });
    await here.set('task:1', { priority: 'Low' });
    expect(here.read('kanban.md')).toContain(`**Priority**: Low\n\n${COMMENT}`);
  });
});

test.each(['Done\n====', 'Meeting notes\n=====', '##Done'])(
  '%j and its text outlast the card above',
  async (heading) => {
    const rest = `${heading}\n\nKeep these.\n`;
    const here = folder({ 'kanban.md': `## To Do\n\n### TASK-001 | A\n\n${rest}` });
    await here.remove('task:1');
    expect(here.read('kanban.md')).toBe(`## To Do\n\n${rest}`);
  },
);

test('a board of plain bullets gets a warning, and no card of another form', async () => {
  const here = folder({ 'kanban.md': '## To Do\n\n- Buy milk\n' });
  expect(here.warnings('task')).toMatchObject([{ message: expect.stringContaining('list items') }]);
  await expect(here.create('task', 'A')).rejects.toThrow('list items');
});

test.each(['body', 'description'])(
  "a fence in a card's %s stays one, unless it could open a column",
  async (name) => {
    const here = folder();
    const [safe, risky] = ['```sh\n# install\nnpm ci\n```', '```md\n## Done\n```'];
    for (const text of [safe, risky]) await here.create('task', `Card ${text.length}`, { [name]: text });
    expect(here.read('kanban.md')).toContain(`\n${safe}\n`);
    expect(here.read('kanban.md')).toContain('\n\\## Done\n');
  },
);

test('a new item does not come between an item and the comment that is indented below it', async () => {
  const text = '## General\n\n### Ready\n- [ ] A\n  <!-- about A -->\n';
  const here = folder({ 'TODOS.md': text });
  await here.create('checklist', 'B', { owner: 'Ann', note: 'x' });
  expect(here.read('TODOS.md')).toBe(`${text}- [ ] B → **Ann** | x\n`);
});

test('a card that ends in HTML does not swallow the heading that it is moved above', async () => {
  const here = folder({
    'kanban.md': '## To Do\n\n### TASK-001 | A\n\n<div>\nx\n</div>\n\n## Done\n## Later\n',
  });
  await here.move('task:1', 'done');
  expect(here.read('kanban.md')).toContain('</div>\n\n## Later\n');
});
