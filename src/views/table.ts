import stringWidth from 'string-width';
import { withoutControls } from './style.ts';

export interface Column {
  header: string;
  style?: (text: string) => string;
  /** Whether this column is narrowed first when the table does not fit the terminal. */
  shrinks?: boolean;
}

const GAP = 2;
const NARROWEST = 24;

export const widthOf = (text: string): number => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

/** Aligned lines, the header first, none wider than `width`. Columns that do not fit are dropped from the right. */
export function alignRows(columns: Column[], rows: string[][], width: number): string[] {
  const all = [columns.map((column) => column.header), ...rows.map((row) => row.map(withoutControls))];
  const widths = columns.map((_, index) =>
    all.reduce((widest, row) => Math.max(widest, widthOf(row[index] ?? '')), 0),
  );
  const excess = (): number => widths.reduce((sum, one) => sum + one + GAP, -GAP) - width;
  const flexible = Math.max(
    0,
    columns.findIndex((column) => column.shrinks),
  );
  const slack = (): number => Math.max(0, (widths[flexible] ?? 0) - NARROWEST);
  while (excess() > slack() && widths.length > flexible + 1) widths.pop();
  widths[flexible] = (widths[flexible] ?? 0) - Math.max(0, Math.min(excess(), slack()));
  while (excess() > 0 && Math.max(...widths) > 1) {
    const widest = Math.max(...widths);
    widths[widths.lastIndexOf(widest)] = widest - 1;
  }

  return all.map((row, line) =>
    widths
      .map((room, index) => {
        const text = cut(row[index] ?? '', room);
        const style = line > 0 ? columns[index]?.style : undefined;
        return (style?.(text) ?? text) + ' '.repeat(room - widthOf(text) + GAP);
      })
      .join('')
      .trimEnd(),
  );
}

export function cut(text: string, room: number): string {
  if (widthOf(text) <= room) return text;
  let result = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (widthOf(result + segment) > room - 1) break;
    result += segment;
  }
  return `${result}…`;
}
