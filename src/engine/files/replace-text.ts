import type { Draft } from '../../changes/draft.ts';
import { dataFormatOf, validatorFor } from '../../syntax/data-file.ts';
import { describeSearch, findAll, type Search, withGroups } from '../../syntax/search.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine, type Span, splice, startOfLine } from '../../util/splice.ts';
import { quoted, shorten } from '../../util/words.ts';
import { isInBlock, TOKEN } from './anchor.ts';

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

/** Whether the replacement only adds to the match, and what it adds is there. */
function isDone(text: string, { 0: old, index }: RegExpExecArray, fresh: string): boolean {
  const span = { start: index, end: index + old.length };
  return isBeside(text, span, fresh) || hasLines(text, span, fresh) || hasItems(text, span, fresh);
}

/** Whether what would go around the match stands there, or ends the match itself. */
function isBeside(text: string, { start, end }: Span, fresh: string): boolean {
  const old = text.slice(start, end);
  const at = old ? fresh.indexOf(old) : -1;
  if (at === -1) return false;
  const [lead, tail] = [fresh.slice(0, at), fresh.slice(at + old.length)];
  if (!lead && /^\W.*\w/.test(tail) && old.endsWith(tail)) return true;
  const cutsWord = (edge: number): boolean => /^\w\w$/.test(text.slice(edge - 1, edge + 1));
  return (
    text.endsWith(lead, start) &&
    text.startsWith(tail, end) &&
    !(lead && cutsWord(start - lead.length)) &&
    !(tail && cutsWord(end + tail.length))
  );
}

/** Whether whole lines would be added, which the block beside them has. */
function hasLines(text: string, span: Span, fresh: string): boolean {
  const start = startOfLine(text, span.start);
  const end = endOfLine(text, Math.max(span.start, span.end - 1));
  const linesOf = (part: string): string[] => part.match(/.*\n/g) ?? [];
  const before = linesOf(text.slice(start, end));
  const after = linesOf(text.slice(start, span.start) + fresh + text.slice(span.end, end));
  const differs = (line: string, at: number): boolean => line.trim() !== after[at]?.trim();
  const kept = before.some(differs) ? before.findIndex(differs) : before.length;
  const added = after.splice(kept, after.length - before.length).join('');
  if (!added.trim() || before.some(differs)) return false;
  const offset = start + before.slice(0, kept).join('').length;
  const isIn = (side: 'after' | 'before', lines: Span): boolean =>
    isInBlock(text, { lines }, { side, others: [] }, added);
  return (
    (offset > start && isIn('after', { start: startOfLine(text, offset - 1), end: offset })) ||
    (offset < end && isIn('before', { start: offset, end: endOfLine(text, offset) }))
  );
}

/** Whether items would be added to a list between brackets, which has them. */
function hasItems(text: string, span: Span, fresh: string): boolean {
  const old = text.slice(span.start, span.end);
  const gains = (sign: RegExp): boolean => fresh.split(sign).length > old.split(sign).length;
  return gains(/,/) && gains(/\p{L}/u) && asSets(text) === asSets(splice(text, span, fresh));
}

/** The text with the items between each pair of brackets sorted, and each only once. */
function asSets(text: string): string {
  const above: string[][] = [];
  let items = [''];
  const append = (more: string): number => items.push(items.pop() + more);
  for (const [token] of text.matchAll(TOKEN)) {
    const outer = /^[\]})]$/.test(token) ? above.pop() : undefined;
    if (outer) {
      const list = [...new Set(items)].filter(Boolean).sort().join();
      items = outer;
      append(list + token);
    } else if (token === ',') items.push('');
    else append(token);
    if (/^[[{(]$/.test(token)) {
      above.push(items);
      items = [''];
    }
  }
  return [...above, items].join();
}
