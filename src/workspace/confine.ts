import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ABSENT, DocketryError, tolerate } from '../util/errors.ts';
import { trustFolder } from './disk.ts';
import type { Workspace } from './workspace.ts';

/** Where a path really leads. The part that does not exist yet is kept as written. */
export function realPath(path: string): string {
  // Asking first is many times quicker than an exception for each folder that is not there yet.
  const real = existsSync(path)
    ? tolerate([...ABSENT, 'EACCES'], () => realpathSync.native(path))
    : undefined;
  return real ?? (dirname(path) === path ? path : join(realPath(dirname(path)), basename(path)));
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function workspacePath(workspace: Workspace, path: string): string {
  if (/^(?:\.?\w[\w-]*(?:\/(?!$)|$)){0,20}$/.test(path)) return path;
  return relative(workspace.root, resolve(workspace.root, path)).split(sep).join('/');
}

const realFolders = new WeakMap<Workspace, string[]>();

/** The real place of a workspace path. A cloned repository may not lead us out of itself, or into `.git`. */
export function confine(workspace: Workspace, path: string): string {
  const real = realPath(resolve(workspace.root, path));
  // A home folder may be a workspace, and no write may give it trust.
  const trust = /[/\\]trust[/\\]/i.test(real) && trustFolder();
  if (trust && isInside(realPath(trust).toLowerCase(), real.toLowerCase()))
    throw new DocketryError(
      'outside-workspace',
      `${path} is where trust is kept, and only docketry trust writes there`,
    );
  const bases = realFolders.get(workspace) ?? [workspace.root, ...workspace.allowed].map(realPath);
  realFolders.set(workspace, bases);
  for (const base of bases) {
    const isBelow = real.startsWith(base + sep);
    if (!isBelow && !isInside(base, real)) continue;
    if (
      !/(^|[/\\])(\.git[. ]*|git~1)($|[/\\:])/i.test(isBelow ? real.slice(base.length) : relative(base, real))
    )
      return real;
    throw new DocketryError('outside-workspace', `${path} is inside .git, where no record belongs`);
  }
  throw new DocketryError(
    'outside-workspace',
    `${path} leads to ${real}, outside the workspace ${workspace.root}. ` +
      'To use a folder elsewhere, name it with --allow DIR or DOCKETRY_ALLOW',
  );
}
