// Some tools wrap a section's text in two comments, so that it can hold headings of any level:
//   ## Notes
//   <!-- NOTES:BEGIN -->
//   ...
//   <!-- NOTES:END -->

import type { Span } from '../../util/splice.ts';
import type { Line } from './scanner/lines.ts';

/** The span is the text between the two comments. */
export interface Marked extends Span {
  marker: string;
  /** Where the closing comment's line ends. */
  outerEnd: number;
}

const OPENING = /\s*^<!-- ([A-Z][A-Z\d_:]*):BEGIN -->[ \t]*\n/my;

export const closingOf = (marker: string): string => `<!-- ${marker}:END -->`;

export const withMarkers = (marker: string | undefined, text: string): string =>
  marker ? `<!-- ${marker}:BEGIN -->\n${text && `${text}\n`}${closingOf(marker)}` : text;

/** The marked text that starts right below the heading which ends at this offset. */
export function markedBelow(text: string, offset: number, lines: readonly Line[]): Marked | undefined {
  OPENING.lastIndex = offset;
  const marker = OPENING.exec(text)?.[1];
  if (!marker) return undefined;
  const [start, closing] = [OPENING.lastIndex, closingOf(marker)];
  const last = lines.find((line) => line.start >= start && line.text.trim() === closing);
  return last && { marker, start, end: last.start, outerEnd: last.end };
}
