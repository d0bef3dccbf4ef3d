import { namesState } from '../kinds/fields/ranks.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { daysBetween, readDate, today } from '../util/dates.ts';
import { isBlank, toList, toText, type Value } from '../util/value.ts';
import { capitalize, compareText, fold, spaced } from '../util/words.ts';
import { propertyOf, shownPropertyOf } from './properties.ts';
import { resolveName } from './resolve-name.ts';
import type { Scope } from './scope.ts';

export interface SortKey {
  name: string;
  descending: boolean;
}

/** `priority,due:desc` orders by priority, and then by the latest date. `-due` is `due:desc`. */
export function parseSort(text: string): SortKey[] {
  return text.split(',').map((one) => ({
    name: one.trim().replace(/^-|:(asc|desc)$/g, ''),
    descending: /^-|:desc$/.test(one.trim()),
  }));
}

export function resolveSort(scope: Scope, kinds: readonly Kind[], text: string | undefined): SortKey[] {
  return text ? parseSort(text).map((key) => ({ ...key, name: resolveName(scope, kinds, key.name) })) : [];
}

export function sortRecords(scope: Scope, records: StoredRecord[], keys: readonly SortKey[]): StoredRecord[] {
  // The sort is stable, so the key that counts most goes last.
  return keys.reduceRight((sorted, key) => {
    const property = propertyOf(scope, key.name);
    const values = sorted.map((record) => ({ record, value: property(record) }));
    return sortValues(values, key).map(({ record }) => record);
  }, records);
}

/** Choices and states keep their declared order. Items without a value come last either way. */
function sortValues<Item extends { record: StoredRecord; value: Value | undefined }>(
  items: readonly Item[],
  { name, descending }: SortKey,
): Item[] {
  // One order serves every kind's choices, and the longest list sets it.
  const choices = [...new Set(items.map(({ record }) => record.kind))]
    .map((kind) => fieldOf(kind, name)?.choices ?? [])
    .sort((a, b) => b.length - a.length)
    .flatMap((ofKind) => ofKind.map((choice) => fold(choice.name)));
  const keyOf = ({ record: { kind }, value }: Item): string | number | undefined => {
    if (isBlank(value) || typeof value === 'number') return isBlank(value) ? undefined : value;
    if (fieldOf(kind, name)?.type === 'date') return readDate(toText(value));
    const text = fold(toText(value));
    const [, ticked, total] = (name === 'progress' && /^(\d+)\/(\d+)$/.exec(text)) || [];
    if (total) return Number(ticked) / Number(total) || 0;
    const rank = namesState(kind, name)
      ? kind.states.findIndex((state) => state.name === value)
      : choices.indexOf(text);
    return rank === -1 ? text : rank;
  };
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number' && typeof b === 'number' ? a - b : compareText(String(a), String(b));
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort(({ key: a }, { key: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : compare(a, b) * (descending ? -1 : 1),
    )
    .map(({ item }) => item);
}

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
