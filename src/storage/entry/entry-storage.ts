// A record that is some lines of a file which it shares with others, such as a card on a board.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { mayRepeat } from '../../kinds/triggers.ts';
import { headOf, splitBlockId } from '../../syntax/entries/list-items.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine, insertAt, lineNumberAt } from '../../util/splice.ts';
import { groupBy, toText } from '../../util/value.ts';
import { capitalize, quoted } from '../../util/words.ts';
import { collectionOf, latest } from '../collection.ts';
import { idKey } from '../ids.ts';
import { noteEntryNumber, takeEntryNumber } from '../naming/entry-numbers.ts';
import { choosePlace, slugFor } from '../paths.ts';
import { isClosed, refOf, type StoredRecord } from '../record.ts';
import { type Repetition, type Storage, withChanges } from '../storage.ts';
import { templateValues } from '../template-values.ts';
import { movePartsToBody } from './part-fields.ts';
import { queueEntry } from './queue-entry.ts';
import { contextOf, formatOf, readEntries } from './read-entries.ts';
import { updateEntry } from './update-entry.ts';
import {
  assertKeepsNested,
  fileForEntry,
  insertBlocks,
  logInsertion,
  readBack,
  removeEntry,
  writeEntry,
} from './write-entry.ts';

export const entryStorage: Storage = {
  hasOwnPath: false,
  body: { isEscaped: true, notesSection: undefined },

  list: (collection) =>
    collection.records().map((record) => ({ kind: record.kind, id: record.id, file: record.file, record })),

  documentOf: () => undefined,

  freeText: ({ entry }) => [entry?.unread, entry?.body].filter(Boolean).join('\n'),

  contentStart: ({ text }) => endOfLine(text, 0),

  uniqueKeys(record) {
    const { kind, id, fingerprint } = record;
    if (!fingerprint)
      return [{ key: idKey(kind, id), what: `id ${id}`, isNumber: kind.number !== undefined }];
    return isClosed(record) || mayRepeat(kind) ? [] : [{ key: fingerprint, what: 'text' }];
  },

  create(draft, kind, { values, complete, isOneOfMany }) {
    if (kind.number) values.number ??= takeEntryNumber(draft, kind);
    complete();
    const { title, ...fields } = values.fields;
    if (choosePlace(kind, values, undefined, true).pattern.has('slug'))
      values.slug = slugFor(kind, toText(title));
    const id = kind.id && fill(kind, kind.id, templateValues(draft.workspace, kind, values));
    const entry = {
      id,
      title: toText(title),
      state: values.state ?? undefined,
      ...movePartsToBody(kind, fields, values.body),
    };
    const refuseTwin = twinGuard(draft, kind);
    const record = (isOneOfMany ? queueEntry : writeEntry)(
      draft,
      kind,
      fileForEntry(draft, kind, values),
      entry,
    );
    refuseTwin(record);
    return record;
  },

  rename(draft, record, wanted, { renumber }, changes) {
    const { kind } = record;
    if (!kind.id || !kind.number) {
      if (renumber) throw new DocketryError('not-allowed', `${refOf(record)} has no number in its file name`);
    } else if (renumber || 'prefix' in changes) {
      wanted.number = renumber ? takeEntryNumber(draft, kind) : /\d+$/.exec(record.id)?.[0];
      wanted.id = fill(kind, kind.id, templateValues(draft.workspace, kind, wanted));
    }
    return [];
  },

  update: updateEntry,
  repeat: repeatEntry,

  noteNumbers(draft, records) {
    const last = records.at(-1);
    if (last) noteEntryNumber(draft, last);
  },

  remove(draft, record) {
    assertKeepsNested(draft, record, '');
    removeEntry(draft, record);
    return [];
  },

  confirm(draft, records) {
    for (const kind of new Set(records.map(({ kind }) => kind))) collectionOf(draft, kind).confirm();
    const current = groupBy(readAgain(draft, records), ({ path, text }) => path + text);
    return records.map((record) => {
      const [only, ...twins] = current.get(record.path + record.text) ?? [];
      return only && !twins.length ? only : latest(draft, record);
    });
  },
};

