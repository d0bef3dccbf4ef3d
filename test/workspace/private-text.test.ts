import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';

function repository(ignored, files = {}) {
  const here = folder({ '.gitignore': `${ignored}\n`, ...files });
  here.git('init');
  return here;
}

const adr = (number, title, more = '') =>
  `# ${number}. ${title}\n\nDate: 2030-01-01\n\n## Status\n\nAccepted\n\n## Context\n\nWhy.\n${more}`;
const view = (query) => `<!-- docketry:${query} -->\n<!-- docketry:end-${query.split(' ')[0]} -->\n`;
const PUBLIC = { 'docs/adr/0001-tea.md': adr(1, 'Tea') };
const SECRET = { 'docs/adr/0002-sack-bob.md': adr(2, 'Sack Bob', '\n## Severance\n\nNone.\n') };
const KIRO = { '.kiro/specs/bell/requirements.md': '# Requirements\n', '.kiro/specs/bell/creds.json': '{}' };

/** The text of each file that `git add -A` would take. */
const shared = (here) =>
  Object.fromEntries(
    here
      .git('ls-files', '-co', '--exclude-standard')
      .trim()
      .split('\n')
      .map((path) => [path, here.read(path)]),
  );

const reporting = (here, options) => docketry.writeReport(here.open(), options);

test.each([
  [
    'a file in a renamed folder',
    '.kiro/specs/bell/creds.json',
    KIRO,
    (here) => here.rename('kiro:bell', 'chime'),
  ],
  ['a renamed record', '0002-sack-bob.md', SECRET, (here) => here.rename('adr:2', 'Keep Bob')],
  [
    'a finished line',
    'todo.txt',
    { 'todo.txt': 'Sack Bob\n', 'done.txt': '' },
    (here) => here.move('todo.txt:1', 'done'),
  ],
  [
    'a new name, in a link',
    '0002-*',
    { ...SECRET, 'README.md': '[2](docs/adr/0002-sack-bob.md)\n' },
    (here) => here.rename('adr:2', 'Sack Ann'),
  ],
  ['a backlink', '0002-*', PUBLIC, (here) => here.create('adr', 'Sack Bob', { supersedes: '1' })],
  ['a link', '0002-*', { ...PUBLIC, ...SECRET }, (here) => here.create('adr', 'Jam', { supersedes: '2' })],
  [
    'a source',
    '0002-*',
    SECRET,
    (here) => docketry.createFromRecord(here.open(), 'issue', 'adr:2', { title: 'Staff' }),
  ],
  ['the subject of a report', '0002-*', SECRET, (here) => reporting(here, { ref: 'adr:2' })],
  [
    'an adopted folder',
    '/diary/',
    { 'diary/a.md': '# A\n\n## Grudges\n', 'diary/b.md': '# B\n\n## Grudges\n' },
    (here) => docketry.adopt(here.open(), 'diary'),
  ],
])('%s does not get out of what git ignores', async (_name, ignored, files, write) => {
  const here = repository(ignored, files);
  const before = here.snapshot();
  await expect(write(here)).rejects.toThrow(/^git ignores .*, which git does not ignore/);
  expect(here.snapshot()).toEqual(before);
});

test('an entry does not move from an ignored list to a tracked one', async () => {
  const here = repository('@home.md');
  await here.create('action', 'Sack Bob', { context: 'home' });
  await expect(here.set('Sack Bob', { context: 'phone' })).rejects.toThrow('git ignores');
});

test('a link to an ignored record does not name it in a tracked file', async () => {
  const here = repository('*sack*', { 'TODO.md': '- [ ] Gym\n' });
  await here.create('doc', 'Sack Bob', { layer: 'spec' });
  await expect(here.link('TODO.md:1', 'related', 'doc:sack-bob')).rejects.toThrow('git ignores');
});

test.each([
  ['a pattern', 'creds.json', {}],
  ["the folder's own .gitignore", '', { '.kiro/specs/bell/.gitignore': 'creds.json\n' }],
])('a file that stays ignored by %s moves with its folder', async (_name, ignored, files) => {
  const here = repository(ignored, { ...KIRO, ...files });
  await here.rename('kiro:bell', 'chime');
  expect(here.has('.kiro/specs/chime/creds.json')).toBe(true);
  expect(Object.keys(shared(here)).join()).not.toContain('creds');
});

test('a tracked file is not private, whatever the patterns say', async () => {
  const here = repository('0002-sack-bob.md', SECRET);
  here.git('add', '-f', '.');
  expect((await here.rename('adr:2', 'Keep Bob')).path).toBe('docs/adr/0002-keep-bob.md');
});

