import type { WriteResult } from '../changes/commit.ts';
import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import { followLinks } from '../links/follow.ts';
import { refresh } from '../query/find-record.ts';
import { collectionOf } from '../storage/collection.ts';
import { readEntries } from '../storage/entry/read-entries.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../storage/record.ts';
import { groupBy } from '../util/value.ts';

export interface RecordResult extends WriteResult {
  record: DocketRecord;
}

export interface RecordsResult extends WriteResult {
  records: DocketRecord[];
}

/** Ends an operation: links follow what has moved, and the records are given with their final lines and ids. */
export function settle(draft: Draft, records: readonly StoredRecord[]): StoredRecord[] {
  followLinks(draft);
  const confirmed = new Map<string, StoredRecord>();
  for (const [kind, entries] of groupBy(
    records.filter(({ entry }) => entry),
    (record) => record.kind,
  )) {
    // Entries with no id of their own are numbered among their twins, which takes all of them.
    if (!kind.id) collectionOf(draft, kind).records();
    else for (const record of readAgain(draft, kind, entries)) confirmed.set(record.text, record);
  }
  return records.map(
    (record) =>
      (record.entry && confirmed.get(record.text)) ||
      (draft.kept.includes(record.path) ? record : refresh(draft, record)),
  );
}

export function settleOne(draft: Draft, record: StoredRecord): { record: DocketRecord } {
  return { record: toRecord(settle(draft, [record])[0] ?? record) };
}

/** Records in a line of history. */
export function named(records: readonly StoredRecord[]): string {
  const refs = records
    .slice(0, 3)
    .map((record) => (record.entry ? `${refOf(record)} "${record.title}"` : refOf(record)));
  return refs.join(', ') + (records.length > 3 ? ` and ${records.length - 3} more` : '');
}

/** Finds entries in their files without reading the thousands around them. */
function readAgain(draft: Draft, kind: Kind, entries: readonly StoredRecord[]): StoredRecord[] {
  const [texts, lengths] = [
    new Set(entries.map(({ text }) => text)),
    new Set(entries.map(({ text }) => text.length)),
  ];
  const files = new Map(entries.map(({ path, file }) => [path, file]));
  return [...files.values()].flatMap((file) =>
    readEntries(kind, file, draft.read(file.path) ?? '', () => {}, {
      isWanted: (block) => lengths.has(block.length) && texts.has(block),
    }),
  );
}
