// Reads a record that is a file of its own.

import { posix } from 'node:path';
import { holds } from '../../kinds/conditions.ts';
import { readValue } from '../../kinds/fields/values.ts';
import { type Field, type Kind, stateOf } from '../../kinds/kind.ts';
import { roleOf } from '../../kinds/standing.ts';
import { readState, UNKNOWN_STATE } from '../../kinds/states.ts';
import { readFrontMatter, storedKey } from '../../syntax/front-matter/read-front-matter.ts';
import {
  type Checkbox,
  progressOf,
  readCheckboxes,
  requiredBoxes,
} from '../../syntax/markdown/checkboxes.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill } from '../../templates/compile.ts';
import { readDateAs } from '../../util/date-format.ts';
import { type Fields, isBlank, own, toText, type Value } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { moveToName, readField } from '../fields.ts';
import { mayBeInPath, valueInPath } from '../paths.ts';
import type { Neighbours, Reader } from '../reader.ts';
import type { KindFile } from '../record.ts';
import { idOfFile, type StoredRecord } from '../record.ts';
import { readStatus } from '../status.ts';
import { templateValues } from '../template-values.ts';
import { type HeadingTest, mayLackTitle, readTitle, sharedHeadingTest } from '../title.ts';

export function fileReader(neighbours: Neighbours): Reader {
  const { draft, kind } = neighbours;
  const parse = fileParser(
    draft.workspace,
    kind,
    sharedHeadingTest(draft, () => neighbours.readablePaths()),
  );
  return {
    read(file, text, { sift, mayPass }) {
      if (mayPass && !kind.signature && !mayPass(text, file.path)) {
        // The file is not wanted, but broken front matter must still be reported.
        readFrontMatter(text);
        return [];
      }
      if (kind.number?.sideFiles && isSideFile(neighbours, file, text)) return [];
      const record = parse(file, text);
      if (record && neighbours.sharesId(file)) record.sharesId = true;
      return record && (!sift || sift(record)) ? [record] : [];
    },
  };
}

export const hasFrontMatter = (text: string | undefined): boolean => /^\s*(---|\+\+\+)/.test(text ?? '');

/** Whether a file is only notes for a record beside it: it has that record's number, and no front matter. */
function isSideFile(neighbours: Neighbours, file: KindFile, text: string): boolean {
  if (!file.values.number || hasFrontMatter(text)) return false;
  const readable = new Set(neighbours.readablePaths());
  const isBeside = (other: KindFile): boolean =>
    other.values.number === file.values.number && posix.dirname(other.path) === posix.dirname(file.path);
  return neighbours
    .files()
    .some(
      (other) =>
        isBeside(other) &&
        readable.has(other.path) &&
        hasFrontMatter(neighbours.draft.readScanned(other.path)),
    );
}

/** Gives undefined for a file whose path fits the kind, but whose content shows that it is something else. */
export type FileParser = (file: KindFile, text: string) => StoredRecord | undefined;

/** Builds the parser for a kind. What depends only on the kind is worked out here, not again for each file. */
export function fileParser(workspace: Workspace, kind: Kind, isSharedHeading: HeadingTest): FileParser {
  const signature = kind.signature ? new RegExp(kind.signature, 'mu') : undefined;
  const keyed = new Map(kind.fields.filter(isOnlyKey).map((field) => [field.name, field]));
  const lowerNames = new Set(kind.fields.map(({ name }) => name.toLowerCase()));
  const sought = kind.fields
    .filter((field) => field.type !== 'state' && (!isOnlyKey(field) || mayBeInPath(kind, field)))
    // Where a file may have no title, `readTitleOrName` judges its headings.
    .map((field) =>
      field.name === 'title' && mayLackTitle(kind)
        ? { ...field, homes: field.homes.filter((home) => home !== 'heading') }
        : field,
    );
  const renamed = kind.fields.filter(
    ({ key, aliases, homes }) => (key || aliases) && homes.includes('front-matter'),
  );
  const computed = kind.fields.filter((field) => field.computed);
  const readRecordState = kind.states.some((state) => state.boxes) ? readStateFromBoxes : readStatedState;

  return (file, text) => {
    if (signature && !signature.test(text)) return undefined;
    const document = new MarkdownDocument(text);
    const { fields, unquoted } = document.frontMatter;
    const record: StoredRecord = {
      kind,
      id: idOfFile(file),
      title: '',
      path: file.path,
      state: null,
      fields,
      // Set the keys that only entries use too. V8 is faster when all records have the same keys in the same order.
      line: undefined,
      file,
      ownPath: file.path,
      fingerprint: undefined,
      follows: undefined,
      entry: undefined,
      text,
    };
    for (const field of renamed) moveToName(fields, field);
    for (const key in fields) {
      const field = keyed.get(key);
      if (field) fields[key] = readStored(field, fields[key] ?? null);
      else if (lowerNames.has(key.toLowerCase())) respell(kind, fields, key);
    }
    for (const field of sought) seekField(record, document, field);
    if (unquoted.length) record.isMisquoted = true;
    readTitle(record, document, isSharedHeading);
    readRecordState(record, document);
    if (kind.only && !holds(kind, kind.only, record)) return undefined;
    if (computed.length) compute(workspace, record, computed);
    return record;
  };
}

