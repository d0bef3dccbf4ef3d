import { expect, test, vi } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const view = (query) => `<!-- docketry:${query} -->\n<!-- docketry:end-list -->\n`;
const adr = (number, title) => `# ${number}. ${title}\n\n## Status\n\nAccepted\n`;

function commitAll(here) {
  here.git('init');
  here.git('add', '.');
  here.git('commit', '-m', 'All');
}

function leaveOut(here, ...paths) {
  commitAll(here);
  here.git('sparse-checkout', 'set', '--no-cone', '/*', ...paths.map((path) => `!/${path}`));
}

test('what a sparse checkout leaves out is not made anew, started elsewhere or dropped from a view', async () => {
  const here = folder({ 'docs/decisions/0001-tea.md': adr(1, 'Tea'), 'README.md': view('list adr') });
  await here.create('action', 'Call Ann', { context: 'phone' });
  await here.fix();
  commitAll(here);
  here.git('sparse-checkout', 'set', '--cone', '--sparse-index', 'src');
  const before = here.snapshot();
  for (const write of [
    () => here.create('action', 'Call Bo', { context: 'phone' }),
    () => here.create('adr', 'Jam'),
    () => docketry.writeReport(here.open()),
  ])
    await expect(write()).rejects.toThrow(/^docs\/.* sparse checkout leaves it out/);
  await here.fix();
  expect((await docketry.updateManagedFiles(here.open())).notices.join()).toContain('sparse checkout');
  expect(here.snapshot()).toEqual(before);
  expect(here.warnings('adr')).toMatchObject([{ path: 'docs/decisions/0001-tea.md' }]);
  expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
  await here.create('task', 'Elsewhere');
});

test('one list that is left out is not made anew beside the others', async () => {
  const here = folder();
  const { path } = await here.create('action', 'Call Ann', { context: 'phone' });
  await here.create('action', 'Sweep', { context: 'home' });
  leaveOut(here, path);
  await expect(here.create('action', 'Call Bo', { context: 'phone' })).rejects.toThrow('sparse checkout');
  await expect(here.set('Sweep', { context: 'phone' })).rejects.toThrow('sparse checkout');
  await here.create('action', 'Dust', { context: 'home' });
  vi.stubEnv('PATH', here.root);
  await expect(here.create('action', 'Call Bo', { context: 'phone' })).rejects.toThrow('git cannot say');
});

test('a record that is left out keeps its number and its row, and its links are named', async () => {
  const index = '- [Tea](0001-tea.md)\n- [Jam](0002-jam.md)\n';
  const here = folder({
    'docs/adr/0001-tea.md': adr(1, 'Tea'),
    'docs/adr/0002-jam.md': `${adr(2, 'Jam')}\nSee [1](0001-tea.md).\n`,
    'docs/adr/README.md': index,
  });
  leaveOut(here, 'docs/adr/0002-jam.md');
  here.git('update-ref', '-d', 'HEAD');
  await here.fix();
  expect(here.read('docs/adr/README.md')).toBe(index);
  expect((await here.create('adr', 'Oat')).id).toBe('0003');
  const { notices } = await docketry.renameRecord(here.open(), 'adr:1', { title: 'Rye' });
  expect(notices.join()).toContain('Links in docs/adr/0002-jam.md were not updated');
});

test('a ref to a record that is left out is no error', async () => {
  const here = folder();
  const { path } = await here.project('Gate');
  await here.create('action', 'Call Ann', { context: 'phone', project: 'gate' });
  leaveOut(here, path);
  expect(here.check()).toMatchObject([{ path, severity: 'warning' }]);
});

test('a write is refused if its index, or a part of its folder, is left out', async () => {
  const here = folder({
    'docs/adr/0001-tea.md': adr(1, 'Tea'),
    'docs/adr/README.md': '- [Tea](0001-tea.md)\n',
    '.kiro/specs/bell/requirements.md': '# Requirements\n',
    '.kiro/specs/bell/art/bell.svg': '',
  });
  leaveOut(here, 'docs/adr/README.md', '.kiro/specs/bell/art');
  for (const write of [
    () => here.create('adr', 'Jam'),
    () => here.rename('adr:1', 'Jam'),
    () => here.rename('kiro:bell', 'chime'),
    () => here.remove('kiro:bell'),
  ])
    await expect(write()).rejects.toThrow('sparse checkout');
});

test('a nested workspace or repository is neither read nor written', async () => {
  const here = folder({
    'docs/adr/0001-tea.md': adr(1, 'Tea'),
    'docs/adr/README.md': '- [Tea](0001-tea.md)\n',
    'docs/adr/theirs/docketry.yaml': 'version: 1\n',
    'docs/adr/theirs/0002-jam.md': adr(2, 'Jam'),
    'docs/adr/clone/.git': '',
    'docs/adr/clone/0003-oat.md': adr(3, 'Oat'),
    'sub/docketry.yaml': 'version: 1\n',
    'sub/README.md': view('list adr'),
  });
  const before = here.snapshot();
  expect(docketry.listGaps(here.open(), '.').gaps).toEqual([]);
  await docketry.updateManagedFiles(here.open());
  await expect(docketry.writeReport(here.open(), { out: 'sub/a.html' })).rejects.toThrow(
    'workspace of its own',
  );
  expect([here.titles(), here.check(), here.snapshot()]).toEqual([['Tea'], [], before]);
});

test("a kind's usual folder in a nested workspace is used only if the settings name it", async () => {
  const here = folder({ 'docs/docketry.yaml': 'version: 1\n', 'docs/adr/0001-tea.md': adr(1, 'Tea') });
  expect(here.titles()).toEqual([]);
  await expect(here.create('adr', 'Jam')).rejects.toThrow('workspace of its own');
  here.write({ 'docketry.yaml': 'version: 1\nkinds:\n  adr: { dir: docs/adr }\n' });
  await here.create('adr', 'Jam');
  expect(here.titles()).toEqual(['Tea', 'Jam']);
});

test("a nested workspace's file is read if the settings name it, and does not move with a record's folder", async () => {
  const here = folder({
    'docketry.yaml': 'version: 1\nkinds:\n  checkbox: { files: [sub/jobs.md] }\n',
    'sub/docketry.yaml': 'version: 1\n',
    'sub/jobs.md': '- [ ] Gym\n',
    '.kiro/specs/bell/requirements.md': '# Requirements\n',
    '.kiro/specs/bell/demo/docketry.yaml': 'version: 1\n',
  });
  expect(here.titles('checkbox')).toEqual(['Gym']);
  await expect(here.rename('kiro:bell', 'chime')).rejects.toThrow('workspace of its own');
});

test('a banner that is written in a linked worktree names the project', async () => {
  const here = folder({ 'shop/a': '' });
  for (const args of ['init', 'add .', 'commit -m a', 'worktree add ../fix-login'])
    here.git('-C', 'shop', ...args.split(' '));
  const workspace = docketry.openWorkspace({ root: here.path('fix-login') });
  const { record } = await docketry.createRecord(workspace, 'ticket', { title: 'Login', prefix: 'AUTH' });
  expect(here.read(`fix-login/${record.path}`)).toContain('shop — TASK BACKLOG');
});
