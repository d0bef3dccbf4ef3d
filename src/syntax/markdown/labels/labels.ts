// A labelled value, in any of the ways that people write one:
//   **Status:** Accepted | **Date:** 2031-03-02      - Status: Accepted      > _Status_ : Accepted
//   ## Status: Accepted      | Status | Accepted |      a Status column      **Status** above its value
//   <th>Status</th><td>Accepted</td>      a status badge

import { labelWords } from '../../../util/languages.ts';
import { memoize } from '../../../util/memoize.ts';
import { type Span, splice, trimSpan } from '../../../util/splice.ts';
import { fold } from '../../../util/words.ts';
import { readCheckbox } from '../checkboxes.ts';
import { contentOf, type Line } from '../scanner/lines.ts';
import { escapeCell, type Row, readTables, replaceCell, type Table } from '../table.ts';
import { EMBEDDINGS, readEmbeddedLabels, readPreamble } from './embedded-labels.ts';

export interface Label {
  name: string;
  value: Span;
  /** The name and the value together. In a table, the value's cell. */
  whole: Span;
  /** The line that the value is on. */
  line: Line;
  form: 'emphasized' | 'plain' | 'row' | 'column' | 'html' | 'badge';
}

const NAME = String.raw`[^\s*_:：|][^*:：|\n]{0,59}?`;
// The colon may stand inside or outside the marks, and the marks may close after the value.
const EMPHASIZED = String.raw`(\*\*|__|\*|_)(${NAME}) ?(?:[:：] ?\1|\1\s?[:：])`;
const PLAIN = String.raw`(\p{L}[\p{L}\p{M} ()-]{0,40}?)\s?(?:：|::?(?!//))`;
const ICON = String.raw`(?:[\p{Extended_Pictographic}\p{M}]{1,4} ?)?`;
const SEPARATOR = String.raw`\s{0,9}(?:[|·•,;]|<br ?/?>|\s[-–—/]\s|&nbsp;)\s{0,9}`;

/** Built on first use, because Unicode classes are slow to compile. */
let patterns: Record<'first' | 'next' | 'nextPlain', RegExp> | undefined;
const compile = (): NonNullable<typeof patterns> => ({
  first: new RegExp(`^${ICON}(?:${EMPHASIZED}|(\\*\\*?|_)?${PLAIN})`, 'u'),
  next: new RegExp(`(?:${SEPARATOR}|\\s)${ICON}(?=${EMPHASIZED})|\\s[|·•]\\s(?=(?:Status|Date) ?: )`, 'u'),
  nextPlain: new RegExp(
    `(?:${SEPARATOR}|\\s\\s|\\t)(?=${EMPHASIZED}|\\p{Lu}\\p{L}{1,20}(?: \\p{L}{1,20})? ?: )`,
    'u',
  ),
});

/**
 * Gives `Status - Open`, `**Status** Open` and `<b>Status:</b> Open` a usual form of the same length. Any sentence may
 * start in such a way, so only Status and Date are read so.
 */
function inUsualForm(text: string): string {
  if (!/^(?:\*\*|<\w+>)?(?:status|date)\b/i.test(text)) return text;
  return text
    .replace(/^<(b|strong)>(\w+):?<\/\1>:?/i, (all, _tag, name: string) => `**${name}:**`.padEnd(all.length))
    .replace(/^((?:\*\*)?\w+(?:\*\*)? )[-–—](?= \S)/, '$1:')
    .replace(/^(\*\*\w+\*\*) (?=[^\s:：])/, '$1:');
}

const MOST_ON_A_LINE = 20;

