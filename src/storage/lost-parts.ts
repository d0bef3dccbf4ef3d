import type { Draft } from '../changes/draft.ts';
import { readHeadings } from '../syntax/markdown/headings.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { quoted } from '../util/words.ts';

/** What readers take for a heading, whether or not Markdown does. */
const LIKE_A_HEADING = /^\s{0,9}(?:#{2,6}(\p{L}.*)|<h[1-6][^>]*>([^<]+)|\*\*([^*]{1,60}?):?\*\*:?\s*$)/u;

function partsIn(text: string): string[] {
  const lines = readLines(`${text}\n`);
  const others = lines.flatMap(({ text: line, block }) =>
    block === 'paragraph' || block === 'html'
      ? (LIKE_A_HEADING.exec(line)?.slice(1).find(Boolean) ?? [])
      : [],
  );
  return [...readHeadings(`${text}\n`, lines).map(({ title }) => title), ...others];
}

/** Adds a notice that names the subsections which were removed when a text was replaced. */
export function noteLostParts(draft: Draft, owner: string, old: string, replacement: string): void {
  const kept = new Set(partsIn(replacement));
  const lost = partsIn(old)
    .filter((title) => !kept.has(title))
    .map(quoted);
  if (!lost.length) return;
  const [noun, pronoun] = lost.length > 1 ? ['subsections', 'them'] : ['subsection', 'it'];
  draft.notices.push(
    `With the old text of ${owner} went its ${noun} ${lost.join(', ')}; undo brings ${pronoun} back`,
  );
}
