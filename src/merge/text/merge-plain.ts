import { gitMergeFile } from '../../git/merge-file.ts';
import { pickText, type Versions } from '../versions.ts';
import { linesOf, narrowConflict, type Piece } from './pieces.ts';
import { readMarkers } from './read-markers.ts';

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
