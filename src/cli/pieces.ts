// Long output for a pipe. One string for a whole list would take several times its size in memory.
import type { Warning } from '../util/errors.ts';
import { forTerminal, hasColor } from '../views/style.ts';
import { stdout } from './stdio.ts';

/** How many items are written at a time. */
const PIECE = 100;

/** Hands each item to `visit` as it finds it, and gives the warnings at the end. */
export type Finder<Item> = (visit: (item: Item) => void) => Warning[];

/** Calls `write` with each piece but the last, and gives that one. */
function inPieces<Item>(
  find: Finder<Item>,
  write: (piece: Item[]) => void,
): { last: Item[]; warnings: Warning[] } {
  let piece: Item[] = [];
  const warnings = find((item) => {
    if (piece.length === PIECE) {
      write(piece);
      piece = [];
    }
    piece.push(item);
  });
  return { last: piece, warnings };
}

export function pipeListing(find: Finder<object>): void {
  let opening = '{"ok":true,"records":[';
  const { last, warnings } = inPieces(find, (records) => {
    if (opening) stdout.write(opening);
    // The extra item leaves a comma at the end, where adding one would copy the text.
    stdout.write(JSON.stringify([...records, 0]).slice(1, -2));
    opening = '';
  });
  stdout.write(`${opening}${JSON.stringify(last).slice(1)},"warnings":${JSON.stringify(warnings)}}\n`);
}

export function pipeLines(find: Finder<string>): { isEmpty: boolean; warnings: Warning[] } {
  const write = (lines: string[]): void =>
    stdout.write(`${forTerminal(lines.join('\n'), hasColor(stdout))}\n`);
  const { last, warnings } = inPieces(find, write);
  if (last.length) write(last);
  return { isEmpty: !last.length, warnings };
}

export function pipeJson(value: object): void {
  let text = '';
  for (const [key, part] of Object.entries(value).filter(([, one]) => one !== undefined)) {
    text += `${text ? ',' : '{'}${JSON.stringify(key)}:`;
    let start = 0;
    for (; Array.isArray(part) && start + PIECE < part.length; start += PIECE) {
      stdout.write(
        `${start ? '' : `${text}[`}${JSON.stringify(part.slice(start, start + PIECE)).slice(1, -1)},`,
      );
    }
    text = start ? JSON.stringify(part.slice(start)).slice(1) : text + JSON.stringify(part);
  }
  stdout.write(`${text}}\n`);
}
