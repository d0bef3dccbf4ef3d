// Records whose names and folders are not the ones that docketry gives.
import { expect, test } from 'vitest';
import { folder, headings, PROJECTS, projectFile } from '../support/folder.ts';

const adr = (title, more = '') => `# ${title}\n\n## Status\n\nAccepted\n${more}`;

test.each([
  ['0001_use_mysql.md', '0002_green_tea.md'],
  ['0001 Use MySQL.md', '0002 Green TEA.md'],
  ['0001 - Use MySQL.md', '0002 - Green TEA.md'],
  ['01.UseMySQL.md', '02.GreenTEA.md'],
  ['ADR001-use-mysql.md', 'ADR002-green-tea.md'],
  ['SHOP-ADR-0001-mysql.md', 'SHOP-ADR-0002-green-tea.md'],
  ['0001.md', '0002.md'],
  ['0001-mysql.markdown', '0002-green-tea.markdown'],
  ['adr_1_mysql.mdx', 'adr_2_green_tea.mdx'],
])('%s is read, and the next is %s', async (name, next) => {
  const here = folder({ [`docs/decisions/${name}`]: adr('Use MySQL') });
  expect(here.list()).toMatchObject([{ kind: 'adr', title: 'Use MySQL', state: 'accepted' }]);
  expect((await here.create('adr', 'Green TEA')).path).toBe(`docs/decisions/${next}`);
  expect((await here.rename('adr:1', 'Green TEA')).path).toBe(`docs/decisions/${next.replace('2', '1')}`);
  expect(here.check()).toEqual([]);
});

test('a log is read in its subfolders, and in the folders of its packages', async () => {
  const here = folder({ 'docs/decisions/0001-a.md': adr('A'), 'docs/decisions/backend/0002-b.md': adr('B') });
  expect((await here.create('adr', 'C')).path).toBe('docs/decisions/0003-c.md');
  expect((await here.rename('adr:2', 'D')).path).toBe('docs/decisions/backend/0002-d.md');

  const packages = folder({
    '.log4brains.yml':
      'project:\n  adrFolder: ./log\n  packages:\n    - { name: api, adrFolder: ./api/log }\n',
    'log/20310101-a.md': adr('A'),
    'api/log/20310102-b.md': adr('B'),
  });
  expect(packages.titles('adr').sort()).toEqual(['A', 'B']);
  expect((await packages.rename('20310102-b', 'C')).path).toBe('api/log/20310102-c.md');
});

test('what is not read is named in a warning, and its number counts', async () => {
  const strays = [
    'docs/adr/0007-x/README.md',
    'docs/adr/0008a.md',
    'docs/adr/0009-y.adoc',
    'docs/adr/notes-2024.md',
  ];
  const quiet = ['README.md', 'index.md', 'templates/short.md', '0001-a/notes.md', 'logo.png'];
  const here = folder({
    'docs/adr/0001-a.md': adr('A'),
    [`${PROJECTS}/loose.md`]: projectFile('Loose'),
    '.ai-project/todos/old/012-x.md': '# X\n',
    'plans/any.md': '# Plan\n',
    ...Object.fromEntries(
      [...strays, ...quiet.map((name) => `docs/adr/${name}`)].map((path) => [path, '# X\n']),
    ),
  });
  const expected = ['.ai-project/todos/old/012-x.md', ...strays, `${PROJECTS}/loose.md`];
  expect(
    here
      .warnings()
      .map(({ path }) => path)
      .sort(),
  ).toEqual(expected);
  expect(here.check().map(({ path, rule, severity }) => [path, rule, severity])).toEqual(
    expected.map((path) => [path, 'unread-file', 'warning']),
  );
  expect([(await here.create('adr', 'B')).id, (await here.create('debt', 'B')).id]).toEqual(['0010', '013']);
});

test('a name that is newly read adds no error to check', () => {
  const here = folder({
    'docs/adr/0001_a.md': '---\n',
    'docs/adr/0002 b.md': adr('B'),
    'docs/adr/0002-c.md': adr('C'),
  });
  expect(here.check().map(({ rule, severity }) => `${rule} ${severity}`)).toEqual([
    'unreadable warning',
    'duplicate warning',
  ]);
});

test('records that share an id get refs that tell them apart', async () => {
  const here = folder();
  await here.create('knowledge', 'Auth', { type: 'rule' });
  await here.create('knowledge', 'Auth', { type: 'guide' });
  await here.create('knowledge', 'Other', { type: 'guide' });
  const records = here.list();
  expect(records.map(({ ref }) => ref && here.show(ref).path)).toEqual([
    records[0].path,
    records[1].path,
    undefined,
  ]);
});

test.each([
  ['template.md', '# {{ TITLE }}', '# Milk'],
  ['template.md', '# {TITLE} <!-- hint -->', '# Milk'],
  ['template.md', '# ADR {NO}: {TITLE}', '# ADR 1: Milk'],
  ['0000-template.md', '# ADR-NNNN: [short title]', '# ADR-0001: Milk'],
  ['adr.template.md', '# <number>. <title>', '# 1. Milk'],
  ['TEMPLATE.md', '---\ntitle: {{ TITLE }}\nid: ADR-NNNN\n---', '---\ntitle: "Milk"\nid: ADR-0001\n---'],
])("the log's %s headed %j is used", async (name, heading, written) => {
  const here = folder({ [`docs/adr/${name}`]: `${heading}\n\n## STATUS\n\n{STATUS}\n\n## Ours\n` });
  const { path, title } = await here.create('adr', 'Milk');
  expect([title, here.read(path)]).toEqual(['Milk', `${written}\n\n## STATUS\n\nProposed\n\n## Ours\n`]);
  expect(here.warnings()).toEqual([]);
});

test('a template that was set up is used once it is edited', async () => {
  const here = folder();
  await here.create('rdr', 'One');
  here.write({ 'docs/rdr/TEMPLATE.md': '# RDR-NNN: Title\n\n## Problem Statement\n\n## Ours\n' });
  const record = await here.create('rdr', 'Two', { priority: 'high', body: 'Why' });
  expect(record).toMatchObject({ title: 'Two', state: 'draft', fields: { id: 'RDR-002', priority: 'high' } });
  expect(headings(here.read(record.path))).toEqual(['Problem Statement', 'Ours']);
  expect(here.read(record.path)).toContain('# RDR-002: Two\n\n## Problem Statement\n\nWhy\n');
});

test.each([
  '| Status | Date | By |\n| --- | --- | --- |\n| Accepted | 2020-01-01 | Ann |',
  '| | |\n| --- | --- |\n| Status | Accepted |\n| By | Ann |',
  '> **Status:** Accepted',
  '## Status: Accepted',
  '## Statut\n\nAccepted',
])('a new record keeps its status as %j does', async (status) => {
  const here = folder({ 'docs/adr/0001-a.md': `# A\n\n${status}\n\n## Context\n` });
  const text = here.read((await here.create('adr', 'B', { date: '2020-01-01' })).path);
  expect(text).toContain(`# B\n\n${status.replace('Accepted', 'Proposed').replace('Ann', '')}\n`);
  expect(text.match(/statu[st]/gi)).toHaveLength(1);
});

test('numbered category folders and a second log are read', async () => {
  const here = folder({ 'docs/adr/01-backend/0007-a.md': adr('A'), 'doc/adr/0008-b.md': adr('B') });
  expect(here.titles('adr')).toEqual(['A', 'B']);
  expect((await here.create('adr', 'C')).path).toBe('docs/adr/0009-c.md');
});