const isOnlyKey = ({ type, homes, detect }: Field): boolean =>
  type !== 'state' && homes.length === 1 && homes[0] === 'front-matter' && !detect;

function readStored(field: Field, stored: Value): Value {
  const date = field.format && field.type === 'date' && readDateAs(toText(stored), field.format);
  return date || readValue(field, stored);
}

/** Fills in a field whose value may be in the body or the path, not only in the front matter. */
function seekField(record: StoredRecord, document: MarkdownDocument, field: Field): void {
  const { fields, file } = record;
  const isRead = isOnlyKey(field);
  const stored = isRead ? own(fields, field.name) : readField(record.kind, document, field, fields);
  if (isRead && !isBlank(stored)) return;
  const value = isBlank(stored) ? (valueInPath(file, field) ?? stored) : stored;
  if (value === undefined) return;
  fields[field.name] = readStored(field, value);
  if (value !== stored && !field.homes.includes('none'))
    record.inferred = [...(record.inferred ?? []), field.name];
}

function compute(workspace: Workspace, record: StoredRecord, computed: Field[]): void {
  const { kind, file, state } = record;
  for (const field of computed) {
    const values = templateValues(workspace, kind, { ...record, ...file.values, state });
    const text = fill(kind, field.computed ?? '', values);
    record.fields[field.name] = field.type === 'number' ? readValue(field, text) : text;
  }
}

/** Renames a key such as `Area` to its field's name, `area`, so that the record does not show both. */
function respell(kind: Kind, fields: Fields, key: string): void {
  const field = kind.fields.find(({ name }) => name.length === key.length && storedKey(fields, name) === key);
  if (!field?.homes.includes('front-matter') || field.type === 'state' || field.name === key) return;
  const written = fields[key] ?? null;
  fields[field.name] = isOnlyKey(field) ? readStored(field, written) : written;
  delete fields[key];
}

function readStateFromBoxes(record: StoredRecord, document: MarkdownDocument): void {
  const { kind, file } = record;
  const boxes = withoutPlaceholders(record, readCheckboxes(document.lines));
  const begun = kind.states.find((state) => state.boxes === 'some')?.mark;
  const isBegun = boxes.some((box) => box.ticked || box.mark === begun);
  const isDone =
    isBegun && requiredBoxes(boxes).every((box) => box.ticked) && boxes.some((box) => box.ticked);
  const progress = !boxes.length ? 'absent' : isDone ? 'all' : isBegun ? 'some' : 'none';
  // A folder such as an archive says more than the boxes do.
  const placed = stateOf(kind, file.values.state);
  const state = placed && !placed.boxes ? placed : kind.states.find((one) => one.boxes === progress);
  record.state = state?.name ?? UNKNOWN_STATE;
  record.fields.progress = progressOf(boxes);
}

/** Once someone has written a box of their own in a spec, those that are left of its template are no work to do. */
function withoutPlaceholders(record: StoredRecord, boxes: Checkbox[]): Checkbox[] {
  const { kind, fields } = record;
  if (!kind.template || roleOf(record) !== 'spec') return boxes;
  const template = kind.source(fill(kind, kind.template, fields))?.text ?? '';
  const isGiven = ({ text }: Checkbox): boolean => template.includes(`- [ ] ${text}\n`);
  return boxes.every(isGiven) ? boxes : boxes.filter((box) => box.ticked || !isGiven(box));
}

function readStatedState(record: StoredRecord, document: MarkdownDocument): void {
  const { kind, file } = record;
  if (file.values.state) {
    record.state = readState(kind, file.values.state);
  } else if (!kind.stateField) {
    record.state = kind.states[0]?.name ?? null;
  } else if (holds(kind, kind.stateField.when, record)) {
    record.status = readStatus(kind, document);
    const status = record.status ?? toText(kind.stateField.default);
    record.state = status ? readState(kind, status) : UNKNOWN_STATE;
  }
}
