// Checks that an edit changed only what it meant to. markdown-it, which shares no code with our scanner, parses the
// text before and after. Every line outside the edit's targets must still be there, in the same order and in the same
// sort of block.
import type { default as MarkdownIt, Token } from 'markdown-it';
import { DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { endOfLine, type Span, startOfLine } from '../../util/splice.ts';
import { quoted, shorten } from '../../util/words.ts';

/**
 * What an edit may change or remove, identified by the text of its first line. A `block` is a heading with its
 * section, or a list item with all that is in it, as far as the parser says. `lines` limits it to that many lines,
 * for a section that ends in something to keep, such as a footer.
 */
export type Target = { line: string } | { block: string; lines?: number };

/** An edit calls this to declare its targets: the lines that it means to change. */
export type Aim = (targets: Target[]) => void;

/** Each line that a span touches. */
export function lineTargets(text: string, span: Span): Target[] {
  const lines = text.slice(
    startOfLine(text, span.start),
    endOfLine(text, Math.max(span.start, span.end - 1)),
  );
  return lines.split('\n').map((line) => ({ line }));
}

/** A target for the block on a span's first line. It ends where the block or the span ends, whichever is first. */
export function blockTarget(text: string, { start, end }: Span): Target {
  const lines = text.slice(start, end).trimEnd().split('\n');
  return { block: text.slice(start, endOfLine(text, start)).replace(/\n$/, ''), lines: lines.length };
}

/** A line, with the blocks that it is in. */
interface ParsedLine {
  index: number;
  text: string;
  /** Such as `blockquote li p`. */
  role: string;
}

interface Parsed {
  lines: string[];
  /** Each block's lines. A link definition is in no block, so each of its lines stands alone. */
  blocks: { source: string; lines: ParsedLine[]; inline: string | undefined }[];
  /** For the first line of a section or a list item, where that ends. */
  ends: Map<number, number>;
  definitions: Record<string, unknown>;
}

let parser: MarkdownIt | undefined;

function realParser(): MarkdownIt {
  if (parser) return parser;
  const Parser = lazy.markdownIt();
  parser = new Parser('default', { html: true });
  // Inline text is parsed only for the blocks that differ.
  parser.core.ruler.enableOnly(['normalize', 'block']);
  parser.validateLink = () => true;
  return parser;
}

/** Refuses `after` unless it keeps all that `before` has outside the targets. Both start on the line `firstLine`. */
export function proveEdit(before: string, after: string, targets: readonly Target[], firstLine = 1): void {
  if (before === after) return;
  const [old, fresh] = [parse(before), parse(after)];
  const isTarget = targetTest(old, fresh, targets);
  const surplus = new Map<string, number>();
  for (const { source } of old.blocks) surplus.set(source, (surplus.get(source) ?? 0) + 1);
  for (const { source } of fresh.blocks) surplus.set(source, (surplus.get(source) ?? 0) - 1);
  const linesOf = ({ blocks, definitions }: Parsed): ParsedLine[] =>
    blocks.flatMap((block) => (surplus.get(block.source) ? asRead(block, definitions) : block.lines));

  // What is added below a fence that was left open would be code.
  const last = old.blocks.at(-1);
  const [opener] = last?.lines ?? [];
  const hasGrown =
    surplus.get(last?.source ?? '') &&
    fresh.blocks.some(({ source }) => source.startsWith(`${last?.source}\n`));
  if (opener && /^(fence|html_block)$/.test(opener.role) && hasGrown && !isTarget(opener.index)) {
    const message = `The block that starts with ${quoted(shorten(opener.text, 60))} is not closed, and would swallow the new text. Close it first`;
    throw new DocketryError('unreadable', message, { line: firstLine + opener.index });
  }

  const kept = linesOf(fresh);
  let position = 0;
  for (const { index, text, role } of linesOf(old)) {
    if (isTarget(index)) continue;
    while (position < kept.length && (kept[position]?.text !== text || kept[position]?.role !== role))
      position++;
    if (position++ < kept.length) continue;
    const line = old.lines[index] ?? '';
    const harm = fresh.lines.includes(line) ? 'change how Markdown reads' : 'also change or remove';
    throw new DocketryError(
      'not-allowed',
      `The edit would ${harm} ${quoted(shorten(line.trim(), 60))}, which is not part of it, so nothing was written. Edit the file by hand, or put blank lines between its blocks`,
      { line: firstLine + index },
    );
  }
}

function parse(text: string): Parsed {
  const lines = text.split('\n');
  const environment: { references?: Parsed['definitions'] } = {};
  const tokens = realParser().parse(text.replaceAll('\xa0', ' '), environment);
  const parsed: Parsed = {
    lines,
    blocks: [],
    ends: findEnds(tokens, lines.length),
    definitions: environment.references ?? {},
  };
  let next = 0;
  const add = (end: number, role: string, inline?: string): void => {
    const own: ParsedLine[] = [];
    for (; next < end; next++)
      if (/[^\s>]/.test(lines[next] ?? '')) own.push({ index: next, text: lines[next] ?? '', role });
    if (own.length)
      parsed.blocks.push({ source: own.map((line) => line.text).join('\n'), lines: own, inline });
  };
  const open: string[] = [];
  tokens.forEach(({ type, tag, map, nesting }, index) => {
    if (nesting === -1) open.pop();
    else if (nesting === 1) open.push(/^[ou]l$/.test(tag) ? 'list' : tag);
    if (!map || !LEAF.test(type)) return;
    while (next < map[0]) add(next + 1, 'other');
    const role = [...open, type].join(' ');
    const inline =
      type === 'tr_open' || type === 'html_block'
        ? lines.slice(...map).join('\n')
        : tokens[index + 1]?.content;
    add(map[1], role, /^(fence|code_block|hr)$/.test(type) ? undefined : inline);
  });
  while (next < lines.length) add(next + 1, 'other');
  return parsed;
}

const LEAF = /^(?:paragraph_open|heading_open|tr_open|fence|code_block|html_block|hr)$/;

function findEnds(tokens: readonly Token[], lineCount: number): Map<number, number> {
  const ends = new Map<number, number>();
  const sections: { start: number; tag: string }[] = [];
  for (const { type, tag, map, level } of tokens) {
    if (type === 'list_item_open' && map && !ends.has(map[0])) ends.set(...map);
    if (type !== 'heading_open' || !map) continue;
    // A heading inside a list or a quote starts a section of its own, but ends none.
    while (!level && (sections.at(-1)?.tag ?? '') >= tag) ends.set(sections.pop()?.start ?? 0, map[0]);
    sections.push({ start: map[0], tag: level ? 'h7' : tag });
  }
  for (const { start } of sections) ends.set(start, lineCount);
  return ends;
}

/** An edit may aim at a line whose links an earlier edit has already pointed elsewhere. */
const lineKey = (line: string): string => (line.includes('](') ? line.replace(/\]\([^()]*\)/g, ']()') : line);

