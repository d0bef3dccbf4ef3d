import fs from 'node:fs';
import { dirname } from 'node:path';
import { tolerate } from '../util/errors.ts';
import { ownerForNewIn, setFolderOwner } from './owner.ts';

/** Makes a folder and its parents, and returns those that were missing. */
export function makeFolder(folder: string): string[] {
  const parent = dirname(folder);
  if (parent === folder || fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const made = makeFolder(parent);
  // With `recursive` it is no error that another process has just made it.
  fs.mkdirSync(folder, { recursive: true });
  const owner = ownerForNewIn(parent);
  if (owner) setFolderOwner(folder, owner);
  return [...made, folder];
}

/** A file's name is part of its folder: a new, renamed or removed file is on disk only once that is flushed. */
export function flushFolders(folders: Iterable<string>): void {
  for (const folder of new Set(folders)) {
    // Windows and some file systems cannot flush a folder.
    tolerate(['EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM', 'EACCES', 'EBADF'], () => {
      const descriptor = fs.openSync(folder, 'r');
      try {
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }
}
