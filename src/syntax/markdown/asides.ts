// What stands at the end of a section or an entry, and belongs to the file around it.
import { readLines } from './lines.ts';

const ASIDE = [
  // A tool's directive or marker, and an anchor for the heading below.
  String.raw`<!--\s*(?:markdownlint|prettier-ignore|vale|cspell|textlint|[\w-]+:(?:start|end)|end\b|begin\b|/).*-->`,
  '<a (?:id|name)=[^>]*>(?:</a>)?',
  // A footer.
  String.raw`(?:[*_]{1,2}|<sub>|<small>)(?:(?:last )?(?:updated|modified|reviewed)|generated|maintained|written by|copyright|©)\b(?![:*_]{2}).*`,
];

const IS_ASIDE = new RegExp(`^(?:${ASIDE.join('|')})$`, 'i');

export const isFileAside = (line: string): boolean => line.length < 500 && IS_ASIDE.test(line.trim());

/** Where a text has a line that closes an element, such as `</details>`, which was opened above it. */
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
