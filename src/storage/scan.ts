import type { Dirent } from 'node:fs';
import type { Kind } from '../kinds/kind.ts';
import { attempt, DocketryError, type Warning } from '../util/errors.ts';
import { endsWorkspace, isAskedFor, nestedWorkspaceOf } from '../workspace/checkout.ts';
import { confine } from '../workspace/confine.ts';
import { isFolder, readFolder } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Whether a folder is at or below one that the kind keeps files in. The workspace's root belongs to no kind. */
export function isKindFolder(kind: Kind, trail: readonly string[]): boolean {
  return kind.places.some(
    ({ pattern: { fixedFolders } }) =>
      (kind.dir !== '' || fixedFolders.length > 0) &&
      fixedFolders.every((folder, depth) => trail[depth] === folder),
  );
}

/** Whether a folder may have a record in it, or a file that should have been one. */
export function mayEnter(kind: Kind, trail: readonly string[]): boolean {
  return kind.places.some(({ pattern }) => pattern.mayEnter(trail)) || isKindFolder(kind, trail);
}

/** Node lists a name that is not UTF-8 with U+FFFD in it, and then cannot open the file by that name. */
export const isMisnamed = (path: string): boolean => path.includes('\ufffd');
export const MISNAMED = 'Its name is not UTF-8. Rename it';

export interface Scan {
  /** Every file in the folders where a record could be. They are matched to path patterns later, when needed. */
  paths: string[];
  /** Why a file must not be opened, even if it has a record's name. */
  unreadable: Map<string, string>;
  warnings: Warning[];
}

/** Lists a kind's files, entering only the folders where one could be. `watch` is told of each folder and link beforehand. */
export function scan(workspace: Workspace, kind: Kind, watch?: (path: string) => void): Scan {
  const result: Scan = { paths: [], unreadable: new Map(), warnings: [] };

  if (kind.isGenerator) return result;
  const namesHidden = kind.places.some(({ pattern }) => /(^|\/)\./.test(pattern.source));
  const entered = new Set<string>();
  const linked: [string, string[]][] = [];

  const enter = (folder: string, trail: string[]): void => {
    watch?.(folder);
    const entries = attempt(() => {
      const real = confine(workspace, folder);
      if (isMisnamed(folder) && !isFolder(real)) throw new DocketryError('unreadable', MISNAMED);
      if (entered.has(real)) return [];
      entered.add(real);
      return readFolder(real);
    });
    if (entries instanceof DocketryError) {
      // Warn only if the folder could hold records. One that is searched only for stray files may well be private.
      if (!trail.length || kind.places.some(({ pattern }) => pattern.mayEnter(trail)))
        result.warnings.push({ path: folder || '.', message: entries.message });
      return;
    }
    if (trail.length && entries.some(endsWorkspace) && !isAskedFor(workspace, folder)) return;
    const prefix = folder && `${folder}/`;
    entries.forEach((entry) => {
      const { name } = entry;
      if ((name[0] === '.' && !namesHidden) || name === 'node_modules') return;
      if (entry.isFile()) result.paths.push(prefix + name);
      else visitOther(prefix + name, [...trail, name], entry);
    });
  };

  const visitOther = (path: string, trail: string[], entry: Dirent): void => {
    const isLink = entry.isSymbolicLink();
    if (isLink) watch?.(path);
    if (entry.isDirectory() || (isLink && isFolder(`${workspace.root}/${path}`))) {
      if (!(isLink ? kind.places.some(({ pattern }) => pattern.mayEnter(trail)) : mayEnter(kind, trail)))
        return;
      // Follow symbolic links last, so that a folder which is reached both ways is listed under its real name.
      if (isLink) linked.push([path, trail]);
      else enter(path, trail);
      return;
    }
    result.paths.push(path);
    result.unreadable.set(path, `It is ${isLink ? 'a symbolic link' : 'not a regular file'}`);
  };

  for (const dir of [kind.dir, ...kind.otherDirs]) {
    watch?.(dir);
    if (isFolder(`${workspace.root}/${dir}`) && !(dir && nestedWorkspaceOf(workspace, `${dir}/`)))
      enter(dir, []);
  }
  for (const [path, trail] of linked) enter(path, trail);
  return result;
}
