import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { attempt } from '../util/errors.ts';
import { realPath } from './confine.ts';
import { findUpward, isFolder, readFileText } from './disk.ts';

export interface GitFolders {
  /** What belongs to this worktree alone. In the main worktree it is the same as `shared`. */
  own: string;
  /** What all the worktrees of the clone have in common. */
  shared: string;
  /** The path from the top of the worktree to the workspace, with `/`. */
  prefix: string;
}

/** Where git keeps its files for a workspace. It is found without running git, which would slow every command. */
export function findGitFolders(root: string): GitFolders | undefined {
  const real = realPath(root);
  const top = findUpward(real, (folder) => existsSync(join(folder, '.git')));
  if (!top) return undefined;
  const marker = join(top, '.git');
  const own = isFolder(marker) ? marker : followPointer(marker, top, /^gitdir: (.+)/);
  if (!own || !existsSync(join(own, 'HEAD'))) return undefined;
  const shared = followPointer(join(own, 'commondir'), own, /^(.+)/) ?? own;
  return { own, shared, prefix: relative(top, real).split(sep).join('/') };
}

function followPointer(file: string, base: string, pattern: RegExp): string | undefined {
  const text = attempt(() => readFileText(file));
  const target = typeof text === 'string' ? pattern.exec(text)?.[1] : undefined;
  return target && resolve(base, target);
}
