import type { Draft } from '../changes/draft.ts';
import { warnOfStyle } from '../checks/style.ts';
import { DocketryError } from '../errors.ts';
import { fieldOf, inDir, type Kind, stateOf } from '../kinds/kind.ts';
import { fill, templateFile } from '../kinds/templates.ts';
import { collectionOf } from '../records/collection.ts';
import { assertNoTwin } from '../records/duplicates.ts';
import { cannotHold } from '../records/edit-file.ts';
import { noteEntryNumber, takeEntryNumber } from '../records/entry-numbers.ts';
import { imitate } from '../records/imitate.ts';
import { addToIndex } from '../records/index-file.ts';
import { newestFile, nextNumber } from '../records/numbers.ts';
import { choosePlace, pathPart, renderPath, slugFor, withPrefixOf } from '../records/paths.ts';
import type { StoredRecord } from '../records/record.ts';
import { renderFile } from '../records/render-file.ts';
import { countInTally } from '../records/tally.ts';
import { templateValues } from '../records/template-values.ts';
import { similarityGuard, twinGuard } from '../records/twin-entries.ts';
import { fileForEntry, writeEntry } from '../records/write-entry.ts';
import { kebabCase } from '../text/slug.ts';
import { type Fields, toText } from '../value.ts';
import {
  type Answers,
  addComputedDefaults,
  addFixedDefaults,
  assertComplete,
  type Given,
  readAnswers,
} from './answers.ts';
import { assertStateFits, bodyOnEntering, fieldsOnEntering } from './lifecycle.ts';
import { followReferences } from './update.ts';

export interface AddOptions {
  /** Values that need no check, such as the ids of records made a moment ago. */
  known?: Fields;
  /** The number to keep, for an entry that takes over from another. */
  number?: string | undefined;
  /** The caller will call `register`, for this record and others. */
  isOneOfMany?: boolean;
}

/** Adds one record to the draft, with everything that goes with it: its folder's set-up, index row and links. */
export function addRecord(
  draft: Draft,
  kind: Kind,
  answers: Answers,
  options: AddOptions = {},
): StoredRecord {
  if (kind.partOf)
    throw new DocketryError(
      'not-allowed',
      `'${kind.name}' files are made as needed. Create a record of the kind '${kind.partOf}'`,
    );
  const given = readAnswers(draft, kind, answers, options.known);
  const isStyleChosen = given.fields[kind.imitate?.unless ?? ''] !== undefined;
  addFixedDefaults(draft, kind, given);
  assertStateFits(kind, given);
  for (const [name, value] of Object.entries(fieldsOnEntering(stateOf(kind, given.state), {}))) {
    const old = given.fields[name];
    if (value === undefined || (old && fieldOf(kind, name)?.type === 'date')) continue;
    if (answers[name] && old !== value)
      draft.notices.push(
        `The ${name} is always '${toText(value)}' in the state ${given.state}, so '${toText(old)}' was not used`,
      );
    given.fields[name] = value;
  }
  countInTally(draft, kind, given);
  const isFirst = collectionOf(draft, kind).isEmpty();
  const warnIfSimilar = options.number ? undefined : similarityGuard(draft, kind);
  const record = kind.entries
    ? addEntry(draft, kind, given, options.number)
    : addFile(draft, kind, given, isStyleChosen);
  warnIfSimilar?.(record);
  warnOfStyle(draft, record);
  if (isFirst || kind.scaffold) setUp(draft, kind, given);
  if (!options.isOneOfMany) register(draft, kind, [record]);
  followReferences(draft, undefined, record, given.fields);
  return record;
}

/** Enters new records in their kind's index and counter. */
export function register(draft: Draft, kind: Kind, records: readonly StoredRecord[]): void {
  addToIndex(draft, kind, records);
  const last = records.at(-1);
  if (last?.entry) noteEntryNumber(draft, last);
}

function addEntry(draft: Draft, kind: Kind, given: Given, keptNumber: string | undefined): StoredRecord {
  if (kind.number) given.number = keptNumber ?? takeEntryNumber(draft, kind);
  addComputedDefaults(draft.workspace, kind, given);
  assertComplete(kind, given, kind.fields);
  const { title, ...fields } = given.fields;
  if (choosePlace(kind, given, undefined, true).pattern.has('slug'))
    given.slug = slugFor(kind, toText(title));
  const id = kind.id && fill(kind, kind.id, templateValues(draft.workspace, kind, given));
  const entry = { id, title: toText(title), state: given.state ?? undefined, fields, body: given.body };
  const refuseTwin = twinGuard(draft, kind);
  const record = writeEntry(draft, kind, fileForEntry(draft, kind, given), entry);
  refuseTwin(record);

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
  const notRead = (): DocketryError =>
    new DocketryError(
      'invalid-value',
      `${path} would not be read as a record of the kind '${kind.name}'. Choose another title`,
    );
  const file = collection.match(path);
  if (!file) throw notRead();
  assertNoTwin(collection, title, file);

  const rendered = renderFile(draft, kind, given, path, given.body);
  const text =
    kind.imitate && !isStyleChosen ? imitate(draft, kind, given, path, rendered, given.body) : rendered;
  if (kind.scaffold && draft.exists(path)) {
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
        text,
      }
    );
  }
  draft.create(path, bodyOnEntering(stateOf(kind, given.state), text));
  const stored = collection.file(path);
  const [record] = stored ? collection.readOrRefuse(stored) : [];
  if (!record) throw notRead();
  if (record.title !== title && !record.inferred?.includes('title')) throw cannotHold(kind, 'title');
  return record;
}

function setUp(draft: Draft, kind: Kind, given: Given): void {
  const files = { ...(kind.index && { [kind.index.file]: kind.index.template }), ...kind.setup };
  for (const [file, template] of Object.entries(files)) {
    const path = inDir(kind, file);
    const values = templateValues(draft.workspace, kind, given);
    if (!draft.exists(path)) draft.create(path, template && templateFile(kind, template).render(values));
    else if (kind.scaffold) draft.kept.push(path);
  }
}
