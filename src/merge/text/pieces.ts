import type { Versions } from '../versions.ts';

/** A part of a merged text: whole lines that are settled, or the versions of lines that are in conflict. */
export type Piece = string | Versions<string>;

export interface MarkerStyle {
  size: number;
  labels: Versions<string>;
  /** Whether a conflict also shows the base, as with git's `diff3` style. */
  showsBase?: boolean;
}

const PLAIN_MARKERS: MarkerStyle = {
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

type Part = keyof Versions<string>;

/** For each marker: the parts that it may follow, and the part that it opens. */
const ORDER: Record<string, { after: (Part | undefined)[]; opens: Part | undefined }> = {
  '<': { after: [undefined], opens: 'ours' },
  '|': { after: ['ours'], opens: 'base' },
  '=': { after: ['ours', 'base'], opens: 'theirs' },
  '>': { after: ['theirs'], opens: undefined },
};

/**
 * Splits a text at the conflict markers on these lines, counted from 1. Undefined if they are out of order, as when
 * someone has taken one out.
 */
export function readMarkers(
  text: string,
  markerLines: ReadonlySet<number>,
): { pieces: Piece[]; style: MarkerStyle } | undefined {
  const pieces: Piece[] = [];
  const style: MarkerStyle = { ...PLAIN_MARKERS, labels: { ...PLAIN_MARKERS.labels } };
  let conflict: Versions<string> = { base: '', ours: '', theirs: '' };
  let part: Part | undefined;
  for (const [index, line] of linesOf(text).entries()) {
    const sign = line.charAt(0);
    // Outside a conflict, a row of `=` underlines a heading.
    const marker = markerLines.has(index + 1) && (part || sign !== '=') ? ORDER[sign] : undefined;
    if (!marker) {
      if (part) conflict[part] += line;
      else pieces.push(line);
      continue;
    }
    if (!marker.after.includes(part)) return undefined;
    if (sign === '<') {
      conflict = { base: '', ours: '', theirs: '' };
      pieces.push(conflict);
    }
    style.size = line.search(/\s/);
    if (sign !== '=') style.labels[marker.opens ?? 'theirs'] = line.slice(style.size).trim();
    if (sign === '|') style.showsBase = true;
    part = marker.opens;
  }
  return part ? undefined : { pieces, style };
}
