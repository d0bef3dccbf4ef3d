import { holdsMany, readValue } from '../../kinds/fields/values.ts';
import { type Field, fieldOf, holds, type Kind, stateOf } from '../../kinds/kind.ts';
import { roleOf } from '../../kinds/standing.ts';
import { readState, UNKNOWN_STATE } from '../../kinds/states.ts';
import { type BodyLocation, readSpot } from '../../syntax/body-location.ts';
import { storedKey } from '../../syntax/front-matter/read-front-matter.ts';
import {
  type Checkbox,
  progressOf,
  readCheckboxes,
  requiredBoxes,
} from '../../syntax/markdown/checkboxes.ts';
import { unescapeBlocks } from '../../syntax/markdown/escape.ts';
import { decodeTarget } from '../../syntax/markdown/link-targets.ts';
import { withoutComments } from '../../syntax/markdown/scanner/html-blocks.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill } from '../../templates/compile.ts';
import { readDateAs } from '../../util/date-format.ts';
import { kebabCase, titleFromSlug } from '../../util/slug.ts';
import { type Fields, isBlank, isMapping, own, toText, type Value } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { mayBeInPath, valueInPath } from '../naming/paths.ts';
import { idOfFile, type KindFile, type StoredRecord, stemOf } from '../record.ts';
import { templateValues } from '../template-values.ts';
import { labelIn, moveToName } from './field-keys.ts';
import { findTitle, mayLackTitle, titleCutAtHash, titleFromName, wordsOfTitle } from './read-title.ts';
import { isWholeSection, readWholeSection } from './section-fields.ts';
import { readStatus } from './status.ts';

/** Gives undefined for a file whose path fits the kind, but whose content shows that it is something else. */
export type FileParser = (file: KindFile, text: string) => StoredRecord | undefined;

/** Builds the parser for a kind. What depends only on the kind is worked out here, not again for each file. */
export function fileParser(
  workspace: Workspace,
  kind: Kind,
  isSharedHeading: (heading: string, file: KindFile) => boolean,
): FileParser {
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
    if (kind.only && !holds(kind.only, record)) return undefined;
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
  const stored = isRead ? own(fields, field.name) : readField(document, field, fields);
  if (isRead && !isBlank(stored)) return;
  const value = isBlank(stored) ? (valueInPath(file, field) ?? stored) : stored;
  if (value === undefined) return;
  fields[field.name] = readStored(field, value);
  if (value !== stored && !field.homes.includes('none')) infer(record, field.name);
}

function readTitle(
  record: StoredRecord,
  document: MarkdownDocument,
  isSharedHeading: (heading: string, file: KindFile) => boolean,
): void {
  const { fields, file, kind } = record;
  const whole = titleCutAtHash(document, file);
  if (whole) [fields.title, record.isMisquoted] = [whole, true];
  const isOptional = mayLackTitle(kind);
  if (isOptional) readTitleOrName(record, document, isSharedHeading);
  else if (isBlank(fields.title)) {
    const title = document.heading?.title || (kind.imitate && findTitle(document, file)?.title);
    if (title) fields.title = title;
    if (title) infer(record, 'title');
    // In a log that others write, a record may start with its sections.
    else if (kind.imitate && file.values.slug && document.sections.length) {
      [fields.title, record.isTitledByName] = [titleFromName(file), true];
    }
  }
  if (typeof fields.title === 'string' && kind.imitate && !isOptional && !record.isTitledByName) {
    record.isTitledByName = fields.title === document.heading?.title && isSharedHeading(fields.title, file);
    const written = record.isTitledByName ? titleFromSlug(file.values.slug ?? '') : fields.title;
    fields.title = wordsOfTitle(written, file);
  } else if (
    !isOptional &&
    record.inferred?.includes('title') &&
    isSharedHeading(toText(fields.title), file)
  ) {
    [fields.title, record.isTitledByName] = [titleFromName(file), true];
  }
  // An underlined heading may run over several lines.
  if (
    typeof fields.title === 'string' &&
    fields.title.includes('\n') &&
    fields.title === document.heading?.title
  )
    fields.title = fields.title.replace(/\s*\n\s*/g, ' ');
  record.title =
    typeof fields.title === 'string' && fields.title ? fields.title : (file.values.slug ?? stemOf(file.path));
  if (!file.place.pattern.placeholders.length) record.id = kebabCase(record.title) || record.id;
}

