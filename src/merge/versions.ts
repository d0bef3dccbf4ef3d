/** `ours` is the branch that is checked out, and `theirs` the incoming one. In a rebase, that is the commit being replayed. */
export type Side = 'ours' | 'theirs';

/** One thing as both sides have it, and as it was before they parted. */
export type Versions<T> = Record<Side | 'base', T>;

export const SIDES: readonly Side[] = ['ours', 'theirs'];

export const otherSide = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours');

export function mapVersions<T, U>(
  { base, ours, theirs }: Versions<T>,
  map: (value: T, name: keyof Versions<T>) => U,
): Versions<U> {
  return { base: map(base, 'base'), ours: map(ours, 'ours'), theirs: map(theirs, 'theirs') };
}

export const allVersions = <T>({ base, ours, theirs }: Versions<T>): T[] => [ours, theirs, base];

/** The side whose value stands. Undefined if each has changed it in its own way. */
export function winningSide<T>(
  { base, ours, theirs }: Versions<T>,
  isSame: (a: T, b: T) => boolean = Object.is,
): Side | undefined {
  if (isSame(ours, theirs) || isSame(base, theirs)) return 'ours';
  return isSame(base, ours) ? 'theirs' : undefined;
}

export function pickText(texts: Versions<string>): string | undefined {
  const side = winningSide(texts);
  return side && texts[side];
}
