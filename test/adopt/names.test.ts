import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';
import { adopted, plain } from './support.ts';

const [YEAR, MONTH, DAY] = TODAY.split('-');

test.each([
  [['0001-tea.md', '0002-more-tea.md'], '0003-oil-the-gate.md'],
  [['GEP-7.md', 'GEP-12.md'], 'GEP-13.md'],
  [['rfc001_green_tea.mdx', 'rfc002_black_tea.mdx'], 'rfc003_oil_the_gate.mdx'],
  [['01 - Green tea.markdown', '02 - Black tea.markdown'], '03 - Oil the gate.markdown'],
  [['GEP-1.md', 'GEP-2.md', 'GEP-3.md', 'FAQ-1.md', 'FAQ-2.md'], 'GEP-4.md'],
  [['GreenTea.md', 'BlackTea.md'], 'OilTheGate.md'],
  [['10-tips.md', 'green-tea.md', 'oauth-2.md', 'black-tea.md'], 'oil-the-gate.md'],
  [['2021-03-02-tea.md', '2021-03-04-tea.md'], `${TODAY}-oil-the-gate.md`],
  [['20210302-tea.md', '20210304-milk.md'], `${YEAR}${MONTH}${DAY}-oil-the-gate.md`],
  [['2021_03_02.md', '2021_03_04.md'], `${YEAR}_${MONTH}_${DAY}.md`],
  [['sync-24.03.2021.md', 'sync-01.04.2021.md'], `sync-${DAY}.${MONTH}.${YEAR}.md`],
  [['tea-2021-03-02.md', 'milk-2021-03-04.md', 'jam-2021-03-05.md'], `oil-the-gate-${TODAY}.md`],
  [['2021-03-tea.md', '2021-04-milk.md'], `${YEAR}-${MONTH}-oil-the-gate.md`],
  [['2020/2020-03-02.md', '2021/2021-03-02.md'], `${YEAR}/${TODAY}.md`],
  [['2020/CG-03-02.md', '2020/CG-03-16.md', '2021/CG-03-02.md'], `${YEAR}/CG-${MONTH}-${DAY}.md`],
  [['2021_03_02.md', '2021-04-02.md', '2021-05-02.md'], `${TODAY}.md`],
  [['cap-0046.md', 'cap-0046-01.md', 'cap-0047.md'], 'cap-0048.md'],
  [['2020/03/tea.md', '2021/04/tea.md'], `${YEAR}/${MONTH}/oil-the-gate.md`],
  [['INC-2020-001-tea.md', 'INC-2020-002-jam.md', 'INC-2021-001-milk.md'], `INC-${YEAR}-001-oil-the-gate.md`],
  [['2020/001-tea.md', '2020/002-jam.md', '2021/001-milk.md'], `${YEAR}/001-oil-the-gate.md`],
  [['0001-tea/README.md', '0002-jam/README.md'], '0003-oil-the-gate/README.md'],
  [['0001-tea/0001-tea.md', '0002-jam/0002-jam.md'], '0003-oil-the-gate/0003-oil-the-gate.md'],
  [['0001/README.md', '0002/README.md'], '0003/README.md'],
  [['tea/index.md', 'jam/index.md', 'milk.md'], 'oil-the-gate/index.md'],
  [['2021-03-02/README.md', '2021-03-09/README.md'], `${TODAY}/README.md`],
  [['2021-03-02-tea/index.md', '2021-03-09-tea/index.md'], `${TODAY}-oil-the-gate/index.md`],
  [['tea/spec.md', 'jam/spec.md', 'milk/spec.md'], 'oil-the-gate/spec.md'],
])('beside %j comes %s', async (names, next) => {
  const here = await adopted('notes', { ...plain(...names), 'README.md': '# About\n' });
  expect([here.result.count, here.skipped]).toEqual([names.length, ['README.md']]);
  expect((await here.add('Oil the gate')).name).toBe(next);
  expect(here.problems()).toEqual([]);
  for (const { kind, id, ref, path } of here.list())
    expect(here.show(ref ?? `${kind}:${id}`).path).toBe(path);
});

test('numbers that restart in each category are told apart by it', async () => {
  const here = await adopted('rfcs', plain('Web UI/001-tea.md', 'Web UI/002-jam.md', 'core/001-milk.md'));
  expect(here.problems()).toEqual([]);
  expect(here.show('rfc:core/1').title).toBe('Note c');
  expect((await here.add('Oil', { category: 'web ui' })).name).toBe('Web UI/003-oil.md');
  await expect(here.add('Oil')).rejects.toThrow('category');
});

test('folders that are states give the state, and a move changes the folder', async () => {
  const here = await adopted(
    'rfcs',
    plain('accepted/0002-tea.md', 'implemented/0001-jam.md', 'draft/0003-milk.md'),
  );
  expect(here.rows()).toEqual([
    '0001 | Note b | implemented',
    '0002 | Note a | accepted',
    '0003 | Note c | draft',
  ]);
  expect((await here.move('rfc:3', 'accepted')).path).toBe('rfcs/accepted/0003-milk.md');
});

