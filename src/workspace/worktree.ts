import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { attempt } from '../util/errors.ts';
import { readFileText } from './disk.ts';

/** Whether `git worktree add` made this folder. A submodule also has a `.git` file, but no `commondir`. */
export function isLinkedWorktree(folder: string): boolean {
  const text = attempt(() => readFileText(join(folder, '.git')));
  const gitFolder = typeof text === 'string' ? /^gitdir: (.+)/.exec(text)?.[1] : undefined;
  if (!gitFolder) return false;
  const path = resolve(folder, gitFolder);
  // Once the clone has been moved, or mounted elsewhere, only the name can tell.
  return existsSync(path) ? existsSync(join(path, 'commondir')) : /[\\/]worktrees[\\/][^\\/]+$/.test(path);
}
