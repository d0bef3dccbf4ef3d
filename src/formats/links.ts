import { posix } from 'node:path';
import { endOfLine, type Span, splice, startOfLine } from '../text/splice.ts';
import { literal } from '../text/words.ts';
import type { Line } from './markdown.ts';

/** The destination of a Markdown link to a file. The span covers its path, without any `#anchor`. */
export interface FileLink extends Span {
  /** Decoded, as a file name. */
  target: string;
  line: number;
}

const INLINE =
  /\]\(\s{0,9}(?:<([^<>\n]{1,2000})>|((?:[^\s()<>]|\([^\s()]{0,200}\)){1,2000}))(?=\s+["'(]|\s*\))/dg;
const DEFINITION = /^ {0,3}\[(?!\^)[^\]]{1,999}\]:\s*(?:<([^<>]+)>|(\S+))\s*(?:["'(].*)?$/dg;

/** Relative links and images outside code. */
export function readFileLinks(lines: readonly Line[]): FileLink[] {
  return lines.flatMap((line) => {
    if (line.hidden || !line.text.includes(']')) return [];
    const visible = withoutCode(line.text);
    return [...visible.matchAll(INLINE), ...visible.matchAll(DEFINITION)].flatMap((match) => {
      const [written = ''] = (match[1] ?? match[2] ?? '').split(/[#?]/);
      const offset = (match.indices?.[1] ?? match.indices?.[2])?.[0];
      if (!written || offset === undefined || /^([a-z][a-z\d+.-]*:|\/)/i.test(written)) return [];
      const start = line.start + offset;
      return { start, end: start + written.length, target: decodeTarget(written), line: line.number };
    });
  });
}

/** Blanks code spans and comments, keeping every offset. */
function withoutCode(text: string): string {
  return text.replace(/``[^`]*(?:`[^`]+)?``|`[^`]*`|<!--[^<]*?-->/g, (code) => ' '.repeat(code.length));
}

export function decodeTarget(written: string): string {
  return written.replace(/(?:%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  );
}

/** The workspace path that a link in the file at `from` points to. */
export function resolveLink(from: string, target: string): string {
  return posix.join(posix.dirname(from), target);
}

export function linkTarget(from: string, to: string): string {
  // Both are anchored deep in a made-up tree, so that a leading `..` means the same in each.
  const anchor = '/_'.repeat(32);
  const way = posix.relative(posix.join(anchor, posix.dirname(from)), posix.join(anchor, to));
  return way.replace(/[\s()<>%#?|]/g, (mark) =>
    /[()]/.test(mark) ? `%${mark.charCodeAt(0).toString(16)}` : encodeURIComponent(mark),
  );
}

export function markdownLink(text: string, from: string, to: string): string {
  return `[${text.replace(/[[\]\\]/g, '\\$&')}](${linkTarget(from, to)})`;
}

/** Gives each link the destination that `retarget` returns, or leaves it. */
export function rewriteLinks(
  text: string,
  links: FileLink[],
  retarget: (link: FileLink) => string | undefined,
): string {
  return links
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, link) => {
      const target = retarget(link);
      return target === undefined ? result : splice(result, link, target);
    }, text);
}

/** Leaves each link's words, and drops a definition's line. */
export function removeLinks(text: string, links: FileLink[]): string {
  const labels: string[] = [];
  const unlinked = links
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, link) => {
      const line = { start: startOfLine(result, link.start), end: endOfLine(result, link.start) };
      const before = result.slice(Math.max(line.start, link.start - 2000), link.start);
      const opening = new RegExp(`!?\\[(${LINK_TEXT})\\]\\(\\s*<?$`).exec(before);
      const end = result.indexOf(')', link.end) + 1;
      if (opening) return splice(result, { start: link.start - opening[0].length, end }, opening[1] ?? '');
      const label = /^ {0,3}\[([^\]]*)\]:/.exec(before)?.[1];
      if (label) labels.push(label);
      return label ? splice(result, line, '') : result;
    }, text);
  return labels.reduce(
    (result, label) => result.replace(new RegExp(`\\[(${LINK_TEXT})\\]\\[${literal(label)}\\]`, 'gi'), '$1'),
    unlinked,
  );
}

/** The words of a link, which may hold one level of brackets. */
const LINK_TEXT = String.raw`(?:[^[\]\\\n]|\\.|\[[^[\]\n]{0,200}\]){0,1000}`;
