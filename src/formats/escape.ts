// A backslash before punctuation is invisible in rendered Markdown, and stops the mark from meaning anything.

const STARTS_BLOCK =
  /^([ \t]*)(\\*)(?=#{1,6}(?:\s|$)|```|~~~|<!--|[-=_*]{3,}\s*$|(?:[-*+]|\d{1,9}[.)])[ \t\xa0]+\[[ \xa0xX]\])/gm;

/** Keeps lines of a user's text from opening a heading, fence, comment, rule or checkbox. */
export function escapeBlocks(text: string): string {
  return text.replace(STARTS_BLOCK, '$1\\$2');
}

export function unescapeBlocks(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(STARTS_BLOCK, (_all, space: string, slashes: string) => space + slashes.slice(1));
}
