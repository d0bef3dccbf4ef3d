// The line that an insert goes beside, and the block of lines that belongs to it. The file may be in any language, so
// a block is told by brackets, indentation, headings and comments.

import type { Search } from '../../syntax/search.ts';
import { endOfLine, type Span, startOfLine, trimSpan } from '../../util/splice.ts';

export interface Anchor extends Search {
  last?: boolean | undefined;
  side: 'after' | 'before';
  /** The generator's other anchors. Each has a block of its own. */
  others: readonly string[];
}

type Block = Pick<Anchor, 'side' | 'others'>;

export interface Found {
  /** The anchor's own text, and the whole lines that it is on. */
  span: Span;
  lines: Span;
  /** Where the other lines start that may as well have been meant. */
  rivals: number[];
}

/** A line that is exactly the anchor wins, then one that is so but for its indentation, then the first that holds it outside a comment. */
export function findAnchor(text: string, anchor: string): Found | undefined {
  const all: Omit<Found, 'rivals'>[] = [];
  for (let start = text.indexOf(anchor); start !== -1; ) {
    const end = start + anchor.length;
    const lines = { start: startOfLine(text, start), end: endOfLine(text, end - 1) };
    all.push({ span: { start, end }, lines });
    start = text.indexOf(anchor, endOfLine(text, start));
  }
  const textOf = ({ lines }: (typeof all)[number]): string => text.slice(lines.start, lines.end);
  const exact = all.filter((one) => textOf(one).trimEnd() === anchor.trimEnd());
  const candidates = exact.length ? exact : all;
  const best =
    candidates.find((one) => textOf(one).trim() === anchor.trim()) ??
    candidates.find((one) => markerOf(textOf(one)) === markerOf(anchor)) ??
    candidates[0];
  return (
    best && { ...best, rivals: candidates.filter((one) => one !== best).map(({ lines }) => lines.start) }
  );
}

export function anchorAt(text: string, { 0: match, index }: RegExpExecArray): Found {
  const whole = { start: index, end: index + match.length };
  const span = match.trim() ? trimSpan(text, whole) : whole;
  const end = endOfLine(text, Math.max(span.start, span.end - 1));
  return { span, lines: { start: startOfLine(text, span.start), end }, rivals: [] };
}

/**
 * Where the new lines are one more statement like the anchor's, they go below all of that, and not between its
 * brackets. They are so if they are indented alike, and begin alike or have the anchor in them too.
 */
export function asStatement(
  text: string,
  found: Found,
  added: string,
  hasAnchor: boolean,
): Found | undefined {
  const lines = { ...found.lines };
  const [own, first = ''] = [text.slice(lines.start, lines.end), filled(added)[0]];
  const [one, other] = [own, first].map((line) => /^\s*[\w.]+[ (]/.exec(line)?.[0]);
  if (indentOf(own) !== indentOf(first) || !(hasAnchor || (one && one === other))) return undefined;
  if (OPENS.test(own.trimEnd())) {
    const closer = new RegExp(`^${own.slice(0, indentOf(own))}[\\]})].*(?<![[{(])\\n`, 'm');
    const closing = closer.exec(text.slice(lines.end));
    if (closing) lines.end += closing.index + closing[0].length;
  }
  return { ...found, span: lines, lines };
}

/** Whether the lines are there, and are among those that the anchor's pattern matches. */
export function isAmong(text: string, matches: readonly RegExpExecArray[], added: string): boolean {
  const lines = [...text.matchAll(/^.*\S.*$/gm)];
  const { length } = filled(added);
  return startsOf(
    lines.map(([line]) => line),
    filled(added),
  ).some((at) =>
    lines
      .slice(at, at + length)
      .some(({ 0: line, index: start }) =>
        matches.some(({ index }) => index >= start && index <= start + line.length),
      ),
  );
}

/** A string, a comment, or any other character that is not a space. */
export const TOKEN = /"(?:\\.|[^"\\\n])*"|'[^'\n]*'|(?<comment>\/\/.*|\/\*[\s\S]*?\*\/|#.*)|\S/g;

export const indentOf = (line: string): number => line.length - line.trimStart().length;

/** Without the indentation and the final comma, which a formatter may have changed since. */
const bare = (line: string): string => line.trim().replace(/(?<=.),$/, '');
const filled = (text: string): string[] => text.split('\n').filter((line) => line.trim());

function startsOf(lines: readonly string[], added: readonly string[]): number[] {
  const wanted = added.map(bare);
  return [...lines.keys()].filter((at) =>
    wanted.every((line, next) => line === bare(lines[at + next] ?? '')),
  );
}

