// Text that moves stays as hard to read as it was, whether its file's permissions hid it or those of a folder above.

import { statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { ABSENT, tolerate } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Change, type FolderChange, isRename, movesText } from './change.ts';

export function modeOf({ root }: Workspace, path: string): number | undefined {
  const stats = tolerate([...ABSENT, 'EACCES'], () =>
    statSync(resolve(root, path), { throwIfNoEntry: false }),
  );
  return stats && stats.mode & 0o7777;
}

const usualMode = (): number => 0o666 & ~process.umask();

/** For a file's path, the permission bits of those who can get through the folders above it. */
function reachFinder(workspace: Workspace, folders: readonly FolderChange[]): (path: string) => number {
  const planned = new Map(folders.map(({ path, mode }) => [path, mode]));
  const known = new Map<string, number>();
  const reachOf = (path: string): number => {
    const folder = posix.dirname(path);
    // Windows has no such bits.
    if (folder === '.' || folder === path || process.platform === 'win32') return 0o777;
    let reach = known.get(folder);
    if (reach === undefined) {
      const mode = (modeOf(workspace, folder) ?? 0o777) & (planned.get(folder) ?? 0o777);
      reach = reachOf(folder) & (0o700 | (mode & 0o010 ? 0o070 : 0) | (mode & 0o001 ? 0o007 : 0));
      known.set(folder, reach);
    }
    return reach;
  };
  return reachOf;
}

/** The changes, with stricter permissions for each file that receives text which fewer people could read or write. */
export function withModesKept(
  workspace: Workspace,
  changes: readonly Change[],
  folders: readonly FolderChange[],
): Change[] {
  const reachOf = reachFinder(workspace, folders);
  const sources = changes.filter(({ before }) => before);
  const usual = sources.length ? usualMode() : 0;
  // Few writes have files of more than one sort, so each sort is ruled out at once.
  const sorts = groupBy(sources, ({ path, from = path, mode = usual }) => (mode << 9) | reachOf(from));
  return changes.map((change) => {
    if (change.op === 'delete' || !(change.from || sources.length)) return change;
    const unreached = ~reachOf(change.path);
    let limit = change.from ? reachOf(change.from) | unreached : 0o777;
    const isWithin = (allowed: number, mode: number): boolean => !(mode & ~allowed & 0o066);
    if (isRename(change) && isWithin(limit, 0o777)) return change;
    const mode = change.mode ?? (change.from ? modeOf(workspace, change.from) : undefined) ?? usual;
    for (const [sort, some] of sorts) {
      const allowed = (sort >> 9) & (sort | unreached);
      if (!isWithin(allowed, mode & limit) && some.some((one) => one !== change && movesText(one, change)))
        limit &= allowed;
    }
    if (isWithin(limit, mode)) return change;
    const stricter = mode & (limit | 0o700);
    return change.op === 'create' ? { ...change, mode: stricter } : { ...change, mode, newMode: stricter };
  });
}

/** The permissions for a file that holds the text of all these changes. */
export function strictestMode(
  workspace: Workspace,
  changes: readonly Change[],
  folders: readonly FolderChange[],
): number {
  const reachOf = reachFinder(workspace, folders);
  const usual = usualMode();
  let strictest = 0o644;
  for (const { path, from = path, mode = usual, newMode = mode } of changes)
    strictest &= mode & newMode & reachOf(from) & reachOf(path);
  return strictest | 0o600;
}
