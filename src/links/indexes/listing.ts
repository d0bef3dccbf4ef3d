// What an index's tables and lists have in common.

import type { Kind } from '../../kinds/kind.ts';
import type { Index } from '../../kinds/views.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { removeItem } from '../../syntax/entries/list-items.ts';
import { markdownLink } from '../../syntax/markdown/link-targets.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { insertAt, splice } from '../../util/splice.ts';

export const [ID, TITLE, STATUS] = ['{{id}}', '{{title}}', '{{status}}'];

/** Fills in a column's template for a record. */
export type Filler = (record: StoredRecord, source: string) => string;

export interface IndexFile {
  kind: Kind;
  index: Index;
  /** The kind's folder whose records it lists. */
  dir: string;
  path: string;
  fill: Filler;
}

/** A row or a bullet. */
export interface IndexEntry {
  line: Line;
  /** The path that it links to for its record, and the number that it gives. Other links, as in "Superseded by", do not count. */
  target: string | undefined;
  number: number | undefined;
  /** What it says, by the template of each part. */
  shown: Map<string, string>;
  /** Whether it also says something that no record does. */
  hasMore: boolean;
  /** Its line, with these parts as the record has them. */
  revise(record: StoredRecord, sources: readonly string[]): string;
}

/** A table or a list. Entries are read on request, since adding to 10,000 of them needs only a few. */
export interface Listing {
  sort: 'table' | 'list';
  lines: Line[];
  entry(line: Line): IndexEntry;
  /** Where a new last entry goes. */
  end: number;
  /** A new entry in the manner of the others. `position` counts from 0. */
  write(record: StoredRecord, position: number): string;
}

/** The text with the entry's line replaced, or with null removed. */
export function replaceEntry(
  text: string,
  sort: Listing['sort'],
  { line }: IndexEntry,
  fresh: string | null,
  aim: Aim,
): string {
  aim([{ line: line.text }]);
  if (fresh !== null) return splice(text, line, `${fresh}\n`);
  return sort === 'list' ? removeItem(text, line, aim) : splice(text, line, '');
}

/** Writes an id in the style of another entry's: beside `ADR-007`, `0008` becomes `ADR-008`. */
export function likeExample(id: string, example: string | undefined): string {
  const [, prefix, digits] = /^\[?([A-Za-z]*[- ]?)(\d{1,7})(?:\]|$)/.exec(example ?? '') ?? [];
  const number = /\d+$/.exec(id)?.[0];
  return digits && number
    ? `${prefix}${String(Number(number)).padStart(digits[0] === '0' ? digits.length : 0, '0')}`
    : id;
}

/** A link to the record, which starts with `./` if the link in `example` does. */
export function linkLike(
  example: string | undefined,
  words: string,
  from: string,
  { path }: StoredRecord,
): string {
  const link = markdownLink(words, from, path);
  return example?.includes('](./') ? insertAt(link, link.lastIndexOf('](') + ']('.length, './') : link;
}
