// What the clone knows of other branches and worktrees. Nothing here fetches, and no git is no error.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { findUpward } from '../workspace/disk.ts';

export function git(root: string, args: string[], input?: string): Buffer | undefined {
  if (!findUpward(root, (folder) => existsSync(join(folder, '.git')))) return undefined;
  const env = {
    ...process.env,
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: 'none',
    GIT_TERMINAL_PROMPT: '0',
  };
  // Windows looks for a program in the working folder first, where a cloned repository could have put one.
  const result = spawnSync(
    'git',
    ['-C', root, '-c', 'core.quotePath=false', '-c', 'log.showSignature=false', ...args],
    { cwd: dirname(process.execPath), env, input, maxBuffer: 2 ** 29, timeout: 20_000, windowsHide: true },
  );
  return result.status === 0 ? result.stdout : undefined;
}

const linesOf = (output: Buffer | undefined): string[] =>
  output?.toString().split('\n').filter(Boolean) ?? [];

/** The workspace's own folder in each of the clone's other worktrees. */
export function otherWorktrees(root: string): string[] {
  const folders = linesOf(git(root, ['worktree', 'list', '--porcelain'])).flatMap(
    (line) => /^worktree (.+)/.exec(line)?.[1] ?? [],
  );
  if (folders.length < 2) return [];
  const [prefix = ''] = linesOf(git(root, ['rev-parse', '--show-prefix']));
  return folders.map((folder) => resolve(folder, prefix)).filter((folder) => folder !== root);
}

/** The ids of the distinct objects that workspace paths name at the tips of all branches. */
export function objectsOnBranches(root: string, paths: readonly string[]): string[] {
  const tips = new Set(
    linesOf(git(root, ['for-each-ref', '--format=%(objectname)', 'refs/heads', 'refs/remotes'])),
  );
  if (!tips.size || paths.some((path) => path.includes('\n'))) return [];
  const found = git(
    root,
    ['cat-file', '--batch-check=%(objectname)'],
    [...tips].flatMap((tip) => paths.map((path) => `${tip}:./${path}\n`)).join(''),
  );
  return [...new Set(linesOf(found).filter((line) => /^[\da-f]+$/.test(line)))];
}

export function readObjects(root: string, ids: string[]): { type: string; content: Buffer }[] {
  const output = ids.length ? git(root, ['cat-file', '--batch'], `${ids.join('\n')}\n`) : undefined;
  const objects = [];
  for (let at = 0; output && at < output.length; ) {
    const start = output.indexOf('\n', at) + 1;
    const [, type = '', size] = output.toString('latin1', at, start - 1).split(' ');
    objects.push({ type, content: output.subarray(start, start + Number(size ?? 0)) });
    at = size ? start + Number(size) + 1 : start;
  }
  return objects;
}

/** The files below `dir` on any branch. One git process reads a whole level, however many branches there are. */
export function filesOnBranches(
  root: string,
  dir: string,
  mayEnter: (folders: string[]) => boolean,
): Set<string> {
  const files = new Set<string>();
  let level = objectsOnBranches(root, [dir]).map((id) => ({ id, folders: [] as string[] }));
  while (level.length) {
    const next = new Map<string, (typeof level)[number]>();
    readObjects(
      root,
      level.map(({ id }) => id),
    ).forEach(({ type, content }, index) => {
      const { id = '', folders = [] } = level[index] ?? {};
      // A tree is a run of "<mode> <name>\0<binary id>".
      for (let at = 0; type === 'tree' && at < content.length; ) {
        const [space, end] = [content.indexOf(' ', at), content.indexOf(0, at)];
        const path = [...folders, content.toString('utf8', space + 1, end)];
        const isFolder = content.toString('latin1', at, space) === '40000';
        at = end + 1 + id.length / 2;
        if (!isFolder) files.add(path.join('/'));
        else if (mayEnter(path)) {
          const child = content.toString('hex', end + 1, at);
          next.set(`${child} ${path.join('/')}`, { id: child, folders: path });
        }
      }
    });
    level = [...next.values()];
  }
  return files;
}
