import type { Versions } from '../versions.ts';
import { linesOf, type MarkerStyle, type Piece, PLAIN_MARKERS } from './pieces.ts';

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
