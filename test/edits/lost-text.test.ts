import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const said = ({ notices = [], news = [] }) => [...notices, ...news];
const move = (here, ref, state, options = {}) => docketry.moveRecord(here.open(), ref, state, options);

const MEMO = `description: A memo
path: "memos/{{slug}}.md"
fields:
  title: { type: text, required: true }
  status: { type: state }
  owner: { type: text }
  due: { type: date }
states:
  open: {}
  shut: { closed: true, drop: [due] }
effects:
  - { entering: shut, set: { owner: nobody } }
  - { entering: shut, section: Scratch, remove: true }
  - { entering: shut, section: Plan, set: { Phase: over } }
`;
const memos = () =>
  folder({
    '.docketry/templates/memo/kind.yaml': MEMO,
    'memos/a.md':
      '---\ntitle: A\nstatus: open\nowner: Dana\ndue: 2031-01-01\n---\n## Plan\n\n**Phase:** digging\n\n## Scratch\n\nNo\n\n![](map.png)\n',
  });

test.each([false, true])("accepting names what stood under Author's Notes (dry run: %s)", async (dryRun) => {
  const here = folder();
  await here.create('adr', 'Tea');
  await here.edit('adr:1', { section: "Author's Notes", append: 'Ask about tea.' });
  expect((await move(here, 'adr:1', 'accepted', { dryRun })).notices).toEqual([
    `The text 'Ask about tea.' is gone from docs/adr/0001-tea.md, under 'Author's Notes'; undo brings it back`,
  ]);
});

test("the template's own words, and what the user pointed at, are not named", async () => {
  const here = folder();
  await here.create('adr', 'Tea');
  await here.create('task', 'Gate', { description: 'Old words', priority: 'High', body: 'Old notes' });
  const set = (ref, edit) => docketry.updateRecords(here.open(), ref, edit);
  const results = [
    await set('adr:1', { section: 'Context and Problem Statement', body: 'Hot.' }),
    await move(here, 'adr:1', 'accepted'),
    await docketry.renameRecord(here.open(), 'adr:1', { title: 'Jam' }),
    await set('task:1', { fields: { description: 'Fresh', title: 'Bell' }, unset: ['priority'] }),
    await set('task:1', { body: 'Fresh' }),
    await move(here, 'task:1', 'done'),
    await here.remove('task:1'),
  ];
  expect(results.flatMap(said)).toEqual([]);
});

test("a state's and an effect's losses are named, beside an edit that the user asked for", async () => {
  const edit = { fields: { state: 'shut' }, section: 'Plan', append: 'More.' };
  const text = said(await docketry.updateRecords(memos().open(), 'memo:a', edit)).join('\n');
  for (const lost of ["'Dana'", "'2031-01-01'", 'digging', 'map.png', "'No'"]) expect(text).toContain(lost);
});

test('a remove names the row, the links and the files that go with the record', async () => {
  const here = folder({
    '.docketry/templates/memo/kind.yaml': `${MEMO}views: [{ file: README.md, columns: { title: '{{title}}' } }]`,
    'memos/tea.md': '# Tea\n',
    'memos/README.md': '| Title | Why |\n| - | - |\n| [Tea](tea.md) | Dana asked |\n',
    'specs/001-bell/spec.md': '# Feature Specification: Bell\n',
    'specs/001-bell/notes/plan.md': '# Plan\n',
  });
  expect((await here.remove('memo:tea')).notices?.join()).toContain('Dana asked');
  expect(said(await here.remove('speckit:1'))).toEqual(['With speckit:001 went notes/plan.md']);
  await here.create('task', 'Gate');
  await here.create('task', 'Bell');
  await here.link('task:2', 'depends_on', 'task:1');
  await here.link('task:1', 'related', 'https://example.com/oil');
  expect(said(await here.remove('task:1')).join('\n')).toMatch(/example\.com\/oil.*TASK-002 no longer has/s);
});

test('a record that becomes another, whole, gets no warning', async () => {
  const here = folder();
  await here.create('idea', 'Shed', { prefix: 'SHED', motivation: 'Rain' });
  await here.edit('idea:Shed', { note: 'Soon' });
  const { notices, news } = await move(here, 'idea:Shed', 'approved');
  expect([notices, news]).toEqual([undefined, ["idea:IDEA-SHED-0001 'Shed' was removed"]]);
});

test('a record that an effect removes is named, with the text that its successor lacks', async () => {
  const here = folder();
  await here.create('debt', 'Rust', { body: 'The hinge squeaks.' });
  expect(
    (await docketry.createFromRecord(here.open(), 'adr', 'debt:Rust', { title: 'Oil' })).notices?.join(),
  ).toMatch(/'Rust' was removed, and with it/);
});
