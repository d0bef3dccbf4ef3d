import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import { groupBy } from '../util/value.ts';
import { entryStorage } from './entry/entry-storage.ts';
import { fileStorage } from './file/file-storage.ts';
import { folderStorage } from './folder/folder-storage.ts';
import type { StoredRecord } from './record.ts';
import type { Storage } from './storage.ts';

export function storageOf(kind: Kind): Storage {
  return kind.entries ? entryStorage : kind.folder ? folderStorage : fileStorage;
}

/** Each record as it now is, with its final line and id. */
export function confirmAll(
  draft: Draft,
  records: readonly StoredRecord[],
): Map<StoredRecord, StoredRecord | undefined> {
  return new Map(
    [...groupBy(records, ({ kind }) => kind)].flatMap(([kind, group]) => {
      const current = storageOf(kind).confirm(draft, group);
      return group.map((record, index) => [record, current[index]] as const);
    }),
  );
}
