import { type Span, splice, trimSpan } from '../text/splice.ts';
import type { Line } from './markdown.ts';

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

export function readTables(text: string, lines: Line[]): Table[] {
  const isRow = (line: Line | undefined): line is Line =>
    line !== undefined && !line.hidden && line.text.includes('|');
  return lines.flatMap((rule, index) => {
    const header = lines[index - 1];
    if (!isRow(header) || !isRow(rule) || !/^[\s|:-]+$/.test(rule.text) || !rule.text.includes('-'))
      return [];
    const rows: Row[] = [];
    for (let line = lines[index + 1]; isRow(line); line = lines[index + 1 + rows.length])
      rows.push(readRow(text, line));
    return { header: readRow(text, header), rows, end: (rows.at(-1)?.line ?? rule).end };
  });
}

function readRow(text: string, line: Line): Row {
  const whole = trimSpan(text, line);
  const bars = [...line.text.matchAll(/(?<!\\)\|/g)].map((bar) => line.start + bar.index);
  const edges = [
    ...(bars[0] === whole.start ? [] : [whole.start - 1]),
    ...bars,
    ...(bars.at(-1) === whole.end - 1 ? [] : [whole.end]),
  ];
  const cells = edges.slice(1).map((end, index) => {
    const span = trimSpan(text, { start: (edges[index] ?? 0) + 1, end });
    return { ...span, text: text.slice(span.start, span.end) };
  });
  return { line, cells };
}

export function escapeCell(text: string): string {
  return text.replaceAll('|', '\\|');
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
