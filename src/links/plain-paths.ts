// A path that is typed as plain words or as code, and not as a link. Nothing rewrites one, so it is reported.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { startOfBody } from '../syntax/front-matter/read-front-matter.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { literal } from '../util/words.ts';
import { filesWithLinks } from './relink.ts';

export interface PlainPath {
  /** The file and line that have it. */
  path: string;
  line: number;
  named: string;
}

/**
 * The places, outside code blocks, that name a Markdown file whose path from the root starts with `start`.
 * `linkless` are files that are known to name none, and need not be read again.
 */
export function findPlainPaths(draft: Draft, start: string, linkless?: ReadonlySet<string>): PlainPath[] {
  const pattern = new RegExp(
    String.raw`(?<=(?:^|[^\w/.-])(?:\./)?)${literal(start)}[\p{L}\p{N}_./-]{0,300}?(?<=\.md)(?![\w/-]|\.\w)`,
    'gu',
  );
  return [...filesWithLinks(draft, linkless)].flatMap(([path, text]) => {
    // A changelog is meant to name what is no longer there.
    if (!text.includes(start) || /^change(log|s)\./i.test(posix.basename(path))) return [];
    const bodyStart = startOfBody(text);
    const keys = text
      .slice(0, bodyStart)
      .split('\n')
      .map((words, at) => ({ text: words, number: at + 1 }));
    const prose = readLines(text, bodyStart).filter(
      ({ block, hidden }) => !hidden && block !== 'fence' && block !== 'code',
    );
    return [...keys, ...prose].flatMap(({ text: words, number: line }) =>
      Array.from(words.matchAll(pattern), ([named]) => ({ path, line, named })),
    );
  });
}

/** After a file has moved or gone, and the links to it have been mended. */
export function notePlainPaths(draft: Draft, old: string, now: string | undefined): void {
  const places = findPlainPaths(draft, old).filter(({ named }) => named === old);
  if (!places.length) return;
  const list = [...new Set(places.map(({ path, line }) => `${path}:${line}`))].join(', ');
  draft.notices.push(`${old} ${now ? `is now ${now}` : 'is gone'}, but these still name it: ${list}`);
}
