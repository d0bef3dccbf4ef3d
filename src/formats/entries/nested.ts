// An entry that is a list item keeps its body on the indented lines below it.
import { indent } from '../../text/splice.ts';
import { escapeBlocks, unescapeBlocks } from '../escape.ts';
import { type Line, leavesBlockOpen, readCheckbox, readLines } from '../markdown.ts';
import type { Cut, OldEntry } from './format.ts';
import { addedTo } from './shared.ts';

const indentOf = (text: string): number => text.length - text.trimStart().length;

/** Where a fence or comment is left open, nothing tells which one it was, so none hides an entry. */
function itemLines(text: string, from: number): Line[] {
  const lines = readLines(text, from);
  const isLeftOpen = lines.at(-1)?.hidden && leavesBlockOpen(text.slice(from));
  return isLeftOpen ? lines.map((line) => ({ ...line, hidden: false })) : lines;
}

/** Each line that is an entry, with the deeper lines below it. An entry may be nested only if `nests`. */
export function cutItems(
  text: string,
  isEntry: (line: Line) => boolean,
  { from = 0, nests = false } = {},
): Cut[] {
  const cuts: Cut[] = [];
  let open: { cut: Cut; depth: number } | undefined;
  for (const line of itemLines(text, from)) {
    if (!line.text.trim()) continue;
    const depth = indentOf(line.text);
    if (open && depth > open.depth && !(nests && isEntry(line))) {
      open.cut.end = line.end;
    } else {
      open = !line.hidden && isEntry(line) ? { cut: { start: line.start, end: line.end }, depth } : undefined;
      if (open) cuts.push(open.cut);
    }
  }
  return cuts;
}

const ODD_BOX = /^[-*+](?:\[[ xX]?\]| {1,4}\[[^\] \xa0xX\d]?\]) /;

/** An item with a mistyped box, such as `- []` or `- [/]`, is cut too, so that it gets a warning. */
export const isBoxItem = (line: Line): boolean =>
  Boolean(readCheckbox(line)?.text) || ODD_BOX.test(line.text);

export const problemWithBox = (head: string): string | undefined =>
  ODD_BOX.test(head) ? "An item must begin with '- [ ]' or '- [x]'" : undefined;

export const headOf = (block: string): string => block.slice(0, block.indexOf('\n'));

export function readNestedBody(block: string): string {
  const lines = block.split('\n').slice(1, -1);
  if (!lines.length) return '';
  const margin = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least),
    Infinity,
  );
  return unescapeBlocks(lines.map((line) => line.slice(margin)).join('\n'));
}

/** An item's first line and its body, which is rewritten only from the point where it differs. */
export function writeItem(head: string, body: string, old: OldEntry | undefined): string {
  const oldLines = old?.block.slice(old.block.indexOf('\n') + 1) ?? '';
  if (old?.entry.body === body) return `${head}\n${oldLines}`;
  const added = addedTo(old?.entry.body, body);
  const margin = (added !== undefined && /^[ \t]+/.exec(oldLines)?.[0]) || ' '.repeat(indentOf(head) + 2);
  const lines = body && `${indent(escapeBlocks(added ?? body), margin)}\n`;
  return `${head}\n${added === undefined ? '' : oldLines}${lines}`;
}
