import { type Span, trimSpan } from '../../util/splice.ts';

/** The cells of a table's row, each without its padding. */
export function cellSpans(text: string, row: Span): Span[] {
  const whole = trimSpan(text, row);
  const bars = [...text.slice(whole.start, whole.end).matchAll(/\\.|\|/g)]
    .filter(([found]) => found === '|')
    .map(({ index }) => whole.start + index);
  const edges = [
    ...(bars[0] === whole.start ? [] : [whole.start - 1]),
    ...bars,
    ...(bars.at(-1) === whole.end - 1 ? [] : [whole.end]),
  ];
  return edges.slice(1).map((end, index) => trimSpan(text, { start: (edges[index] ?? 0) + 1, end }));
}

/** Whether the second line is a row of dashes with a cell for each cell of the first. */
export function isTableHead(header: string, dashes: string): boolean {
  if (!/^[\s|:-]+$/.test(dashes) || !/[|:]/.test(dashes)) return false;
  const cellsOf = (row: string): string[] =>
    cellSpans(row, { start: 0, end: row.length }).map(({ start, end }) => row.slice(start, end));
  const cells = cellsOf(dashes);
  return (
    cells.length > 0 &&
    cells.every((cell) => /^:?-+:?$/.test(cell)) &&
    cells.length === cellsOf(header).length
  );
}
