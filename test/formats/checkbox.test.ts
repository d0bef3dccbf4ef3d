import { expect, test } from 'vitest';
import { listNext } from '../../src/index.ts';
import { folder, SAVED_AS, TODAY } from '../support/folder.ts';

const TODO = `# Things

## Garden

* [ ] Mend the gate
  * [x] Buy oil
  * [ ] Oil the hinge
    on both sides
 * [ ] Rake
* Not a task

## Done ✓

* [v] Sweep
* [-] Pave

\`\`\`
- [ ] An example
\`\`\`
`;
const summary = (here) =>
  here.list('checkbox').map(({ title, state, fields }) => `${fields.section}: ${title} ${state}`);
const ALL = [
  'Garden: Mend the gate open',
  'Garden: Buy oil done',
  'Garden: Oil the hinge open',
  'Garden: Rake open',
  'Done ✓: Sweep done',
  'Done ✓: Pave cancelled',
];

test.each(['CRLF', 'CRLF and a BOM', 'no final newline'])(
  'a TODO.md saved with %s is read with no settings',
  (habit) => {
    const here = folder({ 'todo.md': SAVED_AS[habit](TODO) });
    expect([summary(here), here.check()]).toEqual([ALL, []]);
  },
);

test('nesting makes children, which next offers in place of their parent', async () => {
  const here = folder({ 'TODO.md': TODO });
  const { children, fields } = here.show('Mend the gate');
  expect([children.map(({ title }) => title), fields.progress]).toEqual([
    ['Buy oil', 'Oil the hinge'],
    '1/2',
  ]);
  expect(listNext(here.open()).records.map(({ title }) => title)).toEqual(['Oil the hinge', 'Rake']);
  await expect(here.link('Buy oil', 'parent', 'Rake')).rejects.toThrow('because of its indentation');
  await expect(here.remove('Mend the gate')).rejects.toThrow('nested in this one');
});

test('a move changes only the mark, and new items follow the list', async () => {
  const here = folder({ 'TODO.md': TODO });
  await here.move('Oil the hinge', 'done');
  expect(here.read('TODO.md')).toBe(TODO.replace('[ ] Oil', '[x] Oil'));
  await here.undo();
  await here.create('checkbox', 'Weed');
  await here.create('checkbox', 'Paint', { section: 'House' });
  expect(here.read('TODO.md')).toBe(
    `${TODO.replace('Rake\n', 'Rake\n * [ ] Weed\n')}\n## House\n\n- [ ] Paint\n`,
  );
  await here.set('Mend the gate', { section: 'House' });
  expect(summary(here).slice(-4)).toEqual([
    'House: Paint open',
    ...ALL.slice(0, 3).map((one) => one.replace('Garden', 'House')),
  ]);
});

test('the first item makes the file, and new work goes above finished work', async () => {
  const here = folder();
  await here.create('checkbox', 'Rake');
  await here.create('checkbox', 'Weed ⏫', { due: '2031-03-09' });
  expect(here.read('TODO.md')).toBe('# TODO\n\n- [ ] Rake\n- [ ] Weed ⏫ 📅 2031-03-09\n');
  here.write({ 'TODO.md': '# TODO\n\n## Done\n\n- [x] Rake\n' });
  await here.create('checkbox', 'Weed');
  expect(here.read('TODO.md')).toBe('# TODO\n\n- [ ] Weed\n\n## Done\n\n- [x] Rake\n');
});

