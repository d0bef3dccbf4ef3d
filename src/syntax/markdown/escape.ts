// Escapes a user's text so that it stays text. Rendered Markdown does not show a backslash before punctuation.

import { type Line, readLines, toBlocks } from './scanner/lines.ts';

const BOX = String.raw`(?:>\s{0,9}){0,9}(?:(?:[-*+]|\d{1,9}[.)])[ \t\xa0>]{0,9}){1,20}\[[^\]\n]{0,5}\]`;
const HTML = String.raw`<(?:[!?]|pre\b|script\b|style\b|textarea\b)`;
const STARTS_BLOCK = new RegExp(
  String.raw`^([ \t]*)(\\*)(?=#{1,6}(?:\s|$)|${'```'}|~~~|${HTML}|(?:[-=]+|[-=_*]{3,})\s*$|[<>]{7}|${BOX})`,
  'gm',
);

/** Keeps lines of a user's text from opening a heading, fence, comment, rule or checkbox, or looking like a merge conflict. */
export function escapeBlocks(text: string): string {
  return text.replace(STARTS_BLOCK, '$1\\$2');
}

export function unescapeBlocks(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(STARTS_BLOCK, (_all, space: string, slashes: string) => space + slashes.slice(1));
}

/**
 * Applies `change` to all of a text but its closed code fences, which hide their lines already and would show a
 * backslash. A fence counts as text if it has a line that `isRisky` accepts, or one that looks like a merge conflict.
 */
export function outsideCode(
  text: string,
  change: (prose: string) => string,
  isRisky: (line: string) => boolean = () => false,
): string {
  if (!text.includes('```') && !text.includes('~~~')) return change(text);
  const isUnsafe = (line: Line): boolean =>
    line.isUnclosed || /^[<>]{7}/.test(line.text) || isRisky(line.text);
  const fences = toBlocks(readLines(text).filter(({ block }) => block === 'fence'));
  let [result, offset] = ['', 0];
  for (const fence of fences.filter((lines) => !lines.some(isUnsafe))) {
    const [{ start }, { end }] = [fence[0], fence.at(-1) ?? fence[0]];
    result += change(text.slice(offset, start)) + text.slice(start, end);
    offset = end;
  }
  return result + change(text.slice(offset));
}

/** Doubles each backslash that Markdown would take for an escape. Other marks, such as those of code, keep their effect. */
export const escapeBackslashes = (text: string): string =>
  text.replace(/(`+).+?\1|\\(?=[!-/:-@[-`{-~]|$)/g, (found) => (found === '\\' ? '\\\\' : found));

const INLINE_MARKS = /[\\`*[\]<>~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+-]|&(?=#?\w+;)/gu;

/** A user's text on one line, so that it shows as typed in a table's cell, a bullet or a link. */
export function escapeInline(text: string): string {
  return text
    .trim()
    .replace(/\s*[\n\r]\s*/g, ' ')
    .replace(INLINE_MARKS, '\\$&');
}
