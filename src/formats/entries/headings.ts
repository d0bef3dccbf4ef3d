// The headings of a shared file, which can be long and is often edited by hand.
import type { Span } from '../../text/splice.ts';

export interface Heading extends Span {
  level: number;
  title: string;
}

const COMMENT = '<!--';

/**
 * The H2s, and with `deepest` 3 the H3s, outside code and comments. It skips from mark to mark.
 * Entries must not vanish, so a fence or comment that is never closed hides nothing. Nor does one
 * that holds an `entry` and only seems closed, by the mark of a later one.
 */
export function* eachHeading(text: string, deepest: 2 | 3, entry?: RegExp): Generator<Heading> {
  const marks = new RegExp(`^(?:(#{2,${deepest}})[ \\t\\xa0]([^\\n]*)\\n|(\`{3,}|~{3,}|${COMMENT}))`, 'gm');
  const unclosed = new Set<string>();
  const closers = new Map<string, number>();
  // An odd count of a fence's marks excuses only the first one that holds an entry.
  const counted = new Set<string>();
  const borrowsCloser = (opener: string, inside: string, after: string): boolean => {
    if (opener === COMMENT) return inside.includes(COMMENT);
    const isOdd = !counted.has(opener) && text.split(`\n${opener}`).length % 2 === 0;
    counted.add(opener);
    // Only an opening fence names a language.
    return isOdd || /\w/.test(after);
  };
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    const opener = match[3] ?? '';
    if (match[1]) {
      yield {
        level: match[1].length,
        title: match[2]?.trim() ?? '',
        start: match.index,
        end: marks.lastIndex,
      };
    } else if (!unclosed.has(opener.slice(0, 3))) {
      const closer = opener === COMMENT ? '-->' : `\n${opener}`;
      // Many comments may run to one far closer, which is searched for once.
      const known = closers.get(closer) ?? -1;
      const close = known >= marks.lastIndex ? known : text.indexOf(closer, marks.lastIndex);
      closers.set(closer, close);
      if (close === -1) {
        unclosed.add(opener.slice(0, 3));
        continue;
      }
      const [inside, end] = [text.slice(marks.lastIndex, close), close + closer.length];
      if (!entry?.test(inside) || !borrowsCloser(opener, inside, text.charAt(end))) marks.lastIndex = end;
    }
  }
}

export const scanHeadings = (text: string, deepest: 2 | 3, entry?: RegExp): Heading[] => [
  ...eachHeading(text, deepest, entry),
];