/** The title is in a key or a label, else in a heading that is not a section's, else in the file's name. */
function readTitleOrName(
  record: StoredRecord,
  document: MarkdownDocument,
  isSharedHeading: (heading: string, file: KindFile) => boolean,
): void {
  const { fields, file, kind } = record;
  const field = fieldOf(kind, 'title');
  const stated = toText(fields.title);
  const heading = !stated && field?.homes.includes('heading') ? findTitle(document, file)?.title : undefined;
  const written = (stated || (heading && !isSharedHeading(heading, file) ? heading : '')).trim();
  const words = wordsOfTitle(written.replace(/\s*\n\s*/g, ' '), file);
  record.isTitledByName = !words;
  fields.title = words
    ? (field?.extract && new RegExp(field.extract, 'u').exec(words)?.[1]) || words
    : titleFromName(file);
}

function compute(workspace: Workspace, record: StoredRecord, computed: Field[]): void {
  const { kind, file, state } = record;
  for (const field of computed) {
    const values = templateValues(workspace, kind, { ...record, ...file.values, state });
    const text = fill(kind, field.computed ?? '', values);
    record.fields[field.name] = field.type === 'number' ? readValue(field, text) : text;
  }
}

function readField(document: MarkdownDocument, field: Field, fields: Fields): Value | undefined {
  if (field.detect) {
    return Object.entries(field.detect).find(([, sign]) => new RegExp(sign, 'mu').test(document.text))?.[0];
  }
  let blank: Value | undefined;
  for (const home of field.homes) {
    if (home === 'none') continue;
    const value = home === 'front-matter' ? own(fields, field.name) : readBodyField(document, field, home);
    if (!isBlank(value)) return value;
    blank ??= value;
  }
  return blank;
}

function infer(record: StoredRecord, name: string): void {
  record.inferred = [...(record.inferred ?? []), name];
}

/** Renames a key such as `Area` to its field's name, `area`, so that the record does not show both. */
function respell(kind: Kind, fields: Fields, key: string): void {
  const field = kind.fields.find(({ name }) => name.length === key.length && storedKey(fields, name) === key);
  if (!field?.homes.includes('front-matter') || field.type === 'state' || field.name === key) return;
  const written = fields[key] ?? null;
  fields[field.name] = isOnlyKey(field) ? readStored(field, written) : written;
  delete fields[key];
}

function readBodyField(
  document: MarkdownDocument,
  field: Field,
  home: BodyLocation['in'],
): Value | undefined {
  if (home === 'section' && isWholeSection(field)) return readWholeSection(document, field);
  const isMany = holdsMany(field);
  const text = readSpot(document, {
    in: home,
    label: home === 'label' ? labelIn(document, field) : field.label,
    extract: isMany ? undefined : field.extract,
  });
  // A comment is a template's hint, and no value.
  if (!text || text === field.blank || (text.startsWith('<!--') && text.indexOf('-->') === text.length - 3))
    return undefined;
  if (isMany && field.extract)
    return [...text.matchAll(new RegExp(field.extract, 'gu'))].map((match) => match[1] ?? match[0]);
  if (field.type === 'ref') return decodeTarget(text);
  if (home !== 'section') return home === 'label' ? withoutTrailingComment(text) : text;
  return unescapeBlocks(field.multiline ? text : (text.split('\n')[0] ?? '').trim());
}

const withoutTrailingComment = (text: string): string =>
  text.endsWith('-->') ? withoutComments(text).trim() : text;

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
  } else if (holds(kind.stateField.when, record)) {
    record.status = readStatus(kind, document);
    const status = record.status ?? toText(isMapping(kind.stateField.default) ? '' : kind.stateField.default);
    record.state = status ? readState(kind, status) : UNKNOWN_STATE;
  }
}
