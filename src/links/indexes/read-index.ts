// Which tables and lists of an index's file are the index, and where new entries go in them.

import { mayCarry } from '../../changes/boundaries.ts';
import type { Draft } from '../../changes/draft.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { recognizeState } from '../../kinds/states.ts';
import type { Index } from '../../kinds/views.ts';
import { compileCondition, type RecordTest } from '../../query/filter.ts';
import { collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { identityOf, templateValues } from '../../storage/template-values.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { markdownLink } from '../../syntax/markdown/link-targets.ts';
import { type Line, readLines } from '../../syntax/markdown/scanner/lines.ts';
import { appendToSection, findSection } from '../../syntax/markdown/sections.ts';
import { readTables } from '../../syntax/markdown/table.ts';
import { readViews } from '../../syntax/markdown/view-comments.ts';
import { fill } from '../../templates/compile.ts';
import { insertAt } from '../../util/splice.ts';
import { groupBy } from '../../util/value.ts';
import { scopeOf } from '../link-scope.ts';
import { listListing } from './index-list.ts';
import { tableListing } from './index-table.ts';
import { type Filler, type IndexFile, type Listing, STATUS, TITLE } from './listing.ts';

/** Each of a kind's folders has an index of its own. */
export function openIndex(draft: Draft, kind: Kind, index: Index, dir = kind.dir): IndexFile | undefined {
  const path = index.files.map((file) => inDir({ dir }, file)).find((one) => draft.exists(one));
  return path ? { kind, index, dir, path, fill: fillerFor(draft) } : undefined;
}

/** The section of another record's file in which a `listUnder` effect lists records such as this one. */
export function sectionIndex(
  draft: Draft,
  { kind, file }: StoredRecord,
  path: string,
  section: string,
): IndexFile {
  const index: Index = { at: [], files: [], section, columns: {}, linked: [] };
  return { kind, index, dir: file.dir ?? kind.dir, path, fill: fillerFor(draft) };
}

export const openIndexes = (draft: Draft, kind: Kind): IndexFile[] =>
  [kind.dir, ...kind.otherDirs].flatMap((dir) =>
    kind.indexes.flatMap((index) => openIndex(draft, kind, index, dir) ?? []),
  );

const fillerFor =
  ({ workspace }: Draft): Filler =>
  (record, source) => {
    if (source === TITLE) return record.title;
    const values = templateValues(workspace, record.kind, identityOf(record));
    // The file's own wording, without any link that follows it.
    const status = record.status?.split(/, | by |(?: \p{Ll}+)? \[| ?[[(]/u)[0] || values.status || '';
    return source === STATUS ? String(status) : fill(record.kind, source, { ...values, status });
  };

/** A record that git ignores belongs only in an index that it ignores too. */
export function belongsIn(draft: Draft, { kind, index, dir, path }: IndexFile): RecordTest {
  const scope = scopeOf(draft);
  const passes = compileCondition(scope, index.where);
  return (record) =>
    (record.file.dir ?? kind.dir) === dir && mayCarry(draft, record.path, path) && passes(record);
}

/** `newcomers` is how many of the kind's records are only now being added. What is in a living view is that view's to keep. */
export function readListings(draft: Draft, file: IndexFile, text: string, newcomers = 0): Listing[] {
  const { views } = readViews(text);
  const section = file.index.section ? findSection(readSections(text), file.index.section) : undefined;
  if (file.index.section && !section) return [];
  const lines = readLines(text, startOfBody(text)).filter(
    ({ start }) =>
      (!section || (start >= section.content.start && start < section.end)) &&
      !views.some((view) => start >= view.start && start < view.end),
  );
  const tables = readTables(text, lines).flatMap((table) => tableListing(file, table) ?? []);
  if (tables.length) return tables;
  const collection = collectionOf(draft, file.kind);
  const lists = listsIn(file, lines).filter((list) =>
    // A section may list several kinds together.
    (section ? list.lines : [list.lines[0], list.lines.at(-1)]).some(
      (line) => line && collection.match(list.entry(line).target ?? ''),
    ),
  );
  // A few links among prose, such as the key decisions, are no index.
  const count = lists.reduce((sum, list) => sum + list.lines.length, 0);
  if (!count || section || file.index.where) return lists;
  const files = collection
    .files()
    .filter(({ dir = file.kind.dir, path }) => dir === file.dir && mayCarry(draft, path, file.path));
  return count * 2 >= files.length - newcomers ? lists : [];
}

function listsIn(file: IndexFile, lines: readonly Line[]): Listing[] {
  const lists: { items: Line[]; end: number; depth: number }[] = [];
  let open: (typeof lists)[number] | undefined;
  let isInLastItem = false;
  for (const line of lines) {
    const isItem =
      line.continued < line.depth &&
      /(?:[-*+]|\d[.)])\s+$/.test(line.text.slice(0, line.content - line.start));
    if (line.block === 'blank') continue;
    if (!line.depth) open = undefined;
    else if (open && line.continued >= open.depth) open.end = isInLastItem ? line.end : open.end;
    else if (isItem) {
      isInLastItem = !line.hidden && line.text.includes('](');
      if (!isInLastItem) continue;
      if (open?.depth !== line.depth) {
        open = { items: [], end: 0, depth: line.depth };
        lists.push(open);
      }
      open.items.push(line);
      open.end = line.end;
    }
  }
  return lists.map(({ items, end }) => listListing(file, items, end));
}

/** The text with an entry for each of the records. It is unchanged where the file has nothing that is an index. */
export function withEntries(
  file: IndexFile,
  text: string,
  listings: Listing[],
  records: readonly StoredRecord[],
): string {
  const { section } = file.index;
  const [largest] = listings.toSorted((a, b) => b.lines.length - a.lines.length);
  if (!largest) {
    const bullets = records.map((record) => `- ${markdownLink(record.title, file.path, record.path)}`);
    return section && bullets.length && !hasViewOf(file, text)
      ? appendToSection(text, section, bullets.join('\n'))
      : text;
  }
  // An index may have a part for each state.
  const sections = listings.length > 1 ? readSections(text) : [];
  const byState = new Map(
    listings.map((listing) => {
      const heading = sections.findLast(({ start }) => start < listing.end)?.title ?? '';
      return [recognizeState(file.kind, heading)?.name, listing];
    }),
  );
  const insertions = [...groupBy(records, ({ state }) => byState.get(state ?? '') ?? largest)].flatMap(
    ([listing, added]) => placeIn(listing, added),
  );
  return [...groupBy(insertions, ({ offset }) => offset)]
    .sort(([a], [b]) => b - a)
    .reduce(
      (result, [offset, here]) => insertAt(result, offset, here.map(({ line }) => line).join('')),
      text,
    );
}

/** Whether a living view lists the kind in this file, and so takes the index's place. */
export function hasViewOf({ kind }: IndexFile, text: string): boolean {
  return readViews(text).views.some(
    ({ verb, query }) => verb === 'list' && query.split(/\s/)[0] === kind.name,
  );
}

/** In the order of the numbers, upwards or downwards as the listing has them. Otherwise at its end. */
function placeIn(listing: Listing, records: StoredRecord[]): { offset: number; line: string }[] {
  const { lines } = listing;
  const known = new Map<number, number>();
  const numberAt = (position: number): number => {
    const line = lines[position];
    if (line && !known.has(position)) {
      const { number, target = '' } = listing.entry(line);
      known.set(position, number ?? Number(/(?:^|\/)[A-Za-z-]*(\d+)[^/]*$/.exec(target)?.[1]));
    }
    return known.get(position) ?? Number.NaN;
  };
  const direction = numberAt(0) > numberAt(lines.length - 1) ? -1 : 1;
  return (direction > 0 ? records : records.toReversed()).map((record, count) => {
    let position = lines.length;
    while (position && (numberAt(position - 1) - Number(record.id)) * direction > 0) position--;
    return { offset: lines[position]?.start ?? listing.end, line: listing.write(record, position + count) };
  });
}
