import { diffArrays } from 'diff';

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
