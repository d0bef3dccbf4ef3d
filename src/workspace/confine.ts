import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ABSENT, DocketryError, tolerate } from '../errors.ts';
import type { Workspace } from './workspace.ts';

/** Where a path really leads. The part that does not exist yet is kept as written. */
export function realPath(path: string): string {
  const real = tolerate([...ABSENT, 'EACCES', 'ELOOP', 'ENAMETOOLONG'], () => realpathSync.native(path));
  return real ?? (dirname(path) === path ? path : join(realPath(dirname(path)), basename(path)));
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function workspacePath(workspace: Workspace, path: string): string {
  return relative(workspace.root, resolve(workspace.root, path)).split(sep).join('/');
}

/** The real place of a workspace path. A cloned repository may not lead us out of itself, or into `.git`. */
export function confine(workspace: Workspace, path: string): string {
  const real = realPath(resolve(workspace.root, path));
  for (const folder of [workspace.root, ...workspace.allowed]) {
    const base = realPath(folder);
    if (!isInside(base, real)) continue;
    if (!/(^|[/\\])(\.git[. ]*|git~1)($|[/\\:])/i.test(relative(base, real))) return real;
    throw new DocketryError('outside-workspace', `${path} is inside .git, where no record belongs`);
  }
  throw new DocketryError(
    'outside-workspace',
    `${path} leads to ${real}, outside the workspace ${workspace.root}. ` +
      'To use a folder elsewhere, name it with --allow DIR or DOCKETRY_ALLOW',
  );
}
