import type { Draft } from '../../changes/draft.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { toLf } from '../../syntax/text-file.ts';
import { DocketryError, placed } from '../../util/errors.ts';
import { endOfLine, insertAt, startOfLine } from '../../util/splice.ts';
import { quoted } from '../../util/words.ts';

export interface Anchor {
  after: string | undefined;
  before: string | undefined;
}

/** Adds lines to a file of any sort, unless it has them already. With no anchor they go at its end. */
export function insertLines(draft: Draft, path: string, given: string, { after, before }: Anchor): void {
  const text = draft.read(path);
  if (text === undefined)
    throw new DocketryError('not-found', `${path} does not exist. Lines were to be inserted into it`);
  const conflict = findMergeConflict(text);
  if (conflict) throw placed(path, conflict);
  const lines = toLf(given).replace(/\n?$/, '\n');
  if (!lines.trim() || outline(text).includes(outline(lines))) return;

  const anchor = toLf(after ?? before ?? '');
  const at = text.indexOf(anchor);
  if (at === -1) throw new DocketryError('not-found', `${path} has no line with ${quoted(anchor)} in it`);
  const offset = after
    ? endOfLine(text, at + anchor.length - 1)
    : before
      ? startOfLine(text, at)
      : text.length;
  draft.overwrite(path, insertAt(text, offset, lines));
}

/** Whole lines, without the indentation and blank lines that a formatter may have changed since. */
function outline(text: string): string {
  const lines = text.split('\n').flatMap((line) => line.trim() || []);
  return `\n${lines.join('\n')}\n`;
}
