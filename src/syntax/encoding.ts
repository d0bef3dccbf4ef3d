import { isAscii, isUtf8, transcode } from 'node:buffer';
import { DocketryError } from '../util/errors.ts';
import { lineNumberAt } from '../util/splice.ts';

export type Encoding = 'UTF-8' | 'UTF-8 with BOM' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

// Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Some Node releases' TextDecoder gets them wrong.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function detectEncoding(bytes: Buffer): Encoding {
  const isEven = bytes.length % 2 === 0;
  if (bytes[0] === 0xff && bytes[1] === 0xfe && isEven) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff && isEven) return 'UTF-16BE';
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (isUtf8(bytes)) return hasMark ? 'UTF-8 with BOM' : 'UTF-8';
  if (hasMark) throw new DocketryError('unreadable', 'The file is marked as UTF-8 but is not valid UTF-8');
  assertWestern(bytes.toString('latin1'));
  return 'Windows-1252';
}

/** Any bytes can be read as Windows-1252, so those that are plainly something else are refused here. */
function assertWestern(bytes: string): void {
  const refuse = (what: string, offset: number): DocketryError =>
    new DocketryError('unreadable', `The file ${what}. Save it as UTF-8`, {
      line: lineNumberAt(bytes, offset),
    });
  const foreign = bytes.search(
    /(?!(.)\1{3})[\xa1-\xff]{5}|(?!(.)\2{3})[\xc0-\xff]{4}|(?:\x83[\x40-\x96]){2}/,
  );
  const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
  const rest = bytes.replace(sequence, (found) => ' '.repeat(found.length));
  const isMostlyUtf8 = (bytes.match(sequence)?.length ?? 0) > (rest.match(/[\x80-\xff]/g)?.length ?? 0);
  if (isMostlyUtf8) throw refuse('is UTF-8 with a stray byte in it', rest.search(/[\x80-\xff]/));
  if (foreign !== -1) throw refuse('is in a legacy code page other than Windows-1252', foreign);
}

const LARGE = 64 * 1024;
let lastLarge: { bytes: Buffer; text: string } | undefined;

/** One command may read a large shared file several times, and comparing it is far quicker than decoding it. */
export function decode(bytes: Buffer, length = bytes.length): string {
  if (length <= LARGE) return decodeAfresh(bytes, length);
  if (!lastLarge?.bytes.equals(bytes)) lastLarge = { bytes, text: decodeLarge(bytes) };
  return lastLarge.text;
}

/** `transcode` is twice as fast as `toString` on a large file, but has a higher fixed cost. */
function decodeLarge(bytes: Buffer): string {
  const isPlain = !bytes.includes(0) && detectEncoding(bytes) === 'UTF-8';
  if (!isPlain) return decodeAfresh(bytes, bytes.length);
  return isAscii(bytes) ? bytes.toString() : transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
}

function decodeAfresh(bytes: Buffer, length: number): string {
  // Try UTF-8 first. Any other encoding leaves a byte-order mark or U+FFFD in the result, and only then is it
  // detected.
  const plain = bytes.toString(undefined, 0, length);
  const isPlain = plain[0] !== '\ufeff' && !plain.includes('\ufffd');
  const text = isPlain ? plain : decodeAsDetected(bytes.subarray(0, length));
  if (text.includes('\0')) {
    throw new DocketryError(
      'unreadable',
      'The file holds NUL bytes: it is binary, UTF-32, or UTF-16 with no byte-order mark. Save it as UTF-8',
    );
  }
  return text;
}

function decodeAsDetected(bytes: Buffer): string {
  switch (detectEncoding(bytes)) {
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
      return toLegacyBytes(text);
  }
}

function toLegacyBytes(text: string): Buffer {
  const bytes = text.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, toWindows1252);
  // Refuse bytes that `detectEncoding` would later take for another encoding.
  assertWestern(bytes);
  return Buffer.from(bytes, 'latin1');
}

function toWindows1252(character: string): string {
  const index = WINDOWS_1252.indexOf(character);
  if (index !== -1) return String.fromCharCode(0x80 + index);
  throw new DocketryError(
    'invalid-value',
    `The file's encoding, Windows-1252, cannot hold '${character}'. Save the file as UTF-8 first`,
  );
}
