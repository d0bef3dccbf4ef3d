// A part of a text that a bold label opens, where a heading would be too much:
//   **Result**:
//   The gate shuts.

import { DocketryError } from '../../../util/errors.ts';
import { type Span, splice, trimBlankLines } from '../../../util/splice.ts';
import { quoted } from '../../../util/words.ts';
import { type Line, readLines } from '../scanner/lines.ts';
import { appendBlock, endOfProse, headingKey } from '../sections.ts';

/** The span runs from the label to the last line of its text. */
export interface Part extends Span {
  name: string;
  /** Where the label ends. The text may start on the same line. */
  textStart: number;
}

const LABEL = /^\*\*([^*:\n]{1,60})(?:\*\* ?:|:\*\*|\*\*$)/;
/** A dated note is added at the end, and is not about the part above it. */
const NOTE = /^- \d{4}-\d\d-\d\d: /;

const labelOn = (line: Line): RegExpExecArray | null =>
  line.hidden ? null : LABEL.exec(line.text.trimEnd());

const endsPart = (line: Line): boolean =>
  labelOn(line) !== null ||
  (!line.hidden && NOTE.test(line.text)) ||
  (line.block === 'heading' && !line.depth);

export function readParts(text: string): Part[] {
  const lines = text.includes('**') ? readLines(text) : [];
  return lines.flatMap((line, index) => {
    const [label, name] = labelOn(line) ?? [];
    if (!label || !name) return [];
    let next = index + 1;
    for (let below = lines[next]; below && !endsPart(below); below = lines[next]) next++;
    const end = endOfProse(lines.slice(index, next)) ?? line.end;
    return { name: name.trim(), start: line.start, end, textStart: line.start + label.length };
  });
}

export function findPart(text: string, name: string): Part | undefined {
  return readParts(text).find((part) => headingKey(part.name) === headingKey(name));
}

export const partText = (text: string, { textStart, end }: Part): string =>
  trimBlankLines(text.slice(textStart, end).replace(/^ +/, '')).trimEnd();

/** Replaces the part's text, or adds the part at the end. With no text, the part is removed. */
export function writePart(text: string, name: string, content: string): string {
  const stray = readLines(`${content}\n`).find(endsPart);
  if (stray)
    throw new DocketryError(
      'invalid-value',
      `The text for ${quoted(name)} cannot hold ${quoted(stray.text)}, which would start another part`,
    );
  const part = findPart(text, name);
  if (!part) return content ? appendBlock(text, `**${name}**:\n${content}`) : text;
  if (!content) return text.slice(0, part.start) + text.slice(part.end).replace(/^\n/, '');
  const isInLine =
    /^ +\S/.test(text.slice(part.textStart, part.end)) && /^[\p{L}\p{N}][^\n]*$/u.test(content);
  // Only a list that starts at 1 can follow a line of text directly, and a row of dashes would make a heading of it.
  const gap = /^(?:(?!1[.)])\d+[.)]|[-=]+$| {4})/m.test(content.split('\n')[0] ?? '') ? '\n\n' : '\n';
  return splice(text, { start: part.textStart, end: part.end }, `${isInLine ? ' ' : gap}${content}\n`);
}
