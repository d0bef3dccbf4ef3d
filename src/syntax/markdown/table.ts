import { type Span, splice } from '../../util/splice.ts';
import { type Line, toBlocks } from './scanner/lines.ts';
import { cellSpans } from './table-cells.ts';

export interface Row {
  line: Line;
  /** Each cell's text, and its span without the padding. */
  cells: (Span & { text: string })[];
}

export interface Table {
  header: Row;
  rows: Row[];
  /** Where a new row goes. */
  end: number;
}

export function readTables(text: string, lines: readonly Line[]): Table[] {
  return toBlocks(lines.filter(({ block }) => block === 'table')).map(
    ([header, dashes = header, ...below]) => {
      // To Markdown, a sentence right below a table is one more row. To its author it is not.
      const count = below.findLastIndex((line) => line.text.includes('|')) + 1;
      const rows = below.slice(0, count).map((line) => readRow(text, line));
      return { header: readRow(text, header), rows, end: (rows.at(-1)?.line ?? dashes).end };
    },
  );
}

function readRow(text: string, line: Line): Row {
  const spans = cellSpans(text, { start: line.content, end: line.end });
  return { line, cells: spans.map((span) => ({ ...span, text: text.slice(span.start, span.end) })) };
}

/** Escapes each bar in a piece of Markdown that is not escaped yet. In `\\|` it is the backslash that is. */
export function escapeCell(text: string): string {
  return text.replace(/\\.|\|/g, (found) => (found === '|' ? '\\|' : found));
}

/** Replaces a cell. In a padded table the column keeps its width where the new text fits. */
export function replaceCell(text: string, cell: Span, content: string): string {
  let end = cell.end;
  while (text[end] === ' ' && text[end + 1] === ' ') end++;
  if (cell.start === cell.end) return splice(text, cell, `${content} `);
  return splice(
    text,
    { start: cell.start, end },
    end > cell.end ? content.padEnd(end - cell.start) : content,
  );
}

/** A row with these cells, indented and padded as `model` is. */
export function rowLike(model: Row, cells: readonly string[]): string {
  const { line } = model;
  const isPadded = / {2}\|/.test(line.text);
  const widths = line.text
    .split(/(?<!\\)\|/)
    .slice(1)
    .map((cell) => cell.length - 2);
  const padded = cells.map((cell, column) => (isPadded ? cell.padEnd(widths[column] ?? 0) : cell));
  return `${line.text.slice(0, line.content - line.start).replace(/[^\s>]/g, ' ')}| ${padded.join(' | ')} |\n`;
}
