import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { attempt } from '../util/errors.ts';
import { readFileText } from './disk.ts';
import { findGitFolders } from './git-folders.ts';
import type { Workspace } from './workspace.ts';

/** Whether `git worktree add` made this folder. A submodule also has a `.git` file, but no `commondir`. */
export function isLinkedWorktree(folder: string): boolean {
  const text = attempt(() => readFileText(join(folder, '.git')));
  const gitFolder = typeof text === 'string' ? /^gitdir: (.+)/.exec(text)?.[1] : undefined;
  if (!gitFolder) return false;
  const path = resolve(folder, gitFolder);
  // Once the clone has been moved, or mounted elsewhere, only the name can tell.
  return existsSync(path) ? existsSync(join(path, 'commondir')) : /[\\/]worktrees[\\/][^\\/]+$/.test(path);
}

const names = new WeakMap<Workspace, string>();

/** The name of the workspace's folder. A linked worktree is named for its task, so there it is the clone's name. */
export function projectName(workspace: Workspace): string {
  const name = names.get(workspace) ?? cloneName(workspace.root) ?? basename(workspace.root);
  names.set(workspace, name);
  return name;
}

function cloneName(root: string): string | undefined {
  const git = existsSync(join(root, '.git')) ? findGitFolders(root) : undefined;
  if (!git || git.own === git.shared) return undefined;
  // The shared folder is `shop/.git`, or for a bare clone `shop.git` or `shop/.bare`.
  const name = basename(git.shared);
  return name.startsWith('.') ? basename(dirname(git.shared)) : name.replace(/\.git$/, '');
}