/** At least these entries, if possible without reading the thousands around them. */
function readAgain(draft: Draft, records: readonly StoredRecord[]): StoredRecord[] {
  const kind = records[0]?.kind;
  // Entries with no id of their own are numbered among their twins, which takes all of them.
  if (!kind?.id) return kind ? collectionOf(draft, kind).records() : [];
  const texts = new Set(records.map(({ text }) => text));
  const lengths = new Set(records.map(({ text }) => text.length));
  const isWanted = (block: string): boolean => lengths.has(block.length) && texts.has(block);
  const files = new Map(records.map(({ path, file }) => [path, file]));
  return [...files.values()].flatMap((file) =>
    readEntries(kind, file, draft.read(file.path) ?? '', () => {}, {
      isWanted,
      version: draft.log.versionOf(file.path),
    }),
  );
}

// New entries are compared with the others before they are written. What is known of the others is
// kept for the draft, so that a batch does not read its file once for each entry.

/**
 * Gives a function that refuses a new entry if an open one has the same state and answers. It applies to kinds whose
 * entries have no id. Call `twinGuard` before the entry is written, so that it is not compared with itself.
 */
function twinGuard(draft: Draft, kind: Kind): (added: StoredRecord) => void {
  if (kind.id || mayRepeat(kind)) return () => {};
  const said = kind.fields.filter((field) => field.input !== false);
  const keyOf = (record: StoredRecord): string =>
    [record.state, ...said.map(({ name }) => toText(record.fields[name]))].join('\n');
  const collection = collectionOf(draft, kind);
  const known =
    collection.openEntries ??
    new Map(
      collection
        .records()
        .filter((record) => !isClosed(record))
        .reverse()
        .map((record) => [keyOf(record), record]),
    );
  collection.openEntries = known;
  return (added) => {
    const twin = known.get(keyOf(added));
    known.set(keyOf(added), twin ?? added);
    if (!twin) return;
    throw new DocketryError(
      'duplicate',
      `${capitalize(kind.name)} ${quoted(added.title)} already exists in ${twin.path} as ${refOf(twin)}`,
    );
  };
}

/**
 * Copies an entry's own line, so that the copy has its bullet, its signs and its order of words. The copy goes right
 * above the finished entry, or where new ones go if that has left the file.
 */
function repeatEntry(
  draft: Draft,
  { before, finished, state, changes }: Repetition,
): StoredRecord | undefined {
  const { kind, file, entry } = before;
  // An entry with a number needs a new one, and has more than a line.
  if (!entry || kind.id) return undefined;
  const format = formatOf(kind);
  // An id and an anchor name the finished entry alone.
  const [line] = splitBlockId(headOf(before.text));
  const old = { ...entry, body: '', fields: { ...entry.fields, ...(entry.id && { id: entry.id }) } };
  const values = { title: entry.title, state, body: '', fields: withChanges(entry.fields, changes) };
  const block = format.write(values, contextOf(kind, file), { block: `${line}\n`, entry: old });

  const start =
    finished.path === file.path && !format.groupedBy?.includes('state') ? finished.entry?.start : undefined;
  const insertAbove = (offset: number): ReturnType<typeof insertBlocks> => {
    draft.edit(file.path, (text) => insertAt(text, offset, block), format);
    const [text, span] = [draft.read(file.path) ?? '', { start: offset, end: offset + block.length }];
    return { text, span: logInsertion(draft, kind, file.path, { text, span }) };
  };
  const { text, span } =
    start === undefined ? insertBlocks(draft, kind, file, block, values) : insertAbove(start);
  const written = text.slice(span.start, span.end);
  return latest(draft, readBack(kind, file, written, values, span, lineNumberAt(text, span.start)));
}
