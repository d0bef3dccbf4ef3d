// Escapes a user's text so that it stays text. Rendered Markdown does not show a backslash before punctuation.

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

const INLINE_MARKS = /[\\`*[\]<>~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+-]|&(?=#?\w+;)/gu;

/** A user's text on one line, so that it shows as typed in a table's cell, a bullet or a link. */
export function escapeInline(text: string): string {
  return text
    .trim()
    .replace(/\s*[\n\r]\s*/g, ' ')
    .replace(INLINE_MARKS, '\\$&');
}
