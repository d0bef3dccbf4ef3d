import type { Span } from '../../util/splice.ts';
import { startOfLine } from '../../util/splice.ts';
import { linkTarget, resolveLink } from './link-targets.ts';
import type { Link } from './links.ts';
import { readFileLinks } from './links.ts';
import { readLines } from './scanner/lines.ts';

export type Replacement = Span & { text: string };

/** Makes replacements that do not overlap, each at its offsets in the original text. */
export function replaceAll(text: string, replacements: readonly Replacement[]): string {
  let [result, position] = ['', 0];
  for (const { start, end, text: replacement } of replacements.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(position, start) + replacement;
    position = end;
  }
  return result + text.slice(position);
}

/** The replacements that turn a link into plain text. A definition is removed, and its references become plain text. */
export function unlink(text: string, link: Link, all: readonly Link[]): Replacement[] {
  const { whole, words, form, label } = link;
  if (form === 'definition') {
    const references = all.filter((other) => other.form === 'reference' && other.label === label);
    return [{ ...whole, text: '' }, ...references.flatMap((reference) => unlink(text, reference, all))];
  }
  if (!words) return [];
  // At the start of a line, words such as "1. Tea" would open a list.
  const isFirst = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)*$/.test(
    text.slice(startOfLine(text, whole.start), whole.start),
  );
  const digits =
    isFirst && /^(?:\d+(?=[.)]\s)|(?=[-*+#]+\s|>))/.exec(text.slice(words.start, words.end))?.[0];
  if (typeof digits === 'string')
    return [
      { start: whole.start, end: words.start + digits.length, text: `${digits}\\` },
      { start: words.end, end: whole.end, text: '' },
    ];
  return [
    { start: whole.start, end: words.start, text: '' },
    { start: words.end, end: whole.end, text: '' },
  ];
}

/** Rewrites the relative links in a text that moves from the file `from` to the file `to`. */
export function rebaseLinks(text: string, from: string, to: string): string {
  const links = readFileLinks(readLines(text)).filter(
    ({ form, target }) => form !== 'wiki' && !target.startsWith('/'),
  );
  return replaceAll(
    text,
    links.map(({ start, end, target }) => ({ start, end, text: linkTarget(to, resolveLink(from, target)) })),
  );
}
