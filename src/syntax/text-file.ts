// Every parser and editor works on text with LF line ends and a final newline. This module hides
// how a file is really saved, and saves an edited text the same way again.

import { isUtf8 } from 'node:buffer';
import { DocketryError } from '../util/errors.ts';
import { lineNumberAt } from '../util/splice.ts';

export function toLf(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function readText(bytes: Buffer, length = bytes.length): string {
  const text = toLf(decode(bytes, length));
  return text === '' || text[text.length - 1] === '\n' ? text : `${text}\n`;
}

/** The bytes of `text`, with the byte-order mark and the line ends of the file that it replaces. */
export function writeText(text: string, original: Buffer | undefined): Buffer {
  if (!original?.length) return Buffer.from(text);
  const old = decode(original);
  const restored = old.includes('\r') ? restoreLineEnds(text, old) : text;
  const hadFinalNewline = old === '' || old.endsWith('\n') || old.endsWith('\r');
  const ended = hadFinalNewline ? restored : restored.replace(/(\r\n|\r|\n)$/, '');
  return Buffer.from(hasMark(original) ? MARK + ended : ended);
}

/** A line that is still there keeps its own ending, and a new one takes the file's commonest. */
function restoreLineEnds(text: string, old: string): string {
  const endings: string[] = old.match(/\r\n|\r|\n/g) ?? [];
  const count = (ending: string): number => endings.filter((other) => other === ending).length;
  const [usual = '\n', ...others] = [...new Set(endings)].sort((a, b) => count(b) - count(a));
  if (!others.length) return text.replaceAll('\n', usual);

  const before = toLf(old).split('\n');
  if (before.at(-1) !== '') before.push('');
  const after = text.split('\n');
  let head = 0;
  while (head < after.length && after[head] === before[head]) head++;
  let tail = 0;
  const room = Math.min(before.length, after.length) - head;
  while (tail < room && after.at(-1 - tail) === before.at(-1 - tail)) tail++;

  const between = new Map<string | undefined, (string | undefined)[]>();
  for (let index = before.length - tail - 1; index >= head; index--) {
    const stack = between.get(before[index]) ?? [];
    stack.push(endings[index]);
    between.set(before[index], stack);
  }
  const endingOf = (line: string, index: number): string | undefined => {
    if (index < head) return endings[index];
    if (index >= after.length - tail) return endings[index + before.length - after.length];
    return between.get(line)?.pop();
  };
  return after
    .map((line, at) => (at === after.length - 1 ? line : line + (endingOf(line, at) ?? usual)))
    .join('');
}

// Text is UTF-8, with or without its byte-order mark. Nothing else is guessed at: a wrong guess would be written back.

const MARK = '\ufeff';

export const hasMark = (bytes: Buffer): boolean => bytes.toString('utf8', 0, 3) === MARK;

const LARGE = 64 * 1024;
let lastLarge: { bytes: Buffer; text: string } | undefined;

/** One command may read a large shared file several times, and comparing it is far quicker than decoding it. */
export function decode(bytes: Buffer, length = bytes.length): string {
  if (length <= LARGE) return decodeAfresh(bytes, length);
  if (!lastLarge?.bytes.equals(bytes)) lastLarge = { bytes, text: decodeAfresh(bytes, length) };
  return lastLarge.text;
}

function decodeAfresh(bytes: Buffer, length: number): string {
  const text = bytes.toString(undefined, 0, length);
  // A byte that is not UTF-8 has become U+FFFD.
  const stray = text.indexOf('\ufffd');
  if (stray !== -1 && !isUtf8(bytes.subarray(0, length))) {
    const line = lineNumberAt(text, stray);
    throw new DocketryError('unreadable', 'It is not UTF-8 text. Save it as UTF-8', { line });
  }
  // UTF-16 of plain letters with no mark has no such byte.
  if (text.includes('\0'))
    throw new DocketryError('unreadable', 'It holds NUL bytes, so it is not UTF-8 text. Save it as UTF-8');
  return text[0] === MARK ? text.slice(1) : text;
}

/** What can be made out in any bytes, which is at least their ASCII. It is for searching, and is never written. */
export const skim = (bytes: Buffer): string => bytes.toString().replace(/\0|^[\ufeff\ufffd]+/g, '');
