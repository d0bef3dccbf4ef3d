// An entry that is a list item keeps its body on the indented lines below it.
import { indent } from '../../text/splice.ts';
import { escapeBlocks, unescapeBlocks } from '../escape.ts';
import type { Line } from '../markdown.ts';

const indentOf = (text: string): number => text.length - text.trimStart().length;

/** The lines that belong to the item at `index`, up to the next entry. */
export function linesUnder(lines: Line[], index: number, isEntry: (line: Line) => boolean): Line[] {
  const depth = indentOf(lines[index]?.text ?? '');
  let last = index;
  for (let at = index + 1; at < lines.length; at++) {
    const line = lines[at];
    if (!line?.text.trim()) continue;
    if (indentOf(line.text) <= depth || isEntry(line)) break;
    last = at;
  }
  return lines.slice(index + 1, last + 1);
}

export function readNestedBody(lines: Line[]): string {
  if (!lines.length) return '';
  const margin = lines.reduce(
    (least, { text }) => (text.trim() ? Math.min(least, indentOf(text)) : least),
    Infinity,
  );
  return unescapeBlocks(lines.map((line) => line.text.slice(margin)).join('\n'));
}

/** The lines below an item's first, rewritten only from the point where the body differs. */
export function writeNestedBody(head: string, body: string, old?: { lines: string; body: string }): string {
  const margin = ' '.repeat(indentOf(head) + 2);
  const write = (text: string): string => `${indent(escapeBlocks(text), margin)}\n`;
  if (old?.body === body) return old.lines;
  if (old?.body && body.startsWith(`${old.body}\n`))
    return old.lines + write(body.slice(old.body.length + 1));
  return body ? write(body) : '';
}