test("a vault's tasks have the plugin's dates, priorities, ids and marks", async () => {
  const here = folder({
    'docketry.yaml': 'version: 1\nkinds:\n  checkbox: { files: [vault, "notes/week-*.md"] }\n',
    'vault/A note.md':
      '- [/] Oil the [[Gate]] ⛔ oil1 ⏫ 🔁 every month on the 1st 🗓️ 2031-03-09 #home ^ab12\n- [ ] Buy oil 🆔 oil1\n- [ ] Ask 📅 2031-03-09 about it\n',
    'vault/deep/b.md': '- [ ] Rake  [priority:: low]  [due:: 2031-04-01]\n',
    'notes/week-1.md': '- [ ] Weed\n',
    'vault/Templates/day.md': '- [ ] <% x %>\n',
    'notes/other.md': '- [ ] Unnamed\n',
  });
  expect(here.titles('checkbox').sort()).toEqual([
    'Ask 📅 2031-03-09 about it',
    'Buy oil',
    'Oil the [[Gate]] #home',
    'Rake',
    'Weed',
  ]);
  expect(here.show('vault/A note.md:1')).toMatchObject({
    state: 'in-progress',
    fields: { priority: 'high', recurrence: 'every month on the 1st', due: '2031-03-09', tags: ['home'] },
    links: {
      out: [
        { type: 'depends_on', ref: 'checkbox:oil1' },
        { type: 'related', ref: '[[Gate]]' },
      ],
    },
  });
  await here.move('checkbox:oil1', 'done');
  await here.set('vault/A note.md:1', { scheduled: '2031-03-01', priority: 'lowest' });
  await here.move('Rake', 'cancelled');
  expect(here.read('vault/A note.md').split('\n').slice(0, 2)).toEqual([
    '- [/] Oil the [[Gate]] ⛔ oil1 ⏬ 🔁 every month on the 1st ⏳ 2031-03-01 🗓️ 2031-03-09 #home ^ab12',
    `- [x] Buy oil 🆔 oil1 ✅ ${TODAY}`,
  ]);
  expect(here.read('vault/deep/b.md')).toBe(
    `- [-] Rake  [priority:: low]  [due:: 2031-04-01]  [cancelled:: ${TODAY}]\n`,
  );
  expect(here.check()).toMatchObject([{ severity: 'warning', message: 'The link to Gate is broken' }]);
});

test('a folder of notes leaves other kinds their records', async () => {
  const here = folder({
    'docketry.yaml': 'version: 1\nkinds:\n  checkbox: { dir: . }\n',
    'a/b.md': '- [ ] Rake\n',
  });
  await here.create('adr', 'Use tea');
  await here.create('task', 'Gate', { subtasks: ['Oil'] });
  expect(here.titles().sort()).toEqual(['Gate', 'Rake', 'Use tea']);
});

test('items with the same words keep their ids when one closes', async () => {
  const here = folder({ 'TODO.md': '- [ ] Test\n- [ ] Test\n' });
  const ids = here.list('checkbox').map(({ id }) => id);
  await here.move(`checkbox:${ids[1]}`, 'done');
  expect([here.read('TODO.md'), here.list('checkbox').map(({ id }) => id)]).toEqual([
    '- [ ] Test\n- [x] Test\n',
    ids,
  ]);
});

test('the lines below an item stay as typed, and a new body cannot take their place', async () => {
  const here = folder({ 'TODO.md': '- [ ] Gate  \n  - [ ] Oil  \n' });
  await here.move('Gate', 'done');
  expect(here.read('TODO.md')).toBe('- [x] Gate  \n  - [ ] Oil  \n');
  await expect(here.edit('Gate', { body: 'Soon\n- [ ] Oil' })).rejects.toThrow('nested in this one');
});

test('an item deep in a list can be changed, and no-break spaces part its signs', async () => {
  const list = (mark) => `- [ ] Gate\n    - [${mark}] Oil\xa0📅\xa02031-03-09\n        - [ ] Buy\n`;
  const here = folder({ 'TODO.md': list(' ') });
  expect((await here.move('Oil', 'in-progress')).fields.due).toBe('2031-03-09');
  expect(here.read('TODO.md')).toBe(list('/'));
});

test('links between plain items leave the list plain, and outlast a move to another heading', async () => {
  const here = folder();
  await here.plan([
    { kind: 'checkbox', title: 'Gate', as: 'gate' },
    { kind: 'checkbox', title: 'Oil', section: 'Later', parent: 'gate' },
  ]);
  await here.link('Gate', 'depends_on', 'Oil');
  await here.set('Gate', { section: 'Later' });
  expect(here.read('TODO.md')).toMatch(/## Later\n\n- \[ \] Oil\n- \[ \] Gate\n$/);
  expect([here.links('Gate').length, here.check()]).toEqual([2, []]);
});

test("a checkbox recurs by todo.txt's rec: too", async () => {
  const here = folder({ 'TODO.md': '- [ ] Rent rec:+1m 📅 2031-03-01\n' });
  await here.move('Rent', 'done');
  expect(here.read('TODO.md')).toContain('- [ ] Rent rec:+1m 📅 2031-04-01\n- [x] Rent');
});
