// An aside is a line at the end of a section or an entry that belongs to the whole file, such as a footer. It must
// stay when that section or entry is replaced or moved.
import { readLines } from './scanner/lines.ts';

const ASIDE = [
  // A tool's directive or marker, and an anchor for the heading below.
  String.raw`<!--\s*(?:markdownlint|prettier-ignore|vale|cspell|textlint|[\w-]+:(?:start|end)|end\b|begin\b|/).*-->`,
  '<a (?:id|name)=[^>]*>(?:</a>)?',
  // A footer.
  String.raw`(?:[*_]{1,2}|<sub>|<small>)(?:(?:last )?(?:updated|modified|reviewed)|generated|maintained|written by|copyright|©)\b(?![:*_]{2}).*`,
];

const IS_ASIDE = new RegExp(`^(?:${ASIDE.join('|')})$`, 'i');

export const isFileAside = (line: string): boolean => line.length < 500 && IS_ASIDE.test(line.trim());

/** The offset of a closing tag, such as `</details>`, whose element was opened before `text` begins. */
export function findOuterCloser(text: string): number | undefined {
  if (!text.includes('</')) return undefined;
  let depth = 0;
  for (const line of readLines(text)) {
    if (line.block === 'fence' || line.block === 'code' || line.block === 'comment') continue;
    for (const [, slash] of line.text.matchAll(/<(\/?)(?:details|div|section)\b/gi)) depth += slash ? -1 : 1;
    if (depth < 0) return line.text.startsWith('</') && line.opens ? line.start : undefined;
  }
  return undefined;
}