function targetTest(old: Parsed, fresh: Parsed, targets: readonly Target[]): (index: number) => boolean {
  const single = new Set(targets.flatMap((target) => ('line' in target ? lineKey(target.line) : [])));
  const lengths = new Map<string, number>();
  for (const target of targets)
    if ('block' in target)
      lengths.set(
        lineKey(target.block),
        Math.max(lengths.get(lineKey(target.block)) ?? 0, target.lines ?? Infinity),
      );
  let end = 0;
  const inBlock = old.lines.map((line, index) => {
    const length = lengths.get(lineKey(line));
    if (length) end = Math.max(end, Math.min(index + length, old.ends.get(index) ?? index + 1));
    return index < end;
  });
  // A definition serves the whole document, so it may go with its section only when nothing uses it.
  const { normalizeReference } = realParser().utils;
  const isMissed = (line: string): boolean => {
    const label = normalizeReference(/^[\s>*+\d.)-]{0,200}\[([^\]]+)\]:/.exec(line)?.[1] ?? '');
    const isLost = Object.hasOwn(old.definitions, label) && !Object.hasOwn(fresh.definitions, label);
    return isLost && normalizeReference(fresh.lines.join('\n')).includes(`[${label}]`);
  };
  return (index) => {
    const line = old.lines[index] ?? '';
    return single.has(lineKey(line)) || (inBlock[index] === true && !isMissed(line));
  };
}

/** A block's lines as a reader sees them. Link destinations are left out, because they change when a file moves. */
function asRead(
  { lines, inline }: Parsed['blocks'][number],
  references: Parsed['definitions'],
): ParsedLine[] {
  if (inline === undefined) return lines;
  const tokens: Token[] = [];
  realParser().inline.parse(inline, realParser(), { references }, tokens);
  const texts = tokens.map(wordsOf).join('').split('\n');
  // A link or a code span may run over a line end, which leaves fewer lines to read than were written.
  return lines.slice(0, texts.length).map((line, at) => ({ ...line, text: texts[at]?.trim() ?? '' }));
}

function wordsOf({ type, content, markup, children }: Token): string {
  if (type === 'softbreak' || type === 'hardbreak') return '\n';
  if (type === 'image') return (children ?? []).map(wordsOf).join('');
  if (type === 'html_inline') return content.replace(/(?<=\s(?:href|src)=)(?:"[^"]*"|'[^']*'|[^\s>]+)/gi, '');
  return type === 'code_inline' ? markup + content + markup : content || markup;
}
