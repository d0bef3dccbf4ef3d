// A record that is some lines of a file which it shares with others, such as a card on a board.

import type { Draft } from '../../changes/draft.ts';
import { mayRepeat } from '../../kinds/triggers.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine } from '../../util/splice.ts';
import { groupBy, toText } from '../../util/value.ts';
import { collectionOf, latest } from '../collection.ts';
import { idKey } from '../ids.ts';
import { noteEntryNumber, takeEntryNumber } from '../naming/entry-numbers.ts';
import { choosePlace, slugFor } from '../paths.ts';
import type { StoredRecord } from '../record.ts';
import { isClosed, refOf } from '../record.ts';
import type { Storage } from '../storage.ts';
import { templateValues } from '../template-values.ts';
import { twinGuard } from './duplicate-entries.ts';
import { movePartsToBody } from './part-fields.ts';
import { queueEntry } from './queue-entry.ts';
import { readEntries } from './read-entries.ts';
import { repeatEntry } from './repeat-entry.ts';
import { updateEntry } from './update-entry.ts';
import { assertKeepsNested, fileForEntry, removeEntry, writeEntry } from './write-entry.ts';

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
