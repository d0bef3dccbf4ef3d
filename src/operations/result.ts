import type { WriteResult } from '../changes/commit.ts';
import type { Draft } from '../changes/draft.ts';
import { followLinks } from '../links/follow.ts';
import { collectionOf } from '../records/collection.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../records/record.ts';
import { refresh } from '../records/refs.ts';

export interface RecordResult extends WriteResult {
  record: DocketRecord;
}

export interface RecordsResult extends WriteResult {
  records: DocketRecord[];
}

/** Ends an operation: links follow what has moved, and the records are given with their final lines and ids. */
export function settle(draft: Draft, records: readonly StoredRecord[]): StoredRecord[] {
  followLinks(draft);
  for (const kind of new Set(records.map((record) => record.kind))) {
    if (kind.entries) collectionOf(draft, kind).records();
  }
  return records.map((record) => (draft.kept.includes(record.path) ? record : refresh(draft, record)));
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
