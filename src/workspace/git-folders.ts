import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { attempt } from '../util/errors.ts';
import { isInside, realPath } from './confine.ts';
import { findUpward, isFolder, readFileText } from './disk.ts';
import type { Workspace } from './workspace.ts';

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

/** Whether `git worktree add` made this folder. A submodule also has a `.git` file, but no `commondir`. */
export function isLinkedWorktree(folder: string): boolean {
  const text = attempt(() => readFileText(join(folder, '.git')));
  const gitFolder = typeof text === 'string' ? /^gitdir: (.+)/.exec(text)?.[1] : undefined;
  if (!gitFolder) return false;
  const path = resolve(folder, gitFolder);
  // Once the clone has been moved, or mounted elsewhere, only the name can tell.
  return existsSync(path) ? existsSync(join(path, 'commondir')) : /[\\/]worktrees[\\/][^\\/]+$/.test(path);
}

/** What a folder has in common with the same folder of each worktree of its clone, and with no other folder. */
export function cloneIdentity(root: string): string {
  const real = realPath(root);
  const git = findGitFolders(real);
  if (!git) return real;
  const marker = resolve(real, relative(git.prefix, ''), '.git');
  // Any folder can point at a clone, as one from an archive might. A clone points back only at its own worktrees.
  const pointer = followPointer(join(git.own, 'gitdir'), git.own, /^(.+)/);
  const isOwn =
    git.own === git.shared
      ? realPath(git.own) === marker
      : isInside(realPath(git.shared), realPath(git.own)) && pointer && realPath(pointer) === marker;
  return isOwn ? join(realPath(git.shared), git.prefix) : real;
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
