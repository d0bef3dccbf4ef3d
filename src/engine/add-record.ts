import { noteTitle } from '../changes/boundaries.ts';
import type { Draft } from '../changes/draft.ts';
import { fieldOf, type Kind, ownFileEntry, stateOf } from '../kinds/kind.ts';
import { inLog } from '../kinds/places/logs.ts';
import type { RuleName } from '../kinds/schema.ts';
import { isBareStatus, recognizeState } from '../kinds/states.ts';
import { addToIndex, startIndex } from '../links/index-file.ts';
import { bodyText } from '../query/ref-fields.ts';
import { assertProseWritten } from '../storage/assert-written.ts';
import { collectionOf, latest } from '../storage/collection.ts';
import { placeOf, type StoredRecord } from '../storage/record.ts';
import type { Update } from '../storage/storage.ts';
import { type NewRecordValues, withChanges } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { findSection, sectionText } from '../syntax/markdown/sections.ts';
import { STYLE_CHECKS } from '../syntax/markdown/style.ts';
import { readDate } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { splice, trimBlankLines } from '../util/splice.ts';
import { type Fields, toText } from '../util/value.ts';
import { fold, quoted } from '../util/words.ts';
import { notCheckedOut } from '../workspace/checkout.ts';
import {
  type Answers,
  addComputedDefaults,
  addFixedDefaults,
  assertComplete,
  assertNoProblems,
  chosenLog,
  readAnswers,
} from './answers.ts';
import { addFiles } from './files/add-files.ts';
import type { Operation } from './operation.ts';
import { enforceRules } from './rules/enforce-rules.ts';
import { effectsOnOthers, queueEffects, withOwnEffects } from './rules/find-effects.ts';
import { creationOf } from './rules/record-change.ts';
import { similarityGuard } from './similar-titles.ts';
import { assertStateFits, fieldsOnEntering } from './transitions.ts';
import { amendRecord } from './update-record.ts';

export interface AddOptions {
  /** Values that need no check, such as the ids of records made a moment ago. */
  known?: Fields;
  /** The number to keep, for an entry that takes over from another. */
  number?: string | undefined;
  /** The caller will call `register`, for this record and others. */
  isOneOfMany?: boolean;
}

/** Adds one record to the draft, with everything that goes with it: its other files, index row and links. */
export function addRecord(
  operation: Operation,
  kind: Kind,
  answers: Answers,
  options: AddOptions = {},
): StoredRecord {
  const { draft } = operation;
  if (kind.partOf)
    throw new DocketryError(
      'not-allowed',
      `'${kind.name}' files are made as needed. Create a record of the kind '${kind.partOf}'`,
    );
  if (kind.isGenerator)
    throw new DocketryError(
      'usage',
      `'${kind.name}' is a generator: it makes files and no record, so run it alone`,
    );
  const given = readAnswers(draft, kind, answers, options.known);
  const status = liftFromBody(kind, given);
  const answered = Object.keys(given.fields);
  const home = inLog(kind, chosenLog(kind, answers));
  addFixedDefaults(draft, home, given);
  enterFirstState(draft, kind, given, answers);
  const afterwards = applyOwnEffects(draft, kind, given);
  const isFirst = collectionOf(draft, kind).isEmpty();
  assertSeesEnough(draft, kind, isFirst);
  const warnIfSimilar = options.number ? undefined : similarityGuard(draft, kind);
  let record = storageOf(kind).create(draft, home, {
    values: Object.assign(given, { status, number: options.number ?? given.number }),
    answered,
    complete() {
      addComputedDefaults(draft.workspace, kind, given);
      assertComplete(kind, given, kind.fields);
      assertNoProblems(draft.workspace, kind, given);
    },
    display: (field, value, path) => bodyText(draft, kind, field, value, path),
    isOneOfMany: options.isOneOfMany,
  });
  if (home !== kind) record = latest(draft, { ...record, kind });
  noteTitle(draft, record);
  if (isFirst || ownFileEntry(kind)?.keep)
    for (const index of kind.indexes) startIndex(draft, home, index, given);
  if (kind.files.length) addFiles(draft, { kind: home, given, record, isFirst });
  if (!draft.kept.includes(record.path)) {
    if (kind.folder) record = amendRecord(draft, record, inSiblings(kind, given));
    if (afterwards) record = amendRecord(draft, record, afterwards);
    assertProseWritten(record, { body: given.body });
  }
  warnIfSimilar?.(record);
  warnOfStyle(draft, record);
  if (!options.isOneOfMany) register(draft, kind, [record]);

  const change = creationOf(kind, given, record);
  enforceRules(draft, change);
  queueEffects(operation, effectsOnOthers(draft, change), record);
  return record;
}