/** The labels of one line of text, which starts at the offset `start`. */
export function parseLabels(written: string, start = 0): Omit<Label, 'line'>[] {
  const text = inUsualForm(written);
  if (!/[:：]/.test(text)) return [];
  patterns ??= compile();
  const labels: Omit<Label, 'line'>[] = [];
  const shift = ({ start: from, end }: Span): Span => ({ start: start + from, end: start + end });
  const end = endOfWords(text);
  for (let at = 0; at < end && labels.length < MOST_ON_A_LINE; ) {
    const match = patterns.first.exec(text.slice(at, at + 200));
    if (!match) break;
    const from = Math.min(end, at + match[0].length);
    const form = match[1] || match[3] ? 'emphasized' : 'plain';
    const next = (match[1] ? patterns.next : patterns.nextPlain).exec(text.slice(from, end));
    const to = next ? from + next.index : end;
    const value = trimSpan(text, { start: from, end: to });
    const closing = match[3] ? text.slice(value.start, value.end).lastIndexOf(match[3]) : -1;
    if (closing !== -1) value.end = value.start + closing;
    const whole = trimSpan(text, { start: at, end: to });
    labels.push({
      name: (match[2] ?? match[4] ?? '').trim(),
      value: shift(value),
      whole: shift(whole),
      form,
    });
    at = next ? to + next[0].length : end;
  }
  return labels;
}

/** Where a line's text ends, before any `<br>` or backslash that forces a line break. */
function endOfWords(text: string): number {
  const trimmed = text.trimEnd();
  return trimmed.length - (/(?:<br ?\/?>|(?<![\\:])\\)$/.exec(trimmed.slice(-7))?.[0].length ?? 0);
}

