import type { Kind } from '../kinds/kind.ts';
import { entryStorage } from './entry/entry-storage.ts';
import { fileStorage } from './file/file-storage.ts';
import { folderStorage } from './folder/folder-storage.ts';
import type { Storage } from './storage.ts';

export function storageOf(kind: Kind): Storage {
  return kind.entries ? entryStorage : kind.folder ? folderStorage : fileStorage;
}
