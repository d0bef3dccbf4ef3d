// A draft knows only files, so a folder is moved or removed as all the files in it.

import { join, posix } from 'node:path';
import { DocketryError, inFile } from '../util/errors.ts';
import { confine } from '../workspace/confine.ts';
import { readFolder } from '../workspace/disk.ts';
import type { Draft } from './draft.ts';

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
      if (entry.name === '.git' || !(entry.isFile() || entry.isDirectory())) others.push(path);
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
  for (const path of files) draft.move(path, to + path.slice(from.length));
  for (const path of folders) draft.moves.set(path, to + path.slice(from.length));
}

/** Gives the paths that are gone. */
export function removeFolder(draft: Draft, folder: string): string[] {
  const { files, folders } = take(draft, folder);
  for (const path of files) draft.remove(path);
  return [...files, ...folders];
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
