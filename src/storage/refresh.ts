import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../util/errors.ts';
import { collectionOf } from './collection.ts';
import { placeIdsOf } from './entry/read-entries.ts';
import type { StoredRecord } from './record.ts';
import { placeOf } from './record.ts';

/** The record as it is now, after other edits in this draft may have moved it or shifted its lines. */
export function refresh(draft: Draft, record: StoredRecord): StoredRecord {
  const collection = collectionOf(draft, record.kind);
  const file = collection.file(record.path) ?? collection.file(draft.moves.get(record.path) ?? '');
  const records = file ? collection.readOrRefuse(file) : [];
  // Twins get their ids only when all are read.
  if (record.fingerprint) collection.records();
  if (records.includes(record)) return record;
  const current = record.entry ? closestTo({ ...record, path: file?.path ?? '' }, records) : records[0];
  if (!current) {
    const hint = record.entry ? '. A code fence or a comment above it may have been left open' : '';
    throw new DocketryError('conflict', `${placeOf(record)} cannot be read back${hint}`);
  }
  return current;
}

/** Finds an entry in another reading of its file: of its twins, the one in the same place, and then the nearest. */
export function closestTo(record: StoredRecord, others: readonly StoredRecord[]): StoredRecord | undefined {
  const { path, text, fingerprint, id, line = 0 } = record;
  const alike = others.filter(
    (other) =>
      other.path === path && (other.text === text || (other.fingerprint ?? other.id) === (fingerprint ?? id)),
  );
  if (alike.length < 2) return alike[0];
  const place = placeIdsOf(record).at(-1);
  const isElsewhere = (other: StoredRecord): number => Number(!!place && placeIdsOf(other).at(-1) !== place);
  const distance = (other: StoredRecord): number => Math.abs((other.line ?? 0) - line);
  return alike.sort(
    (a, b) =>
      isElsewhere(a) - isElsewhere(b) ||
      Number(b.text === text) - Number(a.text === text) ||
      distance(a) - distance(b),
  )[0];
}
