import { isUtf8 } from 'node:buffer';
import { DocketryError } from '../errors.ts';

export type Encoding = 'UTF-8' | 'UTF-8 with BOM' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

// Bytes 0x80 to 0x9F, where Windows-1252 leaves Latin-1. Some Node releases' TextDecoder gets them wrong.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function detectEncoding(bytes: Buffer): Encoding {
  const isEven = bytes.length % 2 === 0;
  if (bytes[0] === 0xff && bytes[1] === 0xfe && isEven) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff && isEven) return 'UTF-16BE';
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (isUtf8(bytes)) return hasMark ? 'UTF-8 with BOM' : 'UTF-8';
  if (hasMark) throw new DocketryError('unreadable', 'The file is marked as UTF-8 but is not valid UTF-8');
  return 'Windows-1252';
}

const LARGE = 64 * 1024;
let lastLarge: { bytes: Buffer; text: string } | undefined;

/** One command may read a large shared file several times, and comparing it is far quicker than decoding it. */
export function decode(bytes: Buffer): string {
  if (bytes.length <= LARGE) return decodeAfresh(bytes);
  if (!lastLarge?.bytes.equals(bytes)) lastLarge = { bytes, text: decodeAfresh(bytes) };
  return lastLarge.text;
}

function decodeAfresh(bytes: Buffer): string {
  // Bytes that are not plain UTF-8 show in the result, so the common case needs no second pass.
  const plain = bytes.toString();
  const isPlain = plain[0] !== '\ufeff' && !plain.includes('\ufffd');
  const text = isPlain ? plain : decodeAs(bytes, detectEncoding(bytes));
  if (text.includes('\0')) {
    throw new DocketryError(
      'unreadable',
      'The file holds NUL bytes: it is binary, UTF-32, or UTF-16 with no byte-order mark. Save it as UTF-8',
    );
  }
  return text;
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  switch (encoding) {
    case 'UTF-8':
      return bytes.toString('utf8');
    case 'UTF-8 with BOM':
      return bytes.toString('utf8', 3);
    case 'UTF-16LE':
      return bytes.toString('utf16le', 2);
    case 'UTF-16BE':
      return Buffer.from(bytes).swap16().toString('utf16le', 2);
    case 'Windows-1252':
      return bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
}

export function encode(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'UTF-8':
      return Buffer.from(text);
    case 'UTF-8 with BOM':
      return Buffer.from(`\ufeff${text}`);
    case 'UTF-16LE':
      return Buffer.from(`\ufeff${text}`, 'utf16le');
    case 'UTF-16BE':
      return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
    case 'Windows-1252':
      return Buffer.from(text.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, toWindows1252), 'latin1');
  }
}

function toWindows1252(character: string): string {
  const index = WINDOWS_1252.indexOf(character);
  if (index !== -1) return String.fromCharCode(0x80 + index);
  throw new DocketryError(
    'invalid-value',
    `The file's encoding, Windows-1252, cannot hold '${character}'. Save the file as UTF-8 first`,
  );
}
