import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../errors.ts';
import { fieldOf, inDir, type Kind, stateOf } from '../kinds/kind.ts';
import { templateFile } from '../kinds/templates.ts';
import { collectionOf } from '../records/collection.ts';
import { assertNoTwin, assertNoTwinEntry } from '../records/duplicates.ts';
import { cannotHold } from '../records/edit-file.ts';
import { imitate } from '../records/imitate.ts';
import { updateIndex } from '../records/index-file.ts';
import { newestFile, nextNumber } from '../records/numbers.ts';
import { choosePlace, pathPart, renderPath, slugFor, withPrefixOf } from '../records/paths.ts';
import type { StoredRecord } from '../records/record.ts';
import { refresh } from '../records/refs.ts';
import { renderFile } from '../records/render-file.ts';
import { templateValues } from '../records/template-values.ts';
import { fileForEntry, writeEntry } from '../records/write-entry.ts';
import { toText } from '../value.ts';
import {
  type Answers,
  addComputedDefaults,
  addFixedDefaults,
  assertComplete,
  type Given,
  readAnswers,
} from './answers.ts';
import { bodyOnEntering, fieldsOnEntering } from './lifecycle.ts';
import { followReferences } from './update.ts';

/** Adds one record to the draft, with everything that goes with it: its folder's set-up, index row and links. */
export function addRecord(draft: Draft, kind: Kind, answers: Answers): StoredRecord {
  if (kind.partOf)
    throw new DocketryError(
      'not-allowed',
      `'${kind.name}' files are made as needed. Create a record of the kind '${kind.partOf}'`,
    );
  const given = readAnswers(draft, kind, answers);
  const isStyleChosen = given.fields[kind.imitate?.unless ?? ''] !== undefined;
  addFixedDefaults(draft, kind, given);
  for (const [name, value] of Object.entries(fieldsOnEntering(stateOf(kind, given.state)))) {
    if (value !== undefined && (fieldOf(kind, name)?.type !== 'date' || !given.fields[name]))
      given.fields[name] = value;
  }
  const isFirst = !collectionOf(draft, kind).files().length;
  const record = kind.entries ? addEntry(draft, kind, given) : addFile(draft, kind, given, isStyleChosen);
  if (isFirst) setUp(draft, kind, given);
  updateIndex(draft, kind, undefined, record);
  followReferences(draft, undefined, record, given.fields);
  return refresh(draft, record);
}

function addEntry(draft: Draft, kind: Kind, given: Given): StoredRecord {
  addComputedDefaults(draft.workspace, kind, given);
  assertComplete(kind, given, kind.fields);
  const { title, ...fields } = given.fields;
  const entry = { title: toText(title), state: given.state ?? undefined, fields, body: given.body };
  const record = writeEntry(draft, kind, fileForEntry(draft, kind, given), entry);
  assertNoTwinEntry(collectionOf(draft, kind), record, given);
  return record;
}

function addFile(draft: Draft, kind: Kind, given: Given, isStyleChosen: boolean): StoredRecord {
  const collection = collectionOf(draft, kind);
  const title = toText(given.fields.title);
  const newest = kind.places.length > 1 ? newestFile(collection) : undefined;
  const place = choosePlace(kind, given, newest, true);
  if (place.pattern.has('slug')) given.slug = slugFor(kind, title, given.slug);
  if (place.pattern.has('number')) {
    const per = place.pattern.placeholders.find(({ name }) => name === kind.number?.per);
    given.number = nextNumber(draft.workspace, collection, per && pathPart(kind, per, given));
  }
  addComputedDefaults(draft.workspace, kind, given);
  assertComplete(kind, given, kind.fields);

  const path = withPrefixOf(renderPath(kind, place, given), newest);
  const notRead = new DocketryError(
    'invalid-value',
    `${path} would not be read as a record of the kind '${kind.name}'. Choose another title`,
  );
  const file = collection.match(path);
  if (!file) throw notRead;
  assertNoTwin(collection, title, file);

  const rendered = renderFile(draft, kind, given, path, given.body);
  const text =
    kind.imitate && !isStyleChosen ? imitate(draft, kind, given, path, rendered, given.body) : rendered;
  draft.create(path, bodyOnEntering(stateOf(kind, given.state), text));
  const stored = collection.file(path);
  const [record] = stored ? collection.readOrRefuse(stored) : [];
  if (!record) throw notRead;
  if (record.title !== title && !record.inferred?.includes('title')) throw cannotHold(kind, 'title');
  return record;
}

function setUp(draft: Draft, kind: Kind, given: Given): void {
  const files = { ...(kind.index && { [kind.index.file]: kind.index.template }), ...kind.setup };
  for (const [file, template] of Object.entries(files)) {
    const path = inDir(kind, file);
    if (!draft.exists(path))
      draft.create(path, templateFile(kind, template).render(templateValues(draft.workspace, kind, given)));
  }
}
