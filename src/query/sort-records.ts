import { fieldOf } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { readDate } from '../util/dates.ts';
import { isBlank, toText } from '../util/value.ts';
import { compareText, fold } from '../util/words.ts';
import { fieldValue, namesState } from './filter.ts';

/** Choices and states keep their declared order. Records without the field come last either way. */
export function sortRecords(records: StoredRecord[], field: string, descending: boolean): StoredRecord[] {
  // One order serves every kind's choices, and the longest list sets it.
  const choices = [...new Set(records.map(({ kind }) => kind))]
    .map((kind) => fieldOf(kind, field)?.choices ?? [])
    .sort((a, b) => b.length - a.length)
    .flatMap((ofKind) => ofKind.map(({ name }) => fold(name)));
  const keyOf = (record: StoredRecord): string | number | undefined => {
    const value = fieldValue(record, field);
    if (isBlank(value) || typeof value === 'number') return isBlank(value) ? undefined : value;
    if (fieldOf(record.kind, field)?.type === 'date') return readDate(toText(value));
    const text = fold(toText(value));
    const rank = namesState(record.kind, field)
      ? record.kind.states.findIndex(({ name }) => name === value)
      : choices.indexOf(text);
    return rank === -1 ? text : rank;
  };
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number' && typeof b === 'number' ? a - b : compareText(String(a), String(b));
  return records
    .map((record) => ({ record, key: keyOf(record) }))
    .sort(({ key: a }, { key: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : compare(a, b) * (descending ? -1 : 1),
    )
    .map(({ record }) => record);
}
