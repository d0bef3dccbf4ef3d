import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import * as docketry from '../../src/index.ts';
import { Checkout } from '../../src/workspace/checkout.ts';
import { folder } from '../support/folder.ts';

const empty = (paths) => Object.fromEntries(paths.split(' ').map((path) => [path, '']));
const walk = (root) => new Checkout(root).walk(() => true);
const byGit = (here, at = '.') =>
  here.git('-C', at, 'ls-files', '-z', '-co', '--exclude-standard').split('\0').filter(Boolean).sort();

test('what is ignored is what git ignores, from every place that it reads patterns', async () => {
  const personal = folder({ ignore: '*.mine\n' });
  const here = folder({
    '.gitignore':
      '# note\n*.log\n!keep.log\n/top\nout/\na/**/z\n**/gen\nb/*.md\nc/**\nfile[0-9].md\n\\#x\ntrail  \n!ok.mine\nCase\n',
    'd/.gitignore': '\ufeff!back.log\r\n/only\r\n',
    'e/.gitignore': '!out/\n',
    ...empty('x.log d/keep.log top d/top out d/out/f a/z a/m/n/z d/gen b/x.md b/c/x.md c/d/e file1.md'),
    ...empty('filex.md #x trail d/back.log d/only d/m/only e/out/f e/out/g.log e/out/out/h e/gen/i case'),
    ...empty('d/a.mine d/ok.mine d/local d/forced.log d/out/deep/forced d/... é/ü.log'),
  });
  here.git('init');
  here.git('config', 'core.excludesFile', personal.path('ignore'));
  here.write({ '.git/info/exclude': 'local\n' });
  here.git('add', '-f', 'd/forced.log', 'd/out/deep/forced');
  expect(walk(here.root)).toEqual(byGit(here));
  expect(walk(here.path('d'))).toEqual(byGit(here, 'd'));
  here.git('config', 'core.ignoreCase', 'true');
  await setImmediate();
  expect(walk(here.root)).toEqual(byGit(here));
});

test("a linked worktree obeys its clone's excludes, and the personal file needs no setting", () => {
  const personal = folder({ 'git/ignore': 'mine\n' });
  vi.stubEnv('XDG_CONFIG_HOME', personal.root);
  const here = folder({ a: '' });
  here.git('init');
  here.git('add', '.');
  here.git('commit', '-m', 'a');
  here.git('worktree', 'add', 'tree');
  here.write({ '.git/info/exclude': 'local\n', ...empty('tree/local tree/mine tree/b') });
  expect(walk(here.path('tree'))).toEqual(['a', 'b']);
  expect(walk(here.root)).toEqual(['a']);
});

test('a workspace that a repository ignores whole has only its own patterns', () => {
  const here = folder({ '.gitignore': '*\n', 'notes/.gitignore': 'b\n', ...empty('notes/a notes/b') });
  here.git('init');
  expect(walk(here.path('notes'))).toEqual(['.gitignore', 'a']);
});

test('a rename mends links in the files that git does not ignore, up to where the workspace ends', async () => {
  const here = folder({
    '.gitignore': 'private.md\n',
    'sub/docketry.yaml': 'version: 1\n',
    'clone/.git': '',
  });
  here.git('init');
  const link = `[x](/${(await here.create('adr', 'Tea')).path})\n`;
  const paths = ['.claude/a.md', 'vendor/a.md', 'private.md', 'sub/a.md', 'clone/a.md'];
  here.write(Object.fromEntries(paths.map((path) => [path, link])));
  await here.rename('adr:1', 'Jam');
  expect(paths.filter((path) => here.read(path).includes('jam'))).toEqual(['.claude/a.md', 'vendor/a.md']);
});

test("git's variables from a hook do not hide another branch's number", async () => {
  const here = folder({ 'sub/docketry.yaml': 'version: 1\n', 'sub/docs/adr/0001-a.md': '# 1. A\n' });
  here.git('init');
  here.git('add', '.');
  here.git('commit', '-m', 'a');
  here.git('worktree', 'add', 'tree');
  here.write({ 'sub/docs/adr/0002-b.md': '# 2. B\n' });
  here.git('add', 'sub');
  here.git('commit', '-m', 'b');
  vi.stubEnv('GIT_DIR', here.path('.git/worktrees/tree'));
  vi.stubEnv('GIT_INDEX_FILE', here.path('.git/worktrees/tree/index'));
  const workspace = docketry.openWorkspace({ root: here.path('tree/sub') });
  expect((await docketry.createRecord(workspace, 'adr', { title: 'C' })).record.id).toBe('0003');
});
