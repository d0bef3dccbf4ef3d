// Inference is mostly counting.

import { groupBy } from '../util/value.ts';

/** The share of the items that pass, from 0 to 1. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  return items.length && items.filter((item) => test(item)).length / items.length;
}

/** Each value with its count, the commonest first. Of two that are as common, the earlier comes first. */
export function tally<Value>(values: Iterable<Value>): [Value, number][] {
  return [...groupBy(values, (value) => value)]
    .map(([value, { length }]): [Value, number] => [value, length])
    .sort((a, b) => b[1] - a[1]);
}

/** The commonest value, if it makes up this share of them all. */
export function commonest<Value>(values: readonly Value[], share = 0): Value | undefined {
  const [value, count = 0] = tally(values)[0] ?? [];
  return count >= share * values.length ? value : undefined;
}

/** At most `count` items, evenly spread. */
export function spread<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.ceil(items.length / count);
  return items.filter((_item, index) => index % step === 0);
}

/** A test for a whole name, from words with spaces between them. Each may be a regular expression. */
export function oneOf(words: string): (name: string) => boolean {
  let pattern: RegExp | undefined;
  return (name) => {
    pattern ??= new RegExp(`^(?:${words.trim().replace(/\s+/g, '|')})$`, 'i');
    return pattern.test(name);
  };
}
