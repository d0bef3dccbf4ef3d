import type { Versions } from '../versions.ts';

/** A part of a merged text: whole lines that are settled, or the versions of lines that are in conflict. */
export type Piece = string | Versions<string>;

export interface MarkerStyle {
  size: number;
  labels: Versions<string>;
  /** Whether a conflict also shows the base, as with git's `diff3` style. */
  showsBase?: boolean;
}

export const PLAIN_MARKERS: MarkerStyle = {
  size: 7,
  labels: { ours: 'ours', base: 'base', theirs: 'theirs' },
};

export const conflictsIn = (pieces: readonly Piece[]): Versions<string>[] =>
  pieces.filter((piece) => typeof piece !== 'string');

export const isClean = (pieces: readonly Piece[]): boolean => !conflictsIn(pieces).length;

/** The text that results from settling every conflict for one version. */
export function viewOf(pieces: readonly Piece[], name: keyof Versions<string> = 'ours'): string {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : piece[name])).join('');
}

export const linesOf = (text: string): string[] => text.match(/[^\n]*\n/g) ?? [];

/** A conflict, without the lines at either end on which both sides agree. */
export function narrowConflict(texts: Versions<string>): Piece[] {
  const [base, ours, theirs] = [linesOf(texts.base), linesOf(texts.ours), linesOf(texts.theirs)];
  let [head, tail] = ['', ''];
  while (ours.length && ours[0] === theirs[0]) {
    if (base[0] === ours[0]) base.shift();
    head += ours.shift();
    theirs.shift();
  }
  while (ours.length && ours.at(-1) === theirs.at(-1)) {
    if (base.at(-1) === ours.at(-1)) base.pop();
    tail = ours.pop() + tail;
    theirs.pop();
  }
  if (!ours.length && !theirs.length) return [head + tail];
  return [head, { base: base.join(''), ours: ours.join(''), theirs: theirs.join('') }, tail];
}

export function withMarkers(pieces: readonly Piece[], { size, labels, showsBase }: MarkerStyle): string {
  const marker = (sign: string, label = ''): string => `${sign.repeat(size)}${label && ` ${label}`}\n`;
  return pieces
    .map((piece) =>
      typeof piece === 'string'
        ? piece
        : marker('<', labels.ours) +
          piece.ours +
          (showsBase ? marker('|', labels.base) + piece.base : '') +
          marker('=') +
          piece.theirs +
          marker('>', labels.theirs),
    )
    .join('');
}
