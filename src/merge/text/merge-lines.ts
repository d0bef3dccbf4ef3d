import { gitMergeFile } from '../../git/merge-file.ts';
import { commonItems } from '../../util/likeness.ts';
import { pickText, type Versions } from '../versions.ts';
import { linesOf, narrowConflict, type Piece, readMarkers } from './pieces.ts';

/** Longer than any row of signs that people type, so that none is taken for a marker. */
const SIZE = 251;
const MARKER = new RegExp(`^([<|=>])\\1{${SIZE - 1}}\\s`);

/** Merges line by line, as git does. */
export function mergePlain(texts: Versions<string>): Piece[] {
  const picked = pickText(texts);
  if (picked !== undefined) return [picked];
  // git merges two edits only if an untouched line lies between them.
  const merged = linesOf(texts.base).length > 1 && gitMergeFile(texts.ours, texts.base, texts.theirs, SIZE);
  if (typeof merged !== 'string') return narrowConflict(texts);
  const markers = linesOf(merged).flatMap((line, index) => (MARKER.test(line) ? index + 1 : []));
  const pieces = readMarkers(merged, new Set(markers))?.pieces ?? [texts];
  return pieces.flatMap((piece) => (typeof piece === 'string' ? piece : narrowConflict(piece)));
}

// A three-way merge of lines. Unlike git's, it lets the two sides change lines that are next to each other.

/** The base's lines from `start` up to `end`, and the lines that replace them. */
interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

export function hunksBetween(base: readonly string[], other: readonly string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let [start, from] = [0, 0];
  for (const [end, to] of [...commonItems(base, other), [base.length, other.length] as const]) {
    if (end > start || to > from) hunks.push({ start, end, lines: other.slice(from, to) });
    [start, from] = [end + 1, to + 1];
  }
  return hunks;
}

/** The hunks must be in order. */
export function withHunks(base: readonly string[], hunks: readonly Hunk[]): string {
  let [text, offset] = ['', 0];
  for (const { start, end, lines } of hunks) {
    text += base.slice(offset, start).join('') + lines.join('');
    offset = end;
  }
  return text + base.slice(offset).join('');
}

/** Undefined if both sides changed one line, or added at one place and `keepsBoth` is not set. */
export function mergeLines(texts: Versions<string>, { keepsBoth = false } = {}): string | undefined {
  const base = linesOf(texts.base);
  const hunks = [texts.ours, texts.theirs]
    .flatMap((text) => hunksBetween(base, linesOf(text)))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const isDisputed = hunks.some(({ start, end, lines }, index) => {
    const above = hunks[index - 1];
    if (!above || start < above.end) return above !== undefined;
    const isSamePlace = above.start === end;
    return isSamePlace && (!keepsBoth || above.lines.join('').includes(lines.join('')));
  });
  return isDisputed ? undefined : withHunks(base, hunks);
}
