// An entry that is a list item keeps its body on the indented lines below it.

import type { Span } from '../../util/splice.ts';
import { indent, splice } from '../../util/splice.ts';
import { readCheckbox } from '../markdown/checkboxes.ts';
import { escapeBlocks, outsideCode, unescapeBlocks } from '../markdown/escape.ts';
import { type Aim, blockTarget } from '../markdown/proof.ts';
import type { Line } from '../markdown/scanner/lines.ts';
import type { Cut, OldEntry } from './entry-format.ts';
import { addedTo, escaper } from './shared.ts';

const indentOf = (text: string): number => text.length - text.trimStart().length;

/**
 * Finds each list item that is an entry, with the more deeply indented lines below it. `nesting` decides what an
 * entry inside another is. With `split`, it ends its parent. With `overlap`, it is an entry and also part of its
 * parent. `outline` is the same, but an entry that is indented by one space is not inside. By default it is only part of its parent.
 */
export function cutItems(
  lines: readonly Line[],
  isEntry: (line: Line) => boolean,
  nesting?: 'split' | 'overlap' | 'outline',
): Cut[] {
  const cuts: Cut[] = [];
  let open: { cut: Cut; depth: number; isQuote: boolean }[] = [];
  const outer: { start: number; width: number }[] = [];
  for (const line of lines) {
    const depth = /^[\s>]*/.exec(line.text)?.[0].length ?? 0;
    if (!line.text.trim()) continue;
    const isQuote = line.text.trimStart().startsWith('>');
    // As in Markdown, a wrapped sentence continues its item even without indentation.
    const isWrapped = line.block === 'paragraph' && !line.opens && /^[a-z]/.test(line.text) && !isEntry(line);
    open = open.filter(
      (one) => isWrapped || (isQuote && !one.isQuote ? indentOf(line.text) : depth) > one.depth,
    );

    // An indent of one space is a slip of the hand, and no nesting.
    const width = widthOfMargin(line.text);
    while (!isWrapped && (outer.at(-1)?.width ?? -2) + 2 > width) outer.pop();
    if (nesting === 'outline' && isEntry(line))
      open = open.filter(({ cut }) => outer.some(({ start }) => start === cut.start));
    const isNested = open.length > 0;
    // An item whose title begins with a fence or with HTML is still an entry, although the scanner marks it hidden.
    const isShown = !line.hidden || line.depth > line.continued;
    const starts = isShown && (nesting !== undefined || !open.length) && isEntry(line);
    if (starts && nesting === 'split') open = [];
    for (const { cut } of open) cut.end = line.end;
    if (!starts || open.length > MOST_LEVELS) continue;
    const cut: Cut = {
      start: line.start,
      end: line.end,
      isLoose: isNested || isQuote,
      nestedIn: outer.at(-1)?.start,
    };
    outer.push({ start: line.start, width });
    cuts.push(cut);
    open.push({ cut, depth, isQuote });
  }
  return cuts;
}

const MOST_LEVELS = 20;

const widthOfMargin = (text: string): number =>
  (/^(?:\s{0,3}> ?)*(\s*)/.exec(text)?.[1] ?? '').replaceAll('\t', '    ').length;

export const isBoxItem = (line: Line): boolean => Boolean(readCheckbox(line)?.text);

/** Splits off Obsidian's block id, such as `^a95049`. Links to the line work only while that id stays at its end. */
export function splitBlockId(text: string): [text: string, blockId: string] {
  const words = text.trimEnd();
  const at = words.lastIndexOf(' ^');
  return at > 0 && /^ \^[\w-]+$/.test(words.slice(at)) ? [words.slice(0, at), text.slice(at)] : [text, ''];
}

const blockIdMarks = escaper(' ', String.raw`\^[\w-]+$`);
export const escapeBlockId = blockIdMarks.escape;
export const unescapeBlockId = blockIdMarks.unescape;

/** An item without the indentation and quote marks of the list or quote that it was in. */
export function outdent(block: string): string {
  const margin = /^[\s>]*/.exec(block)?.[0] ?? '';
  return margin ? block.replace(new RegExp(`^[ \\t\\xa0>]{0,${margin.length}}`, 'gm'), '') : block;
}

/** Removes an item. Those nested in it move up a level, so that they do not become children of the item above. */
export function removeItem(text: string, { start, end }: Span, aim?: Aim): string {
  const margin = text.slice(start, start + indentOf(text.slice(start, end)));
  const lines = text.slice(end, end + 100_000).split('\n');
  const count = lines.findIndex((line) => line.trim() !== '' && indentOf(line) <= margin.length);
  const nested = lines.slice(0, count === -1 ? -1 : count);
  const extra = indentOf(nested.find((line) => line.trim()) ?? '');
  const raised = nested.map((line) =>
    line.trim() ? margin + line.slice(Math.min(extra, indentOf(line))) : line,
  );
  const length = nested.reduce((sum, line) => sum + line.length + 1, 0);
  aim?.([blockTarget(text, { start, end: end + length })]);
  return splice(text, { start, end: end + length }, raised.map((line) => `${line}\n`).join(''));
}

/** How far a line must be indented to be part of the item: two for `- `, and three for `2. `. */
export const bulletWidth = (head: string): number => /^[\s>]*(\d{1,9}[.)] )/.exec(head)?.[1]?.length ?? 2;

/** Gives each item at the margin another bullet, and indents the lines below it to match. */
export function withBullets(block: string, bullet: () => string): string {
  return block.replace(
    /^(?:[-*+]|\d+[.)])[^[\n]*(\[.*\n)((?:[ \t].*\n|\n)*)/gm,
    (_item, head: string, below: string) => {
      const opening = bullet();
      const margin = /^ +(?=\S)/m.exec(below)?.[0].length ?? 0;
      const shifted =
        margin && margin < Math.max(4, opening.length)
          ? below.replace(new RegExp(`^ {${margin}}`, 'gm'), ' '.repeat(opening.length))
          : below;
      return opening + head + shifted;
    },
  );
}

export const headOf = (block: string): string => block.slice(0, block.indexOf('\n'));

export function readNestedBody(block: string, unescapeMore = (text: string): string => text): string {
  const lines = (/^\s*>/.test(block) ? outdent(block) : block).split('\n').slice(1, -1);
  if (!lines.length) return '';
  const margin = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least),
    Infinity,
  );
  const body = lines.map((line) => line.slice(margin)).join('\n');
  return outsideCode(body, (prose) => unescapeMore(unescapeBlocks(prose)));
}

/**
 * Writes an item's first line and its body. If the body is the same or only added to, its old lines stay as they are.
 */
export function writeItem(
  head: string,
  body: string,
  old: OldEntry | undefined,
  escapeMore = (text: string): string => text,
): string {
  const oldLines = old?.block.slice(old.block.indexOf('\n') + 1) ?? '';
  if (old?.entry.body === body) return `${head}\n${oldLines}`;
  const added = addedTo(old?.entry.body, body);
  const quote = /^\s*>[\s>]*/.exec(head)?.[0];
  const oldMargin = added !== undefined && !quote && /^[ \t]+/.exec(oldLines)?.[0];
  const margin = oldMargin || (quote ?? ' '.repeat(indentOf(head))) + ' '.repeat(bulletWidth(head));
  const escaped = outsideCode(added ?? body, (prose) => escapeMore(escapeBlocks(prose)));
  const lines = body && `${indent(escaped, margin)}\n`;
  return `${head}\n${added === undefined ? '' : oldLines}${lines}`;
}
