// A draft knows only files, so a folder is moved or removed as all the files in it.

import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { DocketryError, inFile } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { confine } from '../workspace/confine.ts';
import { readFolder } from '../workspace/disk.ts';
import { assertUndoable } from './apply.ts';
import type { FolderChange } from './change.ts';
import type { Draft } from './draft.ts';
import { modeOf } from './modes.ts';
import { ownerOf } from './owner.ts';

export interface FolderContents {
  files: string[];
  /** The folder itself and those in it, each after its parent. */
  folders: string[];
  /** Symbolic links, repositories and the like, which undo could not bring back. */
  others: string[];
}

/** Everything below a folder, as the draft has it. */
export function contentsOf(draft: Draft, folder: string): FolderContents {
  const files = new Set(draft.touched.filter((path) => path.startsWith(`${folder}/`)));
  const folders: string[] = [];
  const others: string[] = [];
  const enter = (inner: string): void => {
    folders.push(inner);
    for (const entry of inFile(inner, () => readFolder(confine(draft.workspace, inner)))) {
      const path = `${inner}/${entry.name}`;
      // A name that is not UTF-8 comes back garbled, and cannot be opened.
      const isMisnamed = entry.name.includes('\ufffd') && modeOf(draft.workspace, path) === undefined;
      if (entry.name === '.git' || isMisnamed || !(entry.isFile() || entry.isDirectory())) others.push(path);
      else if (entry.isFile()) files.add(path);
      else enter(path);
    }
  };
  enter(folder);
  return { files: [...files].filter((path) => draft.exists(path)).sort(), folders, others };
}

export function moveFolder(draft: Draft, from: string, to: string): void {
  const { files, folders } = take(draft, from);
  const isRespelled = from.normalize().toLowerCase() === to.normalize().toLowerCase();
  if (!isRespelled && contentsOf(draft, to).files.length)
    throw new DocketryError('duplicate', `The folder ${to} already exists`);
  for (const path of files) draft.move(path, to + path.slice(from.length), { unread: true });
  for (const path of folders) draft.moves.set(path, to + path.slice(from.length));
}

/** Gives the paths that are gone. */
export function removeFolder(draft: Draft, folder: string): string[] {
  const { files, folders } = take(draft, folder);
  const sizes = files.map((path) => {
    const size = statSync(confine(draft.workspace, path), { throwIfNoEntry: false })?.size ?? 0;
    if (size <= LIMITS.fileBytes) return size;
    throw new DocketryError(
      'limit',
      `${path} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB, so undo could not bring it back. Move or delete it by hand first`,
    );
  });
  assertUndoable(sizes.reduce((sum, size) => sum + size, 0));
  for (const path of files) draft.remove(path);
  return [...files, ...folders];
}

/** What becomes of the folders that the draft empties, so that each keeps its permissions, and an empty one is not lost. */
export function folderChanges({ workspace, emptied, moves }: Draft): FolderChange[] {
  return [...new Set(emptied)].flatMap((from) => {
    const [mode, path] = [modeOf(workspace, from), moves.get(from)];
    return mode === undefined || path === from
      ? []
      : { from, path, mode, owner: ownerOf(confine(workspace, from)) };
  });
}

function take(draft: Draft, folder: string): FolderContents {
  const contents = contentsOf(draft, folder);
  const isLinked =
    confine(draft.workspace, folder) !==
    join(confine(draft.workspace, posix.dirname(folder)), posix.basename(folder));
  const other = isLinked ? folder : contents.others[0];
  if (other)
    throw new DocketryError(
      'not-allowed',
      `${other} is a symbolic link, a repository or a special file, which undo could not bring back. Move it by hand first`,
    );
  draft.emptied.push(...contents.folders);
  return contents;
}
