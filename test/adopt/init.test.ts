import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';
import { CLI, cli, ENTER, json, terminal } from '../support/processes.ts';
import { plain } from './support.ts';

const decision = (title, more = '') =>
  `# ${title}\n\n## Status\n\nAccepted\n${more}\n## Context\n\n## Decision\n`;
const init = (here) => docketry.initWorkspace(here.open());
const refs = (here) => here.list('adr').map(({ id, ref }) => ref ?? `adr:${id}`);

const MONOREPO = {
  'handbook/choices/0001-tea.md': decision('Tea'),
  'handbook/choices/0002-jam.md': decision('Jam'),
  'handbook/choices/0002-jam.fr.md': decision('Confiture'),
  'services/billing/docs/adr/ADR-001-cash.md': decision('Cash'),
  'services/billing/docs/adr/ADR-002-cards.md': decision('Cards', '\nSupersedes ADR-001\n'),
  'build/adr/0001-copy.md': decision('Copy'),
  '.gitignore': '/build\n',
};

test('init finds logs in any folder, and each has its own numbers and refs', async () => {
  const here = folder(MONOREPO);
  expect((await init(here)).found).toEqual([
    { kind: 'adr', dir: 'handbook/choices', records: 2 },
    { kind: 'adr', dir: 'services/billing/docs/adr', records: 2 },
  ]);
  expect(refs(here)).toEqual(['adr:0001', 'adr:0002', 'adr:billing/001', 'adr:billing/002']);
  expect([here.show('adr:1').title, here.show('adr:billing/1').title]).toEqual(['Tea', 'Cash']);
  expect(here.links('adr:billing/2')).toEqual(['supersedes adr:billing/001']);
  expect(here.check()).toEqual([]);

  const made = await here.create('adr', 'Coins', { dir: 'billing', supersedes: '2' });
  expect([made.path, made.ref]).toEqual(['services/billing/docs/adr/ADR-003-coins.md', 'adr:billing/003']);
  expect([here.show('adr:2').state, here.show('adr:billing/2').state]).toEqual(['accepted', 'superseded']);
  expect((await here.create('adr', 'Milk')).path).toBe('handbook/choices/0003-milk.md');
  expect((await init(here)).changes).toEqual([]);
});

test('subfolders are logs of their own only where their numbers restart', async () => {
  const names = ['0001-tea', '0002-jam', 'web/0001-milk', 'old/0003-oil'];
  const here = folder(Object.fromEntries(names.map((name) => [`decisions/${name}.md`, decision(name)])));
  await init(here);
  expect(refs(here)).toEqual(['adr:0001', 'adr:0002', 'adr:0003', 'adr:web/0001']);
});

test.each([
  'kinds:\n  adr: { dir: docs/adr } # ours\n',
  'kinds:\n  adr:\n    dir:\n      - docs/adr # ours\n',
  'kinds:\n  adr: { dir: [docs/adr] } # ours\n',
  'kinds:\n  adr: {} # ours\n',
  'kinds:\n  adr: # ours\n',
  'kinds:\n  adr:\n    rules: { emoji: warning } # ours\n',
])('a later init adds a new log to %j', async (settings) => {
  const here = folder({
    'docketry.yaml': `version: 1\n${settings}`,
    'docs/adr/0001-tea.md': decision('Tea'),
    'shop/adr/0001-jam.md': decision('Jam'),
  });
  await init(here);
  expect(refs(here)).toEqual(['adr:0001', 'adr:shop/0001']);
  expect(here.read('docketry.yaml')).toContain(' # ours\n');
});

test('candidates are the other folders of records, and no generator is listed', async () => {
  const here = folder({
    ...plain(
      'rfcs/0001-a.md',
      'rfcs/0002-b.md',
      'rfcs/README.md',
      'ops/minutes/2020/2020-01-02.md',
      'ops/minutes/2020/2020-01-09.md',
      'ops/minutes/2021/2021-01-02.md',
    ),
    ...plain(
      '.agents/skills/tea/SKILL.md',
      'node_modules/x/rfcs/0001-a.md',
      'node_modules/x/rfcs/0002-b.md',
      'site/posts/a.md',
      'site/posts/b.md',
    ),
    'site/.gitignore': 'posts/\n',
    'docs/install.md': '# Install\n',
    'docs/usage.md': '# Usage\n',
    'docs/faq.md': '# FAQ\n',
    '.docketry/templates/widget/kind.yaml': 'description: A widget\nfiles:\n  - { path: widget.txt }\n',
  });
  const { found, candidates } = await init(here);
  expect([found, here.read('docketry.yaml')]).toEqual([[], 'version: 1\n']);
  expect(candidates).toEqual([
    { dir: 'ops/minutes', files: 3 },
    { dir: 'rfcs', files: 2 },
    { dir: '.agents/skills', files: 1 },
  ]);
  await docketry.adopt(here.open(), 'rfcs');
  expect((await init(here)).candidates.map(({ dir }) => dir)).toEqual(['ops/minutes', '.agents/skills']);
});

test('an empty list points to init, which names the folder for adopt', async () => {
  const here = folder(plain('our rfcs/0001-a.md', 'our rfcs/0002-b.md'));
  expect((await cli(here, ['list'])).stderr).toContain('docketry init');
  expect((await cli(here, ['init'])).stdout).toContain("docketry adopt 'our rfcs'");
  expect(await json(here, ['adopt', 'our rfcs', '--name', 'rfc'])).toMatchObject({
    ok: true,
    kind: 'rfc',
    count: 2,
    skipped: [],
  });
  expect((await json(here, ['new', 'rfc', 'Oil', '--number', '40'])).record.path).toBe(
    'our rfcs/0040-oil.md',
  );
});

test('in a terminal, init offers to adopt', async () => {
  const here = folder(plain('rfcs/0001-a.md', 'rfcs/0002-b.md'));
  const session = terminal([CLI, 'init'], { cwd: here.root });
  await session.answer('Adopt which', ` ${ENTER}`);
  await session.exit;
  expect(here.titles('rfc')).toEqual(['Note a', 'Note b']);
});

test('a ref in front matter may name another log, and the first log answers to its name', async () => {
  const file = (title, ref) => `---\nstatus: accepted\ndepends_on: [${ref}]\n---\n# ${title}\n`;
  const here = folder({
    'shop/adr/ADR-001-a.md': file('A', ''),
    'shop/adr/ADR-002-b.md': file('B', 'till/ADR-001'),
    'till/adr/ADR-001-c.md': file('C', ''),
    'till/adr/ADR-002-d.md': file('D', 'shop/ADR-001'),
  });
  await init(here);
  const needs = (ref) => here.show(ref).links.out.map((link) => link.ref);
  expect([needs('adr:shop/2'), needs('adr:till/2')]).toEqual([['adr:till/001'], ['adr:001']]);
  expect((await here.create('adr', 'E', { dir: 'shop' })).path).toBe('shop/adr/ADR-003-e.md');
});
