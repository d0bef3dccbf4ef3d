/** Anything that front matter can hold. Dates are `YYYY-MM-DD` strings. */
export type Value = string | number | boolean | null | Value[] | { [key: string]: Value };

export type Fields = Record<string, Value>;

export function isBlank(value: unknown): value is undefined | null | '' | [] {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && !value.length);
}

export function isMapping(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function toList<T>(value: T | readonly T[] | null | undefined): T[] {
  if (isBlank(value)) return [];
  return Array.isArray(value) ? value : [value as T];
}

export function toText(value: Value | undefined): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(toText).join(', ');
  return isMapping(value) ? JSON.stringify(value) : String(value ?? '');
}

export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  return (isBlank(a) && isBlank(b)) || JSON.stringify(a) === JSON.stringify(b);
}

/** Looks up a key that a user gave, ignoring inherited properties such as `constructor`. */
export function own<T>(map: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(map, key) ? map[key] : undefined;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
