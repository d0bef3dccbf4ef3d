import type { Draft } from '../../changes/draft.ts';
import { dataFormatOf, validatorFor } from '../../syntax/data-file.ts';
import { describeSearch, findAll, type Search, withGroups } from '../../syntax/search.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine, startOfLine } from '../../util/splice.ts';
import { quoted, shorten } from '../../util/words.ts';
import { isInBlock } from './anchor.ts';

export interface Replacement {
  search: Search;
  /** The author's text and the answers, by turns. Only the first can name a group. */
  parts: string[];
}

/** Replaces each match, but for those to which an earlier run has added the same. */
export function replaceText(draft: Draft, path: string, text: string, { search, parts }: Replacement): void {
  const matches = findAll(path, text, search);
  if (!matches.length)
    throw new DocketryError('not-found', `${path} has no ${describeSearch(search)} to replace`);
  let [edited, end] = ['', 0];
  for (const match of matches) {
    const fresh = parts.map((part, at) => (at % 2 ? part : withGroups(part, match))).join('');
    edited += text.slice(end, match.index) + (isDone(text, match, fresh) ? match[0] : fresh);
    end = match.index + match[0].length;
  }
  edited += text.slice(end);
  if (edited === text) {
    const shown = quoted(shorten(parts.join('').trim().replace(/\s+/g, ' '), 60));
    draft.tell(`${path} already has ${shown} for ${describeSearch(search)}, so it was not replaced again`);
    return;
  }
  const problem = validatorFor(path, text)?.(edited);
  if (problem)
    throw new DocketryError(
      'invalid-value',
      `With ${describeSearch(search)} replaced, ${path} would not be valid ${dataFormatOf(path) ?? 'in its front matter'}: ${problem}`,
    );
  draft.overwrite(path, edited);
}

/** Whether the replacement only adds to the match, and what it adds is there: around it, in it, or in its block. */
function isDone(text: string, { 0: old, index }: RegExpExecArray, fresh: string): boolean {
  const end = index + old.length;
  const lines = { start: startOfLine(text, index), end: endOfLine(text, Math.max(index, end - 1)) };
  const [lead, tail] = [text.slice(lines.start, index), text.slice(end, lines.end)];
  if (old && isAround(text, index, old, fresh)) return true;
  const added = addedWords(old, fresh);
  if (added && /[\p{L}\p{N}]/u.test(added) && wordsOf(old).join('\0').replace(/^|$/g, '\0').includes(added))
    return true;
  const [before, after] = [lead + old + tail, lead + fresh + tail];
  return (['after', 'before'] as const).some((side) => {
    const kept = side === 'after' ? before : before.trimStart();
    if (!(side === 'after' ? after.startsWith(kept) : after.endsWith(kept))) return false;
    const more = side === 'after' ? after.slice(kept.length) : after.slice(0, -kept.length);
    const isLines = !!more.trim() && /\n[ \t]*$/.test(more);
    return isLines && isInBlock(text, { lines }, { side, others: [] }, more);
  });
}

function isAround(text: string, index: number, old: string, fresh: string): boolean {
  for (let at = fresh.indexOf(old); at !== -1 && at <= index; at = fresh.indexOf(old, at + 1)) {
    const start = index - at;
    const isCut = [start, start + fresh.length].some(
      (edge) =>
        edge !== index && edge !== index + old.length && /^\w\w$/.test(text.slice(edge - 1, edge + 1)),
    );
    if (!isCut && text.startsWith(fresh, start)) return true;
  }
  return false;
}

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}_$./@-]+|[^\s,]/gu) ?? [];

/** The words that were put in at one place, each between NULs. Undefined if anything else has changed. */
function addedWords(old: string, fresh: string): string | undefined {
  const [before, after] = [wordsOf(old), wordsOf(fresh)];
  const differs = before.findIndex((word, at) => word !== after[at]);
  const start = differs === -1 ? before.length : differs;
  const added = after.splice(start, after.length - before.length);
  return after.join('\0') === before.join('\0') ? `\0${added.join('\0')}\0` : undefined;
}
