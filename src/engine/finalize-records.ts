import type { WriteResult } from '../changes/commit.ts';
import { followLinks } from '../links/follow.ts';
import { partFollower } from '../links/standings.ts';
import { type DocketRecord, type StoredRecord, summaryOf, toRecord } from '../storage/record.ts';
import { confirmAll } from '../storage/storage-of.ts';
import { noteLostText } from './lost-text.ts';
import { warnOfOpenDependencies } from './open-dependencies.ts';
import type { Operation } from './operation.ts';
import { runEffects } from './rules/run-effects.ts';

export interface RecordResult extends WriteResult {
  record: DocketRecord;
}

export interface RecordsResult extends WriteResult {
  records: DocketRecord[];
}

/** Ends an operation: effects reach other records, links follow what has moved, and the records are given with their final lines and ids. */
export function finalizeRecords(operation: Operation, records: readonly StoredRecord[]): StoredRecord[] {
  const { draft } = operation;
  runEffects(operation);
  followLinks(draft);
  noteLostText(draft);
  warnOfOpenDependencies(operation);
  const confirmed = confirmAll(draft, records);
  return records.map((record) => confirmed.get(record) ?? record).map(partFollower(draft));
}

export function finalizeRecord(operation: Operation, record: StoredRecord): { record: DocketRecord } {
  return { record: toRecord(finalizeRecords(operation, [record])[0] ?? record) };
}

/** Records in a line of history. */
export function named(records: readonly StoredRecord[]): string {
  const refs = records.slice(0, 3).map(summaryOf);
  return refs.join(', ') + (records.length > 3 ? ` and ${records.length - 3} more` : '');
}
