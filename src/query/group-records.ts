import type { StoredRecord } from '../storage/record.ts';
import { daysBetween, readDate, today } from '../util/dates.ts';
import { toList, toText, type Value } from '../util/value.ts';
import { capitalize, spaced } from '../util/words.ts';
import { shownPropertyOf } from './properties.ts';
import type { Scope } from './scope.ts';
import { sortValues } from './sort-records.ts';

export interface Group {
  name: string;
  records: StoredRecord[];
}

/** The groups come in the order of their values, and each keeps the records' order. One with two tags is in two groups. */
export function groupRecords(scope: Scope, records: readonly StoredRecord[], name: string): Group[] {
  const property = shownPropertyOf(scope, name);
  const now = today();
  const labelOf = (value: Value | undefined): string => {
    const text = toText(value);
    if (name !== 'due') return text || `No ${capitalize(spaced(name.split('.')[0] ?? ''))}`;
    const date = readDate(text);
    if (!date) return 'No Due Date';
    return date < now ? 'Overdue' : daysBetween(now, date) <= 7 ? 'This Week' : 'Later';
  };
  const members = records.flatMap((record) => {
    const values = toList(property(record));
    return (values.length ? values : [undefined]).map((value) => ({ record, value, label: labelOf(value) }));
  });
  const groups = new Map<string, Group>();
  // Formats spell one value in different cases, and the first spelling names the group.
  for (const { label } of sortValues(members, { name, descending: false }))
    if (!groups.has(label.toLowerCase())) groups.set(label.toLowerCase(), { name: label, records: [] });
  for (const { record, label } of members) {
    const group = groups.get(label.toLowerCase());
    if (group?.records.at(-1) !== record) group?.records.push(record);
  }
  return [...groups.values()];
}
