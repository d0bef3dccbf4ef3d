// An index that is a list, in any of the usual manners:
//   * [1. Title](0001-title.md)      - [ADR-0001](0001-title.md) - Title (Accepted)      1. ADR-1: [Title](./0001-title.md)

import { isBareStatus, recognizeState } from '../../kinds/states.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { escapeBackslashes } from '../../syntax/markdown/escape.ts';
import { linkTarget, markdownLink, resolveLink } from '../../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../../syntax/markdown/links.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { type Span, splice } from '../../util/splice.ts';
import { ID, type IndexEntry, type IndexFile, type Listing, likeExample, STATUS, TITLE } from './listing.ts';

const NAME = 'name';
const NUMBERED = /^([*_`]*)((?:[A-Za-z]{2,6}[- ]?)?(\d{1,7}))[*_`]*(?:\s*[.:–—-]\s*|\s+|$)[*_`]*\s*/;
const SEPARATOR = /^[*_\s]*[:–—-]?\s*/;
const LAST_WORDS =
  /(?:\s*[([]|\s+[–—-]\s+|[:,]\s+|\s+(?=[*_`]))[*_`([]*(\p{L}+(?:[ -]\p{L}+)?)[*_`)\]]*\s*$/du;

/** Offsets are in the line's own text. */
interface Bullet {
  target: string;
  destination: Span;
  /** By the template of what each shows. `NAME` is the file's name. */
  parts: Map<string, Span & { isInLink?: boolean }>;
  /** Where the text that no record says begins, or else the line's end. */
  end: number;
}

function readBullet({ kind, path }: IndexFile, line: Line): Bullet | undefined {
  const link = linksOnLine(line).find(({ form }) => form === 'inline');
  if (!link?.words) return undefined;
  const { text } = line;
  const local = ({ start, end }: Span): Span => ({ start: start - line.start, end: end - line.start });
  const [words, whole] = [local(link.words), local(link.whole)];
  const target = resolveLink(path, link.target);
  const name = target.slice(target.lastIndexOf('/') + 1);
  const parts: Bullet['parts'] = new Map();
  const takeId = ({ start, end }: Span): number => {
    const [all, marks = '', id = '', digits] = NUMBERED.exec(text.slice(start, end)) ?? [];
    if (!all || Number(digits) !== Number(/\d+/.exec(name)?.[0])) return start;
    parts.set(ID, { start: start + marks.length, end: start + marks.length + id.length });
    return start + all.length;
  };
  const isName =
    [name, name.replace(/\.\w+$/, '')].includes(text.slice(words.start, words.end)) &&
    /[-_.]/.test(text.slice(words.start, words.end));
  takeId({ start: line.content - line.start, end: whole.start });
  const titleStart = isName ? words.end : takeId(words);
  if (isName) parts.set(NAME, words);
  else if (titleStart < words.end) parts.set(TITLE, { start: titleStart, end: words.end, isInLink: true });

  const last = LAST_WORDS.exec(text.slice(whole.end));
  const [from = 0, to = 0] = last?.indices?.[1] ?? [];
  const isStatus = last?.[1] && recognizeState(kind, last[1]) && isBareStatus(kind, last[1]);
  if (isStatus) parts.set(STATUS, { start: whole.end + from, end: whole.end + to });
  const restEnd = isStatus ? whole.end + last.index : text.trimEnd().length;
  const restStart = whole.end + (SEPARATOR.exec(text.slice(whole.end, restEnd))?.[0].length ?? 0);
  const bullet = { target, destination: local(link), parts, end: text.length };
  if (restStart >= restEnd) return bullet;
  if (parts.has(TITLE))
    return { ...bullet, end: whole.end + (/^[*_]*/.exec(text.slice(whole.end))?.[0].length ?? 0) };
  parts.set(TITLE, { start: restStart, end: restEnd });
  return bullet;
}

function rewrite(
  file: IndexFile,
  text: string,
  bullet: Bullet,
  record: StoredRecord,
  sources: readonly string[],
): string {
  const wordsFor = (source: string, old: string, isInLink?: boolean): string => {
    if (source === NAME)
      return record.path
        .slice(record.path.lastIndexOf('/') + 1)
        .replace(/\.\w+$/, /\.md$/.test(old) ? '$&' : '');
    const content = file.fill(record, source);
    if (source === ID) return likeExample(content, old);
    if (source === STATUS && old === old.toLowerCase()) return content.toLowerCase();
    return isInLink ? content.replace(/[[\]\\]/g, '\\$&') : escapeBackslashes(content);
  };
  const edits = [...bullet.parts].flatMap(([source, span]) =>
    sources.includes(source)
      ? { span, words: wordsFor(source, text.slice(span.start, span.end), span.isInLink) }
      : [],
  );
  if (sources.includes(NAME)) {
    const prefix = text.startsWith('./', bullet.destination.start) ? './' : '';
    edits.push({ span: bullet.destination, words: prefix + linkTarget(file.path, record.path) });
  }
  return edits
    .sort((a, b) => b.span.start - a.span.start)
    .reduce((result, { span, words }) => splice(result, span, words), text);
}

/** `items` are the first lines of a list's items that hold a link. `end` is past all that belongs to the last of them. */
export function listListing(file: IndexFile, items: Line[], end: number): Listing {
  const [first, last] = [items[0], items.at(-1)];
  const model = last && readBullet(file, last);
  const ordinalOf = (line: Line | undefined): number => Number(/^\s*(\d+)[.)]/.exec(line?.text ?? '')?.[1]);
  const step = items.length > 1 && ordinalOf(first) === ordinalOf(last) ? 0 : 1;
  return {
    sort: 'list',
    lines: items,
    end,
    entry: (line) => readEntry(file, line),
    write(record, position) {
      if (!last || !model) return `- ${markdownLink(record.title, file.path, record.path)}\n`;
      const text = last.text.slice(0, model.end).replace(/^(\s*\S+ \[)[xX](?=\] )/, '$1 ');
      const kept = [...model.parts].flatMap(([source, span]) => (span.end <= model.end ? source : []));
      const line = rewrite(file, text, model, record, [...kept, NAME]);
      // A sign before the link, such as a tick, speaks of the other entry's state.
      const unsigned = line.replace(/^(\s*\S+ +)\p{Extended_Pictographic}\S* +/u, '$1');
      return `${unsigned.replace(/^(\s*)\d+(?=[.)])/, (_all, margin) => margin + (ordinalOf(first) + position * step))}\n`;
    },
  };
}

function readEntry(file: IndexFile, line: Line): IndexEntry {
  const bullet = readBullet(file, line);
  const textOf = ({ start, end }: Span): string => line.text.slice(start, end);
  const shown = new Map([...(bullet?.parts ?? [])].map(([source, span]) => [source, textOf(span)]));
  shown.delete(NAME);
  const digits = /\d+/.exec(shown.get(ID) ?? '')?.[0];
  return {
    line,
    target: bullet?.target,
    number: digits === undefined ? undefined : Number(digits),
    shown,
    hasMore: !bullet || bullet.end < line.text.length,
    revise: (record, sources) => (bullet ? rewrite(file, line.text, bullet, record, sources) : line.text),
  };
}
