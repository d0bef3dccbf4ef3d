import fs from 'node:fs';
import { dirname } from 'node:path';
import { tolerate } from '../util/errors.ts';
import { ownerForNewIn, setFolderOwner } from './owner.ts';

/** Makes a folder and its parents, and returns those that were missing. */
export function makeFolder(folder: string): string[] {
  const parent = dirname(folder);
  if (parent === folder || fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const made = makeFolder(parent);
  // `recursive` prevents an error if another process has just made the folder.
  fs.mkdirSync(folder, { recursive: true });
  const owner = ownerForNewIn(parent);
  if (owner) setFolderOwner(folder, owner);
  return [...made, folder];
}

/** Creating, renaming or removing a file survives a power cut only once its folder has been flushed. */
export function flushFolders(folders: Iterable<string>): void {
  for (const folder of new Set(folders)) flushFile(folder);
}

export function flushFile(path: string): void {
  // Windows and some file systems cannot flush a folder.
  tolerate(['EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM', 'EACCES', 'EBADF'], () => {
    const descriptor = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}