/** In a sparse checkout, a kind that seems empty must not be set up afresh, and entries may hold numbers unseen. */
function assertSeesEnough(draft: Draft, kind: Kind, isFirst: boolean): void {
  const [unseen] = isFirst || (kind.entries && kind.number) ? collectionOf(draft, kind).leftOut() : [];
  if (unseen) throw notCheckedOut(unseen);
}

/** Gives the new record the values that its state sets. */
function enterFirstState(draft: Draft, kind: Kind, given: NewRecordValues, answers: Answers): void {
  assertStateFits(kind, given);
  for (const [name, value] of Object.entries(fieldsOnEntering(stateOf(kind, given.state), {}))) {
    const old = given.fields[name];
    if (value === undefined || (old && fieldOf(kind, name)?.type === 'date')) continue;
    if (answers[name] && fold(toText(old)) !== fold(toText(value)))
      draft.notices.push(
        `The ${name} is always '${toText(value)}' in the state ${given.state}, so '${toText(old)}' was not used`,
      );
    given.fields[name] = value;
  }
}

/** Fields and the state may be part of the path, so they are set now. Gives the edits that must wait for the text. */
function applyOwnEffects(draft: Draft, kind: Kind, given: NewRecordValues): Update | undefined {
  if (kind.effects.every(({ each }) => each)) return undefined;
  const valuesAfter = ({ state, fields }: Update): NewRecordValues => ({
    ...given,
    state: state?.name ?? given.state,
    fields: withChanges(given.fields, { ...fieldsOnEntering(state, given.fields), ...fields }),
  });
  const update = withOwnEffects(draft, {}, (soFar) => creationOf(kind, valuesAfter(soFar)));
  Object.assign(given, valuesAfter(update));
  const { editBody, editBoxes, note } = update;
  return editBody || editBoxes || note ? { editBody, editBoxes, note } : undefined;
}

/** Enters new records in their kind's index and counter. */
export function register(draft: Draft, kind: Kind, records: readonly StoredRecord[]): void {
  addToIndex(draft, kind, records);
  storageOf(kind).noteNumbers?.(draft, records);
}

/** The values that belong in other files of the record's folder, whose templates may have left them out. */
function inSiblings(kind: Kind, given: NewRecordValues): Update {
  const names = kind.fields.flatMap(({ name, file }) => (file && name in given.fields ? name : []));
  return {
    fields: Object.fromEntries(names.map((name) => [name, given.fields[name]])),
    state: kind.stateField?.file ? stateOf(kind, given.state) : undefined,
  };
}

/** A user's text is written as given, so they are told at once if `check` will refuse it. */
function warnOfStyle(draft: Draft, record: StoredRecord): void {
  for (const [name, check] of Object.entries(STYLE_CHECKS)) {
    if (record.kind.check?.rules?.[name as RuleName] !== 'error') continue;
    const document = storageOf(record.kind).documentOf(record);
    const [problem] = document ? check(document) : [];
    if (!problem) continue;
    const place = placeOf({ path: record.path, line: problem.line ?? 1 });
    draft.notices.push(`${place} will fail check: ${problem.message}`);
  }
}

/**
 * A body that someone wrote as a whole document says its status and date in sections. A log may keep
 * those elsewhere, so they are taken out of the body and become answers. Gives the status as it was worded.
 */
function liftFromBody(kind: Kind, given: NewRecordValues): string | undefined {
  let status: string | undefined;
  for (const field of kind.imitate && given.body ? kind.fields : []) {
    const body = `${given.body}\n`;
    const section = field.homes.includes('section') && findSection(readSections(body), field.label);
    const text = section ? sectionText(body, section) : '';
    if (!section || text.includes('\n')) continue;
    const [state, date] = [
      field.type === 'state' && recognizeState(kind, text),
      field.type === 'date' && readDate(text),
    ];
    if (state && (given.state ?? state.name) !== state.name)
      throw new DocketryError(
        'invalid-value',
        `The body's status is ${quoted(text)}, but the state is ${given.state}`,
      );
    if (state) [given.state, status] = [state.name, isBareStatus(kind, text) ? undefined : text];
    else if (date && (given.fields[field.name] ?? date) === date) given.fields[field.name] = date;
    else continue;
    given.body = trimBlankLines(splice(body, section, ''));
  }
  return status;
}
