// `--replace OLD --with NEW`: an exact text that stands in one place only.

import { readSections } from '../../syntax/markdown/headings.ts';
import { type Aim, lineTargets } from '../../syntax/markdown/proof.ts';
import { leavesBlockOpen } from '../../syntax/markdown/scanner/open-blocks.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine, lineNumberAt, type Span, splice, startOfLine } from '../../util/splice.ts';
import { quoted, shorten } from '../../util/words.ts';

const MOST_LISTED = 10;

/** Every place where `old` stands, those that overlap too. */
export function findText(text: string, old: string, within: Span = { start: 0, end: text.length }): Span[] {
  const found: Span[] = [];
  for (
    let start = text.indexOf(old, within.start);
    start !== -1 && start + old.length <= within.end;
    start = text.indexOf(old, start + 1)
  )
    found.push({ start, end: start + old.length });
  return found;
}

/** `searched` is the text that was looked through, and `where` names it. */
export function textNotFound(old: string, searched: string, where: string): DocketryError {
  const loosely = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ').trim();
  const hint =
    old.trim() && loosely(searched).includes(loosely(old))
      ? '. It is there with other capitals, spaces or line breaks'
      : '';
  return new DocketryError('not-found', `${quoted(shorten(old, 60))} is not in ${where}${hint}`);
}

/** `linesAbove` is how far down its file the text starts, if that is known. */
export function textAmbiguous(
  old: string,
  found: readonly (Span & { text: string })[],
  linesAbove?: number,
): DocketryError {
  const lines = found.slice(0, MOST_LISTED).map(({ text, start }) => {
    const line = text.slice(startOfLine(text, start), endOfLine(text, start)).trim();
    const number = linesAbove === undefined ? '' : `${lineNumberAt(text, start) + linesAbove}  `;
    return `\n  ${number}${shorten(line, 80)}`;
  });
  return new DocketryError(
    'ambiguous',
    `${quoted(shorten(old, 60))} is in ${found.length} places. Give more of the text around it, or a section:${lines.join('')}`,
  );
}

export function replaceSpan(body: string, span: Span, replacement: string, aim: Aim): string {
  // Where a line break goes, the line below it changes too.
  const isJoined = body[span.end - 1] === '\n' && /[^\n]$/.test(body.slice(0, span.start) + replacement);
  aim(lineTargets(body, { ...span, end: span.end + Number(isJoined) }));
  const text = splice(body, span, replacement);
  return text && !text.endsWith('\n') ? `${text}\n` : text;
}

/** For a document. An entry's text is escaped when it is written. */
export function assertStillReadable(before: string, after: string): void {
  const flaw = findMergeConflict(after)
    ? 'add the marker lines of a merge conflict'
    : leavesBlockOpen(after) && !leavesBlockOpen(before)
      ? 'leave a code fence or a comment open, which would hide the text after it'
      : undefined;
  if (flaw) throw new DocketryError('invalid-value', `The new text would ${flaw}`);
}

export const headingOver = (body: string, offset: number): string | undefined =>
  readSections(body).findLast(({ level, start }) => level > 1 && start <= offset)?.title;