test('a stray folder among the states is a state too, and init offers them together', async () => {
  const files = plain(
    'accepted/0001-a.md',
    'accepted/0002-b.md',
    'accepted/0003-c.md',
    'implemented/0004-d.md',
    'implemented/0005-e.md',
    'implemented/0006-f.md',
  );
  const { candidates } = await docketry.initWorkspace(folder(files).open());
  expect(candidates).toEqual([{ dir: '.', files: 6 }]);
  const here = await adopted('rfcs', { ...files, ...plain('text/0007-g.md') });
  expect(['rfc:1', 'rfc:4', 'rfc:7'].map((ref) => here.show(ref).state)).toEqual([
    'accepted',
    'implemented',
    'text',
  ]);
});

test('a notice is no title, and a name that is a UUID stays whole', async () => {
  const uuid = '0a1b2c3d-0000-4000-8000-abcdefabcdef';
  const here = await adopted('notes', {
    'old-gate.md': '# Superseded!\n\nSee the new one.\n\n# Summary\n',
    'new-gate.md': '# Summary\n',
    [`${uuid}.md`]: '# Summary\n',
  });
  expect(
    here
      .list(here.kind)
      .map(({ title }) => title)
      .sort(),
  ).toEqual([uuid, 'New gate', 'Old gate']);
});

test('what is no record is reported once, and check is quiet about it', async () => {
  const here = await adopted('rfcs', {
    ...plain('0001-tea.md', '0002-email-template.md', '0001-tea.fr.md', '0001-tea/data.md', 'old-style.md'),
    '0000-template.md': '# Title\n\n## Why\n\n## How\n',
    'glossary.md': '# Words\n',
    '0003-broken.md': '---\na: [\n  b: "\n',
  });
  expect(here.rows()).toEqual(['old-style | Note e', '0001 | Note a', '0002 | Note b']);
  expect(here.skipped).toEqual([
    '0000-template.md',
    '0001-tea.fr.md',
    '0001-tea/data.md',
    '0003-broken.md',
    'glossary.md',
  ]);
  expect(here.problems()).toEqual(['error unreadable']);
});

test('a number used twice is a real fault', async () => {
  const here = await adopted('rfcs', plain('0001-tea.md', '0001-jam.md', '0002-milk.md'));
  expect(here.problems()).toEqual(['error duplicate']);
});

test('a number from elsewhere is padded, and refused if it is taken', async () => {
  const here = await adopted('rfcs', plain('0012-tea.md', '0140-jam.md', '1207-milk.md'));
  expect(here.result.inferred.numbersHaveGaps).toBe(true);
  expect((await here.add('Oil', { number: 77 })).name).toBe('0077-oil.md');
  await expect(here.add('Again', { number: '77' })).rejects.toThrow('77 is taken by rfcs/0077-oil.md');
  await expect(here.add('Again', { number: '7x' })).rejects.toThrow('Invalid number');
  expect((await here.create('adr', 'Tea', { number: 41 })).path).toBe('docs/adr/0041-tea.md');
});

test('adopt writes only the kind, and a dry run and undo leave nothing', async () => {
  const here = folder(plain('notes/0001-tea.md', 'notes/0002-jam.md'));
  const before = here.snapshot();
  const dry = await docketry.adopt(here.open(), 'notes/', { dryRun: true, name: 'memo' });
  expect(dry.changes.map(({ path }) => path)).toEqual([
    '.docketry/templates/memo/kind.yaml',
    '.docketry/templates/memo/record.md.hbs',
  ]);
  expect(here.snapshot()).toEqual(before);
  await docketry.adopt(here.open(), 'notes');
  expect(here.snapshot()).toMatchObject(before);
  await expect(docketry.adopt(here.open(), 'notes')).rejects.toThrow("already a record of the kind 'note'");
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test.each([
  ['missing', {}, 'is not a folder'],
  ['../elsewhere', {}, 'outside the workspace'],
  ['empty', {}, 'no Markdown file that looks like a record'],
  ['notes', { name: 'adr' }, "already a kind 'adr'"],
  ['notes', { name: '../Up' }, 'Invalid name'],
])('adopt %s %j is refused', async (dir, options, message) => {
  const here = folder(plain('notes/tea.md', 'empty/README.md'));
  await expect(docketry.adopt(here.open(), dir, options)).rejects.toThrow(message);
  expect(here.has('.docketry')).toBe(false);
});

test('a larger folder of minutes does not push out the proposals in folders of states', async () => {
  const here = await adopted(
    'rfcs',
    plain(
      'accepted/0001-a.md',
      'withdrawn/0002-b.md',
      ...[1, 2, 3, 4].map((day) => `meetings/2031-03-0${day}.md`),
    ),
  );
  expect([here.list('rfc').map(({ state }) => state), here.skipped.length, here.problems()]).toEqual([
    ['accepted', 'withdrawn'],
    4,
    [],
  ]);
});

test('where the folder and the status agree, a move changes both', async () => {
  const file = (status) => `---\nstatus: ${status}\n---\n# Note\n`;
  const here = await adopted('rfcs', {
    'accepted/0001-a.md': file('accepted'),
    'withdrawn/0002-b.md': file('withdrawn'),
  });
  const { path } = await here.move('rfc:1', 'withdrawn');
  expect([path, here.read(path), here.problems()]).toEqual([
    'rfcs/withdrawn/0001-a.md',
    file('withdrawn'),
    [],
  ]);
});
