import { expect, test } from 'vitest';
import { toChanges } from '../../src/cli/flag-values.ts';
import { moveRecords, updateRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const PATH = 'memos/bell.md';
const memo = (lines) => `---\ntitle: Bell\n${lines}---\n# Bell\n`;
const memos = (lines) =>
  folder({
    '.docketry/templates/memo/kind.yaml':
      'description: A memo\npath: "memos/{{slug}}.md"\nfields: { tags: { type: list }, size: { type: number }, owner: { type: text } }\n',
    [PATH]: memo(lines),
  });

test.each([
  ['tags:\n- a # why\n- 2031\n', 'tags+=b tags+=A,c', 'tags:\n- a # why\n- 2031\n- b\n- c\n'],
  ['tags: ["a", "b"]\n', 'tags-=A tags+=c', 'tags: ["b", "c"]\n'],
  ['tags: a, b\n', 'tags+=c', 'tags: a, b, c\n'],
  ['tags: [a]\n', 'tags-=a', 'tags: []\n'],
  ['', 'tags+=a', 'tags:\n  - a\n'],
  ['size: 0.1\n', 'size+=0.2', 'size: 0.3\n'],
  ['seen: 2031-01-31\n', 'seen+=1m', 'seen: 2031-02-28\n'],
  ['refs: a.md\n', 'refs+=b.md', 'refs: [a.md, b.md]\n'],
])('%j with %s', async (before, words, after) => {
  const here = memos(before);
  await here.edit('bell', toChanges(words.split(' ')));
  expect(here.read(PATH)).toBe(memo(after));
});

test('what is not a list is refused, and an item that is not there gets a notice', async () => {
  const here = memos('owner: Ann\n');
  await expect(here.edit('bell', { add: { owner: 'Bo' } })).rejects.toThrow('not a list');
  const { notices, changes } = await updateRecords(here.open(), 'bell', { remove: { tags: 'a' } });
  expect([notices, changes]).toEqual([["memo:bell has no 'a' in its tags"], []]);
});

test('a ref is added and removed by any of its names', async () => {
  const here = folder();
  for (const title of ['A', 'B', 'C']) await here.create('task', title);
  await here.edit('task:3', { add: { depends_on: ['1', 'task:2', 'TASK-001'] } });
  expect((await here.edit('task:3', { remove: { depends_on: '1' } })).fields.depends_on).toEqual([
    'TASK-002',
  ]);
  await expect(here.edit('task:2', { add: { depends_on: '3' } })).rejects.toThrow(/cycle/i);
});

test('a key that the kind does not declare is added only on request', async () => {
  const here = memos('');
  const edit = {
    fields: { stage: 'plan', round: '2', zip: '007' },
    add: { 'adr-refs': 'docs/adr/0001-a.md' },
  };
  await expect(here.edit('bell', edit)).rejects.toThrow(/Unknown field 'stage'.*--new-keys/);
  await here.edit('bell', { ...edit, newKeys: true });
  expect(here.read(PATH)).toBe(
    memo('stage: plan\nround: 2\nzip: "007"\nadr-refs:\n  - docs/adr/0001-a.md\n'),
  );
  await here.create('task', 'Gate');
  await expect(here.edit('task:1', { ...edit, newKeys: true })).rejects.toThrow('no front matter');
});

test('several records move in one write, or none does', async () => {
  const here = folder();
  for (const title of ['A', 'B', 'C']) await here.create('task', title);
  await here.move('task:2', 'done');
  const before = here.snapshot();
  await expect(moveRecords(here.open(), ['task:1', 'task:9'], 'done')).rejects.toThrow('9');
  const { records, news } = await moveRecords(here.open(), ['task:1', 'task:2', 'task:3'], 'done');
  expect(records.map(({ title, state }) => `${title} ${state}`)).toEqual(['A done', 'B done', 'C done']);
  expect(news).toEqual(['task:TASK-002 is already done']);
  await expect(moveRecords(here.open(), ['task:1', 'task:3'], 'done')).rejects.toThrow('already');
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});
