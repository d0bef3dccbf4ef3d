import { expect, test } from 'vitest';
import { updateRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const TASKS = `# Bell

## Post
- [ ] T004 [P] Wire the button
- [ ] **T005**: Test T004 in the rain
- [ ] 1. Fit the bell
  - [ ]* 1.2 Paint it
## Gate
- [ ] 1.20 Paint it
`;
const notes = (text, fields = '{}') =>
  folder({
    '.docketry/templates/memo/kind.yaml': `description: A memo\npath: "memos/{{slug}}.md"\nfields: ${fields}\n`,
    'memos/bell.md': text,
  });

test.each([
  ['T004', 1],
  ['t005', 2],
  ['1.', 3],
  ['@1', 1],
  ['2', 2],
  [4, 4],
  ['1.2', 4],
  ['1.20', 5],
  ['in the rain', 2],
])('--tick %s ticks box %i, and says so', async (name, number) => {
  const here = notes(TASKS);
  const { boxes } = await updateRecords(here.open(), 'bell', { tick: [name] });
  expect(boxes).toMatchObject([{ ref: 'memo:bell', number, ticked: true }]);
  let count = 0;
  expect(here.read('memos/bell.md')).toBe(
    TASKS.replace(/\[ \]/g, (box) => (++count === number ? '[x]' : box)),
  );
  await here.edit('bell', { untick: [name] });
  expect(here.read('memos/bell.md')).toBe(TASKS);
});

test('a name that fits no box or several is refused, and a section narrows it', async () => {
  const here = notes(TASKS.replace('T004 [P]', 'T003'));
  await expect(here.edit('bell', { tick: ['T004'] })).rejects.toThrow("There is no checkbox 'T004'");
  await expect(here.edit('bell', { tick: ['paint it'] })).rejects.toThrow(
    /2 checkboxes.*\n {2}@4 .*\n {2}@5 /,
  );
  await here.edit('bell', { tick: ['paint it'], section: 'Gate' });
  expect(here.read('memos/bell.md')).toContain('- [x] 1.20');
});

test('a marked section keeps its comments, and may hold headings of any level', async () => {
  const marked = (text) =>
    `# Bell\n\n## Plan\n\n<!-- PLAN:BEGIN -->\n${text}\n<!-- PLAN:END -->\n\n## After\n\nStays.\n`;
  const here = notes(
    marked('Old.\n\n## Inner\n\nOlder.'),
    '{ plan: { type: text, multiline: true, in: section, marker: PLAN } }',
  );
  expect(here.show('bell').fields.plan).toBe('Old.\n\n## Inner\n\nOlder.');
  await here.edit('bell', { section: 'Plan', body: '## One\n\n- [ ] Drill' });
  expect(here.read('memos/bell.md')).toBe(marked('## One\n\n- [ ] Drill'));
  await here.set('bell', { plan: 'New.' });
  expect(here.read('memos/bell.md')).toBe(marked('New.'));
  await expect(here.set('bell', { plan: 'a\n<!-- PLAN:END -->\nb' })).rejects.toThrow('ends its section');
  await here.edit('bell', { unset: ['plan'] });
  expect(here.read('memos/bell.md')).toBe('# Bell\n\n## After\n\nStays.\n');
});

test("a card's labelled parts are fields, and --section reaches any of them", async () => {
  const here = folder();
  await here.create('task', 'Gate', { body: '**Risks**:\nRust.\n\n**Tools** :\nA brush.' });
  await here.set('task:1', { result: 'It shuts.', modified_files: ['gate/__init__.py', 'a.js'] });
  await here.edit('task:1', { note: 'Seen' });
  await here.edit('task:1', { section: 'risks', body: 'None.' });
  await here.edit('task:1', { section: 'Result', body: 'It shuts.\n\nQuietly.' });
  expect(here.read('kanban.md')).toContain(
    '**Risks**:\nNone.\n\n**Tools** :\nA brush.\n\n**Result**:\nIt shuts.\n\nQuietly.\n\n**Modified files**:\n- `gate/__init__.py`\n- a.js\n',
  );
  expect(here.show('task:1').fields).toMatchObject({
    result: 'It shuts.\n\nQuietly.',
    modified_files: ['gate/__init__.py', 'a.js'],
  });
  await here.edit('task:1', { unset: ['modified_files'] });
  expect(here.read('kanban.md')).toMatch(/Quietly\.\n\n- [\d-]+: Seen\n/);
});

test.each([
  ['- [ ] 1. Plan\n  - [ ] 1.1 Draw\n- [ ] 2. Build\n'],
  ['1. [ ] Plan\n   - [ ] Draw\n2. [ ] Build\n'],
  ['- [ ] **Task 1:** Plan\n  - [ ] Draw\n- [ ] **Task 2:** Build\n'],
])('in %j, a number that is one box by label and another by position is refused', async (tasks) => {
  const here = notes(tasks);
  await expect(here.edit('bell', { tick: [2] })).rejects.toMatchObject({ code: 'ambiguous' });
  const ticks = () =>
    here
      .read('memos/bell.md')
      .match(/(?<=\[).(?=\])/g)
      .join('');
  await here.edit('bell', { tick: [1, '2.'] });
  expect(ticks()).toBe('x x');
  await here.edit('bell', { tick: ['@2'], untick: [3] });
  expect(ticks()).toBe('xx ');
});
