import type { Board } from '../api/read/get-board.ts';
import { toText } from '../util/value.ts';
import { claimNote } from './records.ts';
import { bold, cyan, dim, inOneCell, withoutControls } from './style.ts';
import { cut, widthOf } from './table.ts';

type Column = Board['columns'][number];
type Line = [text: string, style?: (text: string) => string];

const GAP = 3;
const WIDTHS = { least: 22, most: 44 };

const plain = (text: string): string => withoutControls(inOneCell(text));
const headingOf = ({ label, count }: Column): string => `${plain(label)} (${count})`;
const rest = ({ count, records }: Column): string[] =>
  count > records.length ? [`and ${count - records.length} more`] : [];

/** For a pipe: one column after another, with whole titles. */
export function stackedBoard({ columns }: Board): string {
  const rowsOf = (column: Column): string[] => [
    ...column.records.map((one) => [one.ref, one.title, claimNote(one)].map(plain).join('\t').trimEnd()),
    ...rest(column),
  ];
  return columns.map((column) => [headingOf(column), ...rowsOf(column)].join('\n  ')).join('\n\n');
}

/** The columns side by side. Those that do not fit go on below, and an empty one is only as wide as its heading. */
export function boardView({ columns }: Board, width: number): string {
  const leastOf = (column: Column): number =>
    Math.min(width, column.count ? WIDTHS.least : widthOf(headingOf(column)));
  const needed = (band: Column[]): number => band.reduce((sum, one) => sum + leastOf(one) + GAP, -GAP);
  const bands: Column[][] = [];
  for (const column of columns) {
    const last = bands.at(-1);
    if (last && needed([...last, column]) <= width) last.push(column);
    else bands.push([column]);
  }
  const bandView = (band: Column[]): string => {
    const spare = Math.floor((width - needed(band)) / band.filter(({ count }) => count).length);
    const cells = band.map((column) => {
      const room = column.count ? Math.min(leastOf(column) + spare, WIDTHS.most) : leastOf(column);
      return { room, lines: linesOf(column, room) };
    });
    const rowAt = (row: number): string[] =>
      cells.map(({ room, lines }) => {
        const [whole = '', style = String] = lines[row] ?? [];
        const text = cut(whole, room);
        return style(text) + ' '.repeat(room - widthOf(text) + GAP);
      });
    const length = Math.max(...cells.map(({ lines }) => lines.length));
    return Array.from({ length }, (_, row) => rowAt(row).join('').trimEnd())
      .join('\n')
      .trimEnd();
  };
  return bands.map(bandView).join('\n\n');
}

function linesOf(column: Column, room: number): Line[] {
  const cards = column.records.flatMap((record): Line[] => {
    const { ref, title, fields, claimedBy } = record;
    const withProgress = `${plain(ref)}  ${plain(toText(fields.progress))}`;
    return [
      [plain(title)],
      [widthOf(withProgress) <= room ? withProgress.trimEnd() : plain(ref), cyan],
      ...(claimedBy ? [[plain(claimNote(record)), dim] satisfies Line] : []),
      [''],
    ];
  });
  return [
    [headingOf(column), bold],
    ['─'.repeat(room), dim],
    ...cards,
    ...rest(column).map((text): Line => [text, dim]),
  ];
}