/** The labels on a line that is not in a table. */
export function readLineLabels(line: Line): Label[] {
  if (
    line.hidden ||
    line.block === 'definition' ||
    !/[:：*]|(?:Status|Date) [-–—] /.test(line.text) ||
    readCheckbox(line)
  )
    return [];
  const marks = line.block === 'heading' ? (/^#+\s+/.exec(contentOf(line))?.[0].length ?? 0) : 0;
  return parseLabels(contentOf(line).slice(marks), line.content + marks).map((label) => ({ ...label, line }));
}

export function readLabels(text: string, lines: readonly Line[]): Label[] {
  const inTables = readTables(text, lines).flatMap(tableLabels);
  const others = lines.flatMap((line, index) => {
    if (line.block === 'table') return [];
    const labels = readLineLabels(line);
    const [first] = labels;
    return first && first.value.start < first.value.end
      ? labels
      : (aboveItsValue(text, lines, index) ?? labels);
  });
  const embedded = [...readEmbeddedLabels(text, lines), ...readPreamble(lines)];
  if (!inTables.length && !embedded.length) return others;
  // In `Status: ![status](…/status-accepted-green)`, the value is the badge's.
  const holdsBadge = ({ value }: Label): boolean =>
    embedded.some(
      (one) =>
        one.form === 'badge' &&
        one.value.start > value.start &&
        one.value.end < value.end &&
        /^\[?!\[/.test(text.slice(value.start, value.end)),
    );
  return [...[...others, ...inTables].filter((label) => !holdsBadge(label)), ...embedded];
}

/**
 * Reads `**Status**` alone on a line, with its value below. `**Status:**` may just be empty, so with a colon the
 * value must be on the very next line.
 */
function aboveItsValue(text: string, lines: readonly Line[], index: number): Label | undefined {
  const line = lines[index];
  const own = line?.block === 'paragraph' ? contentOf(line) : '';
  const [, , name, colon] =
    /^(\*\*|__)([^*:]{1,60})(:\1|\1:|\1)\s*$/.exec(own) ?? /^()(Status)(:)\s*$/.exec(own) ?? [];
  const mayHaveGap = !colon?.includes(':') && lines[index + 1]?.block === 'blank';
  const below = lines[index + (mayHaveGap ? 2 : 1)];
  if (!line || !name || below?.block !== 'paragraph' || below.depth !== below.continued) return undefined;
  if (readLineLabels(below).length || /^(\*\*|__)[^*]+\1$/.test(contentOf(below).trim())) return undefined;
  const start = below.content + (contentOf(below).startsWith(': ') ? 2 : 0);
  const value = trimSpan(text, { start, end: below.start + endOfWords(below.text) });
  return { name, value, whole: { start: line.content, end: value.end }, line: below, form: 'emphasized' };
}

const cellName = (text: string): string => text.replace(/[*_`:：]/g, '').trim();

/** A table of two columns may have a label in each row. Any table may have one above each column. */
function tableLabels({ header, rows }: Table): Label[] {
  const inCell = (name: string, { line, cells }: Row, column: number, form: Label['form']): Label | [] => {
    const cell = cells[column];
    return cell ? { name: cellName(name), value: cell, whole: cell, line, form } : [];
  };
  const inRows = (candidates: Row[]): Label[] =>
    header.cells.length === 2
      ? candidates.flatMap((row) => inCell(row.cells[0]?.text ?? '', row, 1, 'row'))
      : [];
  const [last] = rows.slice(-1);
  const inColumns = last
    ? header.cells.flatMap(({ text }, column) => inCell(text, last, column, 'column'))
    : [];
  // `| Status | Date |` above a date is a header, and `| Status | Accepted |` above `| Date | … |` is not.
  const isLabel = (text = ''): boolean => COMMON_LABEL.test(cellName(text));
  const hasHeader = isLabel(header.cells[1]?.text) && !/^\*\*|:$/.test(last?.cells[0]?.text ?? '');
  if (header.cells.length !== 2 || hasHeader) return inColumns;
  return [...inRows([...rows, header]), ...inColumns.slice(1)];
}

const COMMON_LABEL =
  /^(status|state|date|created|updated|last updated|authors?|author\(s\)|deciders?|owners?|priority|notes?|comments?|reason|by|who|when|version|datum|statut|fecha|estado)$/i;

const labelKeyOf = memoize((name) => fold(name).replace(/[\s_-]+/g, ' '));
const keysFor = memoize((name) => labelWords(name).map(labelKeyOf));

export function findLabel(labels: readonly Label[], name: string): Label | undefined {
  const words = keysFor(name);
  const fitting = labels.filter((label) => words.includes(labelKeyOf(label.name)));
  return fitting.find((label) => labelKeyOf(label.name) === words[0]) ?? fitting[0];
}

/** A label's value as a reader sees it. */
export function labelText(text: string, { form, value }: Label): string {
  const written = text.slice(value.start, value.end);
  return form === 'html' || form === 'badge' ? EMBEDDINGS[form].read(written) : written;
}

export function writeLabel(text: string, { form, value: span }: Label, value: string): string {
  if (form === 'html' || form === 'badge') return splice(text, span, EMBEDDINGS[form].write(value));
  if (form === 'row' || form === 'column') return replaceCell(text, span, escapeCell(value));
  if (span.start < span.end) return splice(text, span, value);
  // The spaces at the end of a label without a value may be there to break the line.
  const start = text.slice(0, span.start).trimEnd().length;
  const spaces = text.slice(start, span.start);
  return splice(text, { start, end: span.end }, ` ${value}${spaces.length > 1 ? spaces : ''}`);
}

/** Takes a label out with its separator, or with its line where it is alone there. */
export function removeLabel(text: string, label: Label): string {
  const { line, whole, form } = label;
  if (form === 'row' || form === 'column') return replaceCell(text, whole, '');
  if (form === 'html' || form === 'badge') return splice(text, label.value, '');
  const all = readLineLabels(line);
  const index = all.findIndex((other) => other.whole.start === whole.start);
  const [before, after] = index === -1 ? [] : [all[index - 1], all[index + 1]];
  if (after) return splice(text, { start: whole.start, end: after.whole.start }, '');
  if (before) return splice(text, { start: before.whole.end, end: whole.end }, '');
  return splice(text, { start: Math.min(line.start, whole.start), end: line.end }, '');
}
