import { diffArrays } from 'diff';
import { fold } from './words.ts';

const wordsOf = (text: string): Set<string> => new Set(fold(text).match(/[\p{L}\p{N}]+/gu));

function compare(a: string, b: string): { shared: number; sizes: [number, number] } {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  return { shared: [...first].filter((word) => second.has(word)).length, sizes: [first.size, second.size] };
}

/** The share of their words that two texts have in common, from 0 to 1. */
export function likeness(a: string, b: string): number {
  const { shared, sizes } = compare(a, b);
  return shared && (2 * shared) / (sizes[0] + sizes[1]);
}

/** Whether one text is the other with words added, or with few of many words changed. */
export function isRewording(a: string, b: string): boolean {
  const { shared, sizes } = compare(a, b);
  return shared > 0 && (shared === Math.min(...sizes) || likeness(a, b) >= 0.8);
}

/** The longest run of items that two lists have in the same order, as pairs of indexes. */
export function commonItems<T>(a: readonly T[], b: readonly T[]): [number, number][] {
  // Leaving out what only one list has keeps the search short when thousands of lines were added.
  const shared = (list: readonly T[], other: ReadonlySet<T>): number[] =>
    list.flatMap((item, index) => (other.has(item) ? index : []));
  const [left, right] = [shared(a, new Set(b)), shared(b, new Set(a))];
  const changes = diffArrays(
    left.map((index) => a[index]),
    right.map((index) => b[index]),
  );
  const pairs: [number, number][] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (!added && !removed)
      for (let step = 0; step < count; step++) pairs.push([left[i + step] ?? 0, right[j + step] ?? 0]);
    if (!added) i += count;
    if (!removed) j += count;
  }
  return pairs;
}
