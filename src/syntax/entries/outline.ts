// The lines and headings of a file of entries. People edit such files by hand, so a mistake such as an unclosed fence
// must not hide the entries below it.

import { startOfBody } from '../front-matter/read-front-matter.ts';
import { type Heading, isAccidental, readHeadings } from '../markdown/headings.ts';
import type { Line } from '../markdown/scanner/lines.ts';
import { disarmRunaways } from '../markdown/scanner/open-blocks.ts';

export interface Outline {
  /** The text with such mistakes corrected. It has the same length, so offsets fit the original too. */
  text: string;
  lines: Line[];
  headings: Heading[];
}

/** Gives a reader of outlines. It remembers the last long one, since one command reads a file several times. */
export function outliner(isEntry: (line: string) => boolean): (text: string) => Outline {
  let last: { source: string; outline: Outline } | undefined;
  return (source) => {
    if (last?.source === source) return last.outline;
    const { text, lines } = disarmRunaways(source, startOfBody(source), isEntry);
    const outline = { text, lines, headings: readHeadings(text, lines) };
    if (source.length > 10_000) last = { source, outline };
    return outline;
  };
}

/** The headings that divide a file, down to a level. */
export function dividers({ headings }: Outline, deepest: number): Heading[] {
  return headings.filter(
    (one) => one.level > 1 && one.level <= deepest && !one.line.depth && !isAccidental(one),
  );
}
