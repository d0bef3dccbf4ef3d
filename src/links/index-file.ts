// Keeps a kind's indexes in step as records are written. Only the record's own entry is touched.

import { mayCarry } from '../changes/boundaries.ts';
import type { Draft } from '../changes/draft.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import type { Index } from '../kinds/views.ts';
import type { StoredRecord } from '../storage/record.ts';
import { type Identity, templateValues } from '../storage/template-values.ts';
import { removeItem } from '../syntax/entries/list-items.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { markdownLink, resolveLink } from '../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../syntax/markdown/links.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { appendToSection, findSection } from '../syntax/markdown/sections.ts';
import { templateFile } from '../templates/compile.ts';
import { splice } from '../util/splice.ts';
import { checkoutOf, notCheckedOut } from '../workspace/checkout.ts';
import type { IndexFile } from './indexes/index-table.ts';
import { ID, type IndexEntry, type Listing, STATUS, TITLE } from './indexes/listing.ts';
import { belongsIn, openIndex, openIndexes, readListings, withEntries } from './indexes/read-index.ts';

/** Makes the index's file from its template, and says whether it did. */
export function startIndex(draft: Draft, kind: Kind, index: Index, record: Identity): boolean {
  const [file] = index.files;
  if (!file || !index.template || openIndex(draft, kind, index)) return false;
  const values = templateValues(draft.workspace, kind, record);
  draft.create(inDir(kind, file), templateFile(kind, index.template).render(values));
  return true;
}

/** Adds the entries of new records, in one edit however many there are. */
export function addToIndex(
  draft: Draft,
  kind: Kind,
  records: readonly StoredRecord[],
  files = openIndexes(draft, kind),
): void {
  assertIndexesSeen(draft, kind, records);
  for (const file of files) {
    const added = records.filter(belongsIn(draft, file));
    if (added.length)
      draft.edit(file.path, (text) =>
        withEntries(file, text, readListings(draft, file, text, added.length), added),
      );
  }
}

/** An index that a sparse checkout leaves out would fall behind unnoticed. */
function assertIndexesSeen(draft: Draft, kind: Kind, records: readonly StoredRecord[]): void {
  const unseen = [...new Set(records.map(({ file }) => file.dir ?? kind.dir))]
    .flatMap((dir) => kind.indexes.flatMap(({ files }) => files.map((file) => inDir({ dir }, file))))
    .find((path) => checkoutOf(draft).leftOut.has(path));
  if (unseen) throw notCheckedOut(unseen);
}

/** Changes the record's entry, or with no `after` drops it. */
export function updateIndex(draft: Draft, before: StoredRecord, after: StoredRecord | undefined): void {
  if (after?.path !== before.path || after.title !== before.title || after.state !== before.state)
    assertIndexesSeen(draft, before.kind, [before]);
  for (const file of openIndexes(draft, before.kind)) {
    const belongs = belongsIn(draft, file);
    const now = after && belongs(after) ? after : undefined;
    if (!belongs(before)) {
      if (now) addToIndex(draft, now.kind, [now], [file]);
      continue;
    }
    const sources = [ID, TITLE, STATUS, ...Object.values(file.index.columns)];
    const changed = sources.filter((source) => now && file.fill(before, source) !== file.fill(now, source));
    // Open the index only if it changes, so that a merge conflict in it does not block unrelated edits.
    if (now && !changed.length) continue;
    draft.edit(file.path, (text, aim) => updateEntry(draft, file, text, { before, now, changed }, aim));
  }
}

interface EntryChange {
  before: StoredRecord;
  now: StoredRecord | undefined;
  /** The templates whose text has changed. A link to a file that has moved is left for `relink`. */
  changed: string[];
}

function updateEntry(
  draft: Draft,
  file: IndexFile,
  text: string,
  { before, now, changed }: EntryChange,
  aim: Aim,
): string {
  for (const listing of readListings(draft, file, text)) {
    const entry = findEntry(listing, before);
    if (!entry) continue;
    const { line } = entry;
    const isList = listing.sort === 'list';
    aim([isList ? { block: line.text } : { line: line.text }]);
    // A bullet that says more than its record does stays, and loses only its link.
    if (!now) return !isList ? splice(text, line, '') : entry.hasMore ? text : removeItem(text, line);
    const isOwnWording = isList && entry.shown.get(TITLE)?.replace(/\\(.)/g, '$1') !== before.title;
    const sources = changed.filter((source) => source !== TITLE || !isOwnWording);
    return splice(text, line, `${entry.revise(now, sources)}\n`);
  }
  return text;
}

function findEntry(listing: Listing, { id, path, title, sharesId }: StoredRecord): IndexEntry | undefined {
  // Reading an entry is slow enough to matter in a long index, and the record's must show something of it.
  const clue = /^\d+$/.test(id) ? String(Number(id)) : '';
  const entries = listing.lines
    .filter(({ text }) => text.includes(clue) || text.includes(title))
    .map(listing.entry);
  const unlinked = entries.filter(({ target }) => target === undefined);
  return (
    entries.find(({ target }) => target === path) ??
    unlinked.find(({ number }) => !sharesId && number === Number(id)) ??
    unlinked.find(({ number, shown }) => number === undefined && shown.get(TITLE) === title)
  );
}

/** Keeps one `- [title](file)` bullet for a record under a heading of the file at `path`. */
export function updateLinkList(
  draft: Draft,
  path: string,
  heading: string,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
): void {
  draft.edit(path, (text, aim) => {
    const section = findSection(readSections(text), heading);
    const lines = section
      ? readLines(text, section.content.start).filter((line) => line.start < section.end)
      : [];
    const line =
      before &&
      lines.find(
        (one) =>
          /^\s*[-*+] /.test(one.text) && resolveLink(path, linksOnLine(one)[0]?.target ?? '') === before.path,
      );
    if (line) aim([{ block: line.text }]);
    // A bullet that says more than its link stays, and loses only the link.
    if (!after || !mayCarry(draft, after.path, path))
      return line && /^\s*[-*+] \[(?:[^\]\\]|\\.)*\]\([^()]*\)\s*$/.test(line.text)
        ? removeItem(text, line)
        : text;
    const link = markdownLink(after.title, path, after.path);
    if (!before) return appendToSection(text, heading, `- ${link}`);
    return line
      ? splice(
          text,
          line,
          `${line.text.replace(markdownLink(before.title, path, before.path), () => link)}\n`,
        )
      : text;
  });
}
