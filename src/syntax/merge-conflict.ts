import { DocketryError } from '../util/errors.ts';
import { type Line, readLines, toBlocks } from './markdown/scanner/lines.ts';

export const CONFLICT_MESSAGE =
  'The file has a merge conflict. Resolve it, and take out the <<<<<<<, ======= and >>>>>>> lines';

/** Markers are seven signs long, unless the file's `conflict-marker-size` makes them longer. */
function markerSize(text: string): number {
  const size = /^<{8,}(?= \S)/m.exec(text)?.[0].length;
  return size && text.includes(`\n${'>'.repeat(size)} `) && !/^<{7} /m.test(text) ? size : 7;
}

/** The lines that hold git's conflict markers. Markers in a closed code fence are taken for an example. */
export function markerLines(text: string): Line[] {
  if (!text.includes('<<<<<<<') && !text.includes('>>>>>>>')) return [];
  const size = markerSize(text);
  const edge = new RegExp(`^(?:<{${size}}|>{${size}})(?: |$)`);
  const marker = new RegExp(`${edge.source}|^(?:\\|{${size}}(?: |$)|={${size}}$)`);
  const markers = toBlocks(readLines(text))
    .filter(([first]) => first.block !== 'fence' || first.isUnclosed)
    .flat()
    .filter((line) => marker.test(line.text));
  // Alone, a row of `=` underlines a heading.
  const first = markers.findIndex((line) => edge.test(line.text));
  return first === -1 ? [] : markers.slice(first);
}

export function findMergeConflict(text: string, firstLine = 1): DocketryError | undefined {
  const [first] = markerLines(text);
  return (
    first && new DocketryError('merge-conflict', CONFLICT_MESSAGE, { line: firstLine + first.number - 1 })
  );
}

/** The text with spaces in place of the conflict markers, so that both sides can be read at their true offsets. */
export function blankConflictMarkers(text: string): string {
  const numbers = new Set(markerLines(text).map(({ number }) => number));
  if (!numbers.size) return text;
  return text
    .split('\n')
    .map((line, index) => (numbers.has(index + 1) ? ' '.repeat(line.length) : line))
    .join('\n');
}