export const isInFile = (text: string, added: string): boolean =>
  startsOf(filled(text), filled(added)).length > 0;

/** Whether the anchor's block has the lines already. The same lines in a block that is nested in it do not count. */
export function isInBlock(
  text: string,
  { lines }: Pick<Found, 'lines'>,
  anchor: Block,
  added: string,
): boolean {
  const own = filled(text.slice(lines.start, lines.end));
  const line = (anchor.side === 'after' ? own.at(-1) : own[0]) ?? '';
  const [first = ''] = filled(added);
  const reach = (side: Anchor['side']): string[] => {
    const beyond =
      side === 'after'
        ? text.slice(lines.end).split('\n')
        : text.slice(0, lines.start).split('\n').slice(0, -1).reverse();
    const end = beyond.findIndex(endTest(line, { ...anchor, side }, added));
    const block = beyond.slice(0, end === -1 ? undefined : end).filter((one) => one.trim());
    return side === 'after' ? block : block.reverse();
  };
  const block = isSibling(line, first) ? [...reach('before'), ...own, ...reach('after')] : reach(anchor.side);
  const isHidden = commentedOut(block);
  const top = block.reduce((least, one) => Math.min(least, indentOf(one)), Infinity);
  return startsOf(block, filled(added)).some(
    (at) => !isHidden[at] && [top, indentOf(first)].includes(indentOf(block[at] ?? '')),
  );
}

/** For each line, whether it is inside a comment that an earlier line has opened. */
function commentedOut(lines: readonly string[]): boolean[] {
  let isOpen = false;
  return lines.map((line) => {
    const wasOpen = isOpen;
    isOpen = (isOpen || /^\s*(?:\{?\/\*|<!--)/.test(line)) && !/\*\/|-->/.test(line);
    return wasOpen;
  });
}

const OPENS = /[[{(]\s*(?:(?:\/\/|#).*)?$/;
const CLOSES = /^\s*[\]})]/;
/** What starts a heading, a comment, or a table of TOML or INI. */
const MARKER = /^\s*(#+(?=\s)|\/\/|\{?\/\*|<!--|--(?=\s)|;|\[(?=[^\]]+\]+\s*$))/;
const markerOf = (line: string): string | undefined => MARKER.exec(line)?.[1];

/** Whether the anchor is itself an item of the list that the lines are for, such as one import among others. */
function isSibling(anchor: string, first: string): boolean {
  const [one, other] = [anchor, first].map((line) => line.trim().split(' ')[0]);
  const isAlike = one === other || [anchor, first].every((line) => line.trimEnd().endsWith(','));
  const isEdge = OPENS.test(anchor) || CLOSES.test(anchor) || markerOf(anchor) !== undefined;
  return isAlike && !isEdge && indentOf(anchor) === indentOf(first);
}

/** Gives a test for the first line that is outside the block. It must be called for each line, going away from the anchor. */
function endTest(anchor: string, { side, others }: Block, added: string): (line: string) => boolean {
  const [enters, leaves] = side === 'after' ? [OPENS, CLOSES] : [CLOSES, OPENS];
  const [first = ''] = filled(added);
  const [margin, marker] = [indentOf(anchor), markerOf(anchor)];
  const isList = isSibling(anchor, first);
  const isParent = indentOf(first) > margin || (anchor.trimEnd().endsWith(':') && /^\s*- /.test(first));
  // A comment or heading like the anchor starts the next block, and so does any that stands in a list.
  const isPeer = (line: string): boolean => {
    const other = markerOf(line);
    return other !== undefined && indentOf(line) <= margin && (marker?.startsWith(other) ?? true);
  };
  const bringsPeers = filled(added).some(isPeer);
  const bringsBlanks = /(?:^|\n)\s*\n/.test(added);
  let depth = 0;
  let hasContent = false;
  return (line) => {
    if (!line.trim())
      return hasContent && !(depth || enters.test(anchor) || marker || isParent || isList || bringsBlanks);
    hasContent = true;
    if (leaves.test(line) && --depth < 0) return true;
    const isNested = depth > 0;
    if (enters.test(line)) depth++;
    if (isNested || enters.test(anchor)) return false;
    // In YAML, a list's items and a comment need not be indented below their key.
    if (isParent && !marker) return indentOf(line) < margin + Number(!/^\s*(?:- |#)/.test(line));
    return (
      indentOf(line) < Math.min(margin, indentOf(first)) ||
      (isPeer(line) && !bringsPeers) ||
      others.some((other) => line.includes(other))
    );
  };
}
