// Names, renders and reads back a new record that is a file of its own.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { contentsOf } from '../../changes/whole-folder.ts';
import { isUsedInFiles } from '../../kinds/entry-templates.ts';
import { type Field, fieldOf, type Kind, ownFileEntry } from '../../kinds/kind.ts';
import { statusOf, UNKNOWN_STATE } from '../../kinds/states.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { kebabCase, restyle } from '../../util/slug.ts';
import type { Value } from '../../util/value.ts';
import { toText } from '../../util/value.ts';
import { holdsValue, isKeptElsewhere, writtenNowhere } from '../assert-written.ts';
import { cannotHold } from '../cannot-hold.ts';
import { collectionOf } from '../collection.ts';
import { assertNoTwin } from '../duplicates.ts';
import type { FieldWrite } from '../fields.ts';
import { writeAt, writeField } from '../fields.ts';
import { parentNumber } from '../ids.ts';
import { givenNumber, newestFile, nextNumber } from '../naming/file-numbers.ts';
import { choosePlace, pathPart, renderPath, slugFor, withManner } from '../paths.ts';
import { type KindFile, namedFolderOf, type StoredRecord } from '../record.ts';
import { writeStatus } from '../status.ts';
import type { Creation, NewRecordValues } from '../storage.ts';
import { withChanges } from '../storage.ts';
import { mayLackTitle } from '../title.ts';
import { imitate } from './imitate.ts';
import { renderFile } from './render-file.ts';

export function createFile(draft: Draft, kind: Kind, creation: Creation): StoredRecord {
  const { values: given, answered, display } = creation;
  const collection = collectionOf(draft, kind);
  const title = toText(given.fields.title);
  const newest = kind.places.length > 1 || kind.number ? newestFile(collection) : undefined;
  const place = choosePlace(kind, given, newest, true);
  if (place.pattern.has('slug'))
    given.slug = restyle(slugFor(kind, title, given.slug), given.slug ?? title, place.wordStyle);
  if (place.pattern.has('number')) {
    const per = place.pattern.placeholders.find(({ name }) => name === kind.number?.per);
    const group = per && pathPart(kind, per, given);
    given.number = given.number
      ? givenNumber(collection, given.number, group)
      : nextNumber(draft.workspace, collection, group, parentNumber(kind, given));
  } else if (given.number) {
    throw new DocketryError('invalid-value', `The files of the kind '${kind.name}' have no numbers here`);
  }
  creation.complete();

  const path = withManner(renderPath(kind, place, given), newest);
  const notRead = (): DocketryError =>
    new DocketryError(
      'invalid-value',
      `${path} would not be read as a record of the kind '${kind.name}'. Choose another title`,
    );
  const file = collection.match(path);
  if (!file) throw notRead();
  assertNoTwin(collection, title, file);

  const write = { kind, path, display };
  const isStyleChosen =
    !!kind.imitate && kind.fields.some(({ name, detect }) => detect && answered.includes(name));
  const render = (values: NewRecordValues): string => {
    const rendered = renderFile(draft, write, values);
    const text = isStyleChosen ? rendered : imitate(draft, write, values, rendered);
    const long = values.status;
    return long ? writeStatus(kind, text, { short: statusOf(kind, values.state), long }, true) : text;
  };
  const text = render(given);
  if (ownFileEntry(kind)?.keep && draft.exists(path)) {
    draft.kept.push(path);
    const existing = collection.readOrRefuse(collection.file(path) ?? file)[0];
    // A file of that name which is something else stays too, and the rest of the tree is still made.
    return (
      existing ?? {
        kind,
        id: kebabCase(title),
        title,
        path,
        state: given.state,
        fields: given.fields,
        file,
        ownPath: path,
        text,
      }
    );
  }
  if (kind.folder) assertHoldsNoOther(draft, file);
  draft.create(path, text);
  const readBack = (): StoredRecord => {
    const stored = collection.file(path);
    const [record] = stored ? collection.readOrRefuse(stored) : [];
    if (!record) throw notRead();
    return record;
  };
  let record = readBack();
  // The template of a folder whose records do not all state their state may have no place for it.
  if (record.state === UNKNOWN_STATE && given.state && mayLackTitle(kind) && !kind.stateField?.file) {
    draft.edit(path, (old, aim) => writeStatus(kind, old, { short: statusOf(kind, given.state) }, true, aim));
    record = readBack();
  }
  for (const field of kind.fields.filter(({ name }) => answered.includes(name) && name !== 'title')) {
    if (holdsValue(record, field.name, given.fields[field.name]) || isUsedElsewhere(kind, field)) continue;
    // A template may show a value in a way that is not read back.
    const without = { ...given, fields: withChanges(given.fields, { [field.name]: undefined }) };
    if (attempt(() => render(without)) !== text) continue;
    draft.edit(path, (old) => placeAnswer(write, old, field, given.fields[field.name]));
    record = readBack();
  }
  const isTitleElsewhere =
    record.inferred?.includes('title') || record.isTitledByName || fieldOf(kind, 'title')?.file;
  // A title that repeats the number or the usual prefix is read without it.
  const isShortened = mayLackTitle(kind) && title.includes(record.title);
  if (record.title !== title && !isTitleElsewhere && !isShortened) throw cannotHold(kind, 'title');
  return record;
}

/** A folder that only groups others must not become a record, since they would then be moved and removed with it. */
function assertHoldsNoOther(draft: Draft, file: KindFile): void {
  const folder = namedFolderOf(file);
  const other =
    folder &&
    contentsOf(draft, folder).files.find((path) => isMarkdown(path) && posix.dirname(path) !== folder);
  if (other)
    throw new DocketryError('duplicate', `The folder ${folder} already holds ${other}. Choose another title`);
}

/** Whether an answer does its work outside the record's own text: in another file, or by choosing something. */
function isUsedElsewhere(kind: Kind, field: Field): boolean {
  return (
    field.file !== undefined ||
    isKeptElsewhere(field) ||
    field.detect !== undefined ||
    (field.homes[0] === 'none' && (field.type === 'choice' || field.type === 'boolean')) ||
    isUsedInFiles(kind, field.name)
  );
}

/** For an answer that the template has left out: into a label of its name if there is one, else where the kind keeps it. */
function placeAnswer(write: FieldWrite, text: string, field: Field, value: Value | undefined): string {
  const document = new MarkdownDocument(text);
  if (findLabel(document.labels, field.label)) return writeAt(write, document, field, 'label', value);
  const placed = writeField(write, text, field.name, value);
  if (placed === text) throw writtenNowhere(write.kind, field.name, toText(value));
  return placed;
}