test('a tracked record in an ignored folder is renamed, and links to it follow', async () => {
  const here = repository('docs/', { ...PUBLIC, 'README.md': '[1](docs/adr/0001-tea.md)\n' });
  here.git('add', '-f', '.');
  await here.rename('adr:1', 'Jam');
  expect(here.read('README.md')).toBe('[1](docs/adr/0001-jam.md)\n');
});

test('clones with and without ignored records write the same tracked files, and check agrees', async () => {
  const common = {
    ...PUBLIC,
    'docs/adr/README.md':
      '| ADR | Title | Status |\n| --- | --- | --- |\n| [0001](0001-tea.md) | Tea | Accepted |\n',
    'README.md': ['list --all', 'count adr', 'next', 'blockers', 'quote adr --section Severance']
      .map(view)
      .join('\n'),
    'AGENTS.md': '<!-- docketry:start -->\n<!-- docketry:end -->\n',
  };
  const secrets = { ...SECRET, 'TODO.md': '- [ ] Sack Ann\n', 'docs/specs/sack-cy.md': '# Sack Cy\n' };
  const results = [];
  for (const files of [common, { ...common, ...secrets }]) {
    const outer = folder(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`shop/${path}`, text])),
    );
    outer.write({ '.gitignore': '*sack*\nTODO.md\n' });
    outer.git('init');
    const workspace = () => docketry.openWorkspace({ root: outer.path('shop') });
    await docketry.generate(workspace(), 'roadmap', {});
    await docketry.updateManagedFiles(workspace(), { force: true });
    await docketry.writeReport(workspace());
    expect(docketry.checkRecords(workspace()).filter(({ rule }) => /view/.test(rule))).toEqual([]);
    results.push(shared(outer));
  }
  expect(results[1]).toEqual(results[0]);
  expect(results[0]['shop/README.md']).toContain('Tea');
});

test('an ignored index and an ignored report show ignored records', async () => {
  const here = repository('docs/\nmine.html', {
    ...SECRET,
    'docs/adr/README.md': '| ADR | Title | Status |\n| --- | --- | --- |\n',
  });
  await here.fix();
  await reporting(here, { out: 'mine.html' });
  for (const path of ['docs/adr/README.md', 'mine.html']) expect(here.read(path)).toContain('Sack Bob');
});

test('a row that names an ignored record is taken out of a tracked index', async () => {
  const here = repository('0002-*', {
    ...PUBLIC,
    ...SECRET,
    'docs/adr/README.md': '- [Tea](0001-tea.md)\n- [Sack Bob](0002-sack-bob.md)\n',
  });
  await here.fix();
  expect(here.read('docs/adr/README.md')).toBe('- [Tea](0001-tea.md)\n');
});

test('a new record does not take after an ignored one', async () => {
  const sack = (number) => [
    `docs/adr/000${number}-sack.md`,
    adr(number, 'Sack', '\n## Severance\n\nNone.\n'),
  ];
  const here = repository('*sack*', Object.fromEntries([1, 2, 3].map(sack)));
  expect(here.read((await here.create('adr', 'Jam')).path)).not.toContain('Severance');
});

test('an ignored record is not listed under a tracked one', async () => {
  const here = repository('*sack*');
  const todo = await here.create('ui-todo', 'Staff');
  await here.create('ui-plan', 'Sack Bob', { todo: todo.id });
  expect(here.read(todo.path)).not.toMatch(/sack/i);
});

test('records behind a symbolic link are as private as their real folder', async () => {
  const here = repository('mine/', {
    'mine/0001-sack-bob.md': adr(1, 'Sack Bob'),
    'README.md': view('list adr'),
  });
  mkdirSync(here.path('docs'));
  symlinkSync('../mine', here.path('docs/adr'));
  await here.fix();
  expect([here.titles('adr'), here.read('README.md')]).toEqual([
    ['Sack Bob'],
    expect.not.stringContaining('Bob'),
  ]);
});

test('a saved brief leaves ignored text out, although a printed one has it', async () => {
  const here = repository('');
  await here.create('initiative', 'Shop');
  const { path } = await here.create('log', 'Sack Bob');
  here.write({ '.gitignore': `${path}\n` });
  await docketry.saveBrief(here.open());
  expect(JSON.stringify(docketry.getBrief(here.open()))).toContain('Sack Bob');
  expect(Object.values(shared(here)).join()).not.toContain('Sack Bob');
});
