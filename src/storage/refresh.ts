import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../util/errors.ts';
import { collectionOf } from './collection.ts';
import type { StoredRecord } from './record.ts';
import { placeOf } from './record.ts';

/** The record as it is now, after other edits in this draft may have moved it or shifted its lines. */
export function refresh(draft: Draft, record: StoredRecord): StoredRecord {
  const collection = collectionOf(draft, record.kind);
  const file = collection.file(record.path) ?? collection.file(draft.moves.get(record.path) ?? '');
  const records = file ? collection.readOrRefuse(file) : [];
  if (records.includes(record)) return record;
  const distance = (other: StoredRecord): number => Math.abs((other.line ?? 0) - (record.line ?? 0));
  const isSame = (other: StoredRecord): boolean => !record.entry || other.text === record.text;
  const current =
    records.filter(isSame).sort((a, b) => distance(a) - distance(b))[0] ??
    records.find((other) => other.id === record.id);
  if (!current) {
    const hint = record.entry ? '. A code fence or a comment above it may have been left open' : '';
    throw new DocketryError('conflict', `${placeOf(record)} cannot be read back${hint}`);
  }
  return current;
}
