// Text is UTF-8, with or without its byte-order mark. Nothing else is guessed at: a wrong guess would be written back.
import { isUtf8 } from 'node:buffer';
import { DocketryError } from '../util/errors.ts';
import { lineNumberAt } from '../util/splice.ts';

export const MARK = '\ufeff';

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
