import type { Draft } from '../../changes/draft.ts';
import type { FileEntry } from '../../kinds/kind.ts';
import { dataFormatOf, insertValidatorFor } from '../../syntax/data-file.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { describeSearch, findAll } from '../../syntax/search.ts';
import { toLf } from '../../syntax/text-file.ts';
import { DocketryError } from '../../util/errors.ts';
import { insertAt, lineNumberAt, splice } from '../../util/splice.ts';
import { quoted, shorten } from '../../util/words.ts';
import {
  type Anchor,
  anchorAt,
  asStatement,
  type Found,
  findAnchor,
  indentOf,
  isAmong,
  isInBlock,
  isInFile,
  TOKEN,
} from './anchor.ts';

export interface Insertion {
  text: string;
  anchor?: Anchor | undefined;
  /** Where the lines go if there is no anchor. */
  edge?: 'start' | 'end' | undefined;
}

interface Spot {
  text: string;
  offset: number;
}

/** For each item of `files`, where its last lines ended. Those for the next value of its `each` go on from there. */
const lastSpots = (): Map<string, Spot> => new Map();

/** Adds lines to a file of any sort, unless the anchor's block has them already. */
export function insertLines(
  draft: Draft,
  path: string,
  original: string,
  insertion: Insertion & { entry: FileEntry },
): void {
  const { anchor, edge, entry } = insertion;
  const lines = toLf(insertion.text).replace(/\n?$/, '\n');
  const found = anchor
    ? placeBeside(draft, path, original, anchor, lines)
    : {
        text: original,
        offset: edge === 'start' ? startOf(path, original, lines) : original.length,
        isThere: isInFile(original, lines),
      };
  const key = JSON.stringify([entry.at, path, anchor?.text]);
  const last = draft.cached(lastSpots).get(key);
  const { text, offset } = last?.text === original ? last : found;
  const shown = quoted(shorten(lines.trim().replace(/\s*\n\s*/g, ' '), 60));
  if (found.isThere) {
    const place = anchor ? ` ${anchor.side} ${describeSearch(anchor)}` : '';
    draft.tell(`${path} already has ${shown}${place}, so it was not inserted again`);
    return;
  }
  const [above, below] = [text.slice(0, offset), text.slice(offset)];
  const problemIn = insertValidatorFor(path, original);
  // Between YAML's brackets, a missing comma would parse, and join two items into one.
  const isInFlow = dataFormatOf(path) === 'YAML' && /[:-] +[[{]\n$/.test(above);
  const added = isInFlow ? lines.replace(/,?\n$/, ',\n') : lines;
  const problem = problemIn?.(above + added + below);
  const start = problem
    ? [...withCommas(path, above, added), ...reindented(path, above, added, below)].find(
        (one) => !problemIn?.(one + below),
      )
    : above + added;
  if (start === undefined)
    throw new DocketryError(
      'invalid-value',
      `With ${shown} inserted, ${path} would not be valid ${dataFormatOf(path) ?? 'in its front matter'}: ${problem}`,
    );
  draft.overwrite(path, start + below);
  draft.cached(lastSpots).set(key, { text: start + below, offset: start.length });
}

/** Below what only works as the first thing in a file. */
function startOf(path: string, text: string, lines: string): number {
  if (isMarkdown(path)) return startOfBody(lines) ? 0 : startOfBody(text);
  const opening = dataFormatOf(path) === 'YAML' ? /^---\n/ : /^(?:#!(?!\[)|<\?xml |<\?php\s*$).*\n/my;
  return opening.exec(text)?.[0].length ?? 0;
}

function placeBeside(draft: Draft, path: string, original: string, anchor: Anchor, lines: string) {
  const matches = anchor.isPattern ? findAll(path, original, anchor) : undefined;
  const chosen = matches?.at(anchor.last ? -1 : 0);
  const match = matches ? chosen && anchorAt(original, chosen) : findAnchor(original, anchor.text);
  if (!match)
    throw new DocketryError(
      'not-found',
      `${path} has no line with ${matches ? describeSearch(anchor) : quoted(anchor.text)} in it`,
    );
  const hasAnchor = findAll(path, lines, anchor).length > 0;
  const statement = matches || hasAnchor ? asStatement(original, match, lines, hasAnchor) : undefined;
  const { text, found } = (anchor.side === 'after' &&
    !statement &&
    unfolded(path, original, match, lines)) || {
    text: original,
    found: statement ?? match,
  };
  const isThere = isInBlock(text, found, anchor, lines) || (!!matches && isAmong(original, matches, lines));
  if (match.rivals.length) {
    const others = match.rivals.slice(0, 5).map((start) => lineNumberAt(original, start));
    draft.warn(
      `${path}: line ${lineNumberAt(original, match.lines.start)} was taken for the anchor ${quoted(anchor.text)}, which is also on line ${others.join(', ')}`,
    );
  }
  return { text, offset: anchor.side === 'after' ? found.lines.end : found.lines.start, isThere };
}

/**
 * Where the lines belong between brackets that close on the anchor's own line, as in `"dependencies": {}`: gives the
 * text with each item on a line of its own, so that the lines can go among them.
 */
function unfolded(
  path: string,
  text: string,
  found: Found,
  added: string,
): { text: string; found: Found } | undefined {
  const { span, lines } = found;
  if (isMarkdown(path) || span.end >= lines.end) return undefined;
  const line = text.slice(lines.start, lines.end);
  const margin = line.slice(0, indentOf(line));
  const addedMargin = /^[ \t]*(?=\S)/m.exec(added)?.[0] ?? '';
  const isDeeper = addedMargin.length > margin.length;
  const rest = text.slice(span.end, lines.end);
  const format = dataFormatOf(path);
  const endingAt = (edited: string, offset: number) => ({
    text: edited,
    found: { ...found, lines: { start: lines.start, end: edited.indexOf('\n', offset) + 1 } },
  });
  // In YAML, an empty collection gives way to the block that is inserted below its key.
  const empty = format === 'YAML' && /^:?( +(?:\{ *\}|\[ *\]))(?: +#.*)?\s*$/.exec(rest)?.[1];
  if (empty && (isDeeper || /^\s*- /.test(added))) {
    const start = text.indexOf(empty, span.end);
    return endingAt(splice(text, { start, end: start + empty.length }, ''), start);
  }

  const isOpener = /[[{(]\s*$/.test(text.slice(span.start, span.end));
  const isForValue = isDeeper || (format === 'JSON' && !addedMargin);
  const lead = isOpener ? '' : isForValue ? /^["':=\s]*[[{]/.exec(rest)?.[0] : undefined;
  if (lead === undefined) return undefined;
  const start = span.end + lead.length;
  const inside = readItems(text.slice(start, lines.end));
  if (!inside) return undefined;
  if (format === 'TOML' && text[start + inside.length] === '}')
    throw new DocketryError('not-allowed', `In ${path}, ${quoted(line.trim())} must stay on one line`);
  // A line that is indented as the anchor's is its neighbour in code, and no argument of its call.
  if (!format && margin && addedMargin === margin && inside.items.length && text[start - 1] === '(')
    return undefined;
  const itemMargin = isDeeper ? addedMargin : `${margin}  `;
  const items = inside.items.map((item) => `${itemMargin}${item}\n`).join('');
  return endingAt(splice(text, { start, end: start + inside.length }, `\n${items}${margin}`), start);
}

/** What stands before the bracket that closes a list, item by item with its comma. Undefined if none does. */
function readItems(text: string): { items: string[]; length: number } | undefined {
  const items: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^[[{(]$/.test(token)) depth++;
    if (/^[\]})]$/.test(token) && !depth--)
      return { items: [...items, text.slice(start, index).trim()].filter(Boolean), length: index };
    if (token !== ',' || depth) continue;
    items.push(text.slice(start, index + 1).trim());
    start = index + 1;
  }
  return undefined;
}

/** The text up to the end of the new lines, with them indented as the line below is, or the one above. */
function reindented(path: string, above: string, lines: string, below: string): string[] {
  if (dataFormatOf(path) !== 'YAML') return [];
  const marginsOf = (text: string): string[] => text.match(/^ *(?=[^\s#])/gm) ?? [];
  const own = new RegExp(`^${marginsOf(lines)[0] ?? ''}(?=.)`, 'gm');
  return [marginsOf(below)[0], marginsOf(above).at(-1)].flatMap((margin) =>
    margin === undefined ? [] : above + lines.replace(own, margin),
  );
}

/** The text up to the end of the new lines, with each choice of the commas before and after them. */
function withCommas(path: string, above: string, lines: string): string[] {
  if (!['JSON', 'TOML'].includes(dataFormatOf(path) ?? '')) return [];
  const bothWays = (text: string): string[] => {
    const last = [...text.matchAll(TOKEN)].findLast(({ groups }) => !groups?.comment);
    if (!last) return [text];
    const end = last.index + last[0].length;
    return [text, last[0] === ',' ? splice(text, { start: last.index, end }, '') : insertAt(text, end, ',')];
  };
  return bothWays(lines).flatMap((own) => bothWays(above).map((start) => start + own));
}
