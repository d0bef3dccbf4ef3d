// Keeps a kind's indexes, and the lists of `listUnder`, in step as records are written. Only the record's own entry is touched.

import type { Draft } from '../changes/draft.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import type { Index } from '../kinds/views.ts';
import type { StoredRecord } from '../storage/record.ts';
import { type Identity, templateValues } from '../storage/template-values.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { templateFile } from '../templates/compile.ts';
import { checkoutOf, notCheckedOut } from '../workspace/checkout.ts';
import {
  ID,
  type IndexEntry,
  type IndexFile,
  type Listing,
  replaceEntry,
  STATUS,
  TITLE,
} from './indexes/listing.ts';
import {
  belongsIn,
  openIndex,
  openIndexes,
  readListings,
  sectionIndex,
  withEntries,
} from './indexes/read-index.ts';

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
  for (const file of files) addEntries(draft, file, records.filter(belongsIn(draft, file)));
}

function addEntries(draft: Draft, file: IndexFile, added: readonly StoredRecord[]): void {
  if (added.length)
    draft.edit(file.path, (text) =>
      withEntries(file, text, readListings(draft, file, text, added.length), added),
    );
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
    const [was, now] = [before, after].map((record) => (record && belongs(record) ? record : undefined));
    if (!was && now) assertIndexesSeen(draft, now.kind, [now]);
    keepEntry(draft, file, was, now);
  }
}

/** Keeps a record's entry under a heading of the file at `path`. `before` and `after` are set while it belongs there. */
export function updateLinkList(
  draft: Draft,
  path: string,
  heading: string,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
): void {
  const record = after ?? before;
  if (!record) return;
  const file = sectionIndex(draft, record, path, heading);
  keepEntry(draft, file, before, after && belongsIn(draft, file)(after) ? after : undefined);
}

/** Adds, changes or drops one record's entry. */
function keepEntry(
  draft: Draft,
  file: IndexFile,
  before: StoredRecord | undefined,
  now: StoredRecord | undefined,
): void {
  const sources = [ID, TITLE, STATUS, ...Object.values(file.index.columns)];
  const changed = sources.filter(
    (source) => before && now && file.fill(before, source) !== file.fill(now, source),
  );
  if (!before) addEntries(draft, file, now ? [now] : []);
  // Open the index only if it changes, so that a merge conflict in it does not block unrelated edits.
  else if (!now || changed.length)
    draft.edit(file.path, (text, aim) => updateEntry(draft, file, text, { before, now, changed }, aim));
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
    const isList = listing.sort === 'list';
    // A bullet that says more than its record does stays, and loses only its link.
    if (!now) return isList && entry.hasMore ? text : replaceEntry(text, listing.sort, entry, null, aim);
    const isOwnWording = isList && entry.shown.get(TITLE)?.replace(/\\(.)/g, '$1') !== before.title;
    const sources = changed.filter((source) => source !== TITLE || !isOwnWording);
    return replaceEntry(text, listing.sort, entry, entry.revise(now, sources), aim);
  }
  return text;
}

function findEntry(
  listing: Listing,
  { id, path, ownPath, title, sharesId }: StoredRecord,
): IndexEntry | undefined {
  // Reading an entry is slow enough to matter in a long index, and the record's must show something of it.
  const clue = /^\d+$/.test(id) ? String(Number(id)) : '';
  const entries = listing.lines
    .filter(({ text }) => text.includes(clue) || text.includes(title) || !ownPath)
    .map(listing.entry);
  const unlinked = entries.filter(({ target }) => target === undefined);
  return (
    entries.find(({ target }) => target === path) ??
    unlinked.find(({ number }) => !sharesId && number === Number(id)) ??
    unlinked.find(({ number, shown }) => number === undefined && shown.get(TITLE) === title)
  );
}
