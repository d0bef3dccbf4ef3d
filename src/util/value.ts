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

/** Makes a value when it is first asked for. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** The items of a list that are left once each item of the other has cancelled one. */
export function surplus(items: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const item of others) counts.set(item, (counts.get(item) ?? 0) + 1);
  return items.filter((item) => {
    const count = counts.get(item) ?? 0;
    counts.set(item, count - 1);
    return count <= 0;
  });
}
