import { MarkdownDocument } from '../formats/document.ts';
import { unescapeBlocks } from '../formats/escape.ts';
import { storedKey } from '../formats/front-matter.ts';
import { decodeTarget } from '../formats/links.ts';
import { readCheckboxes } from '../formats/markdown.ts';
import { readSpot, type Spot } from '../formats/spots.ts';
import { type Field, fieldOf, holds, type Kind } from '../kinds/kind.ts';
import { readState, UNKNOWN_STATE } from '../kinds/states.ts';
import { fill } from '../kinds/templates.ts';
import { holdsMany, readValue } from '../kinds/values.ts';
import { kebabCase } from '../text/slug.ts';
import { type Fields, isBlank, own, type Value } from '../value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { valueInPath } from './paths.ts';
import { idOfFile, type KindFile, type StoredRecord, stemOf } from './record.ts';
import { readStatus } from './status.ts';
import { templateValues } from './template-values.ts';

/** Undefined for a file that is at one of the kind's places but is something else. */
export function readFileRecord(
  workspace: Workspace,
  kind: Kind,
  file: KindFile,
  text: string,
): StoredRecord | undefined {
  if (kind.signature && !new RegExp(kind.signature, 'mu').test(text)) return undefined;
  const document = new MarkdownDocument(text);
  const { fields } = document.frontMatter;
  const record: StoredRecord = {
    kind,
    id: idOfFile(file),
    title: '',
    path: file.path,
    state: null,
    fields,
    file,
    text,
  };
  respellKeys(kind, fields);
  for (const field of kind.fields) {
    if (field.type === 'state') continue;
    const written = own(fields, field.name);
    const isOnlyKey = field.homes.length === 1 && field.homes[0] === 'front-matter' && !field.detect;
    const stored = isOnlyKey ? written : readField(document, field, fields);
    const value = isBlank(stored) ? (valueInPath(file, field) ?? stored) : stored;
    if (value === undefined) continue;
    const read = readValue(field, value);
    if (read !== written) fields[field.name] = read;
    if (value !== stored && !field.homes.includes('none')) infer(record, field.name);
  }
  if (isBlank(fields.title) && document.heading?.title) {
    fields.title = document.heading.title;
    infer(record, 'title');
  }
  record.title =
    typeof fields.title === 'string' && fields.title ? fields.title : (file.values.slug ?? stemOf(file.path));
  if (!file.place.pattern.placeholders.length) record.id = kebabCase(record.title) || record.id;
  if (document.frontMatter.unquoted.length) record.isMisquoted = true;
  readRecordState(record, document);
  if (!holds(kind.only, record)) return undefined;
  for (const { name, computed } of kind.fields) {
    if (computed)
      fields[name] = fill(
        kind,
        computed,
        templateValues(workspace, kind, { ...record, ...file.values, state: record.state }),
      );
  }
  return record;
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

/** A key in another letter case is the same field, and is not shown twice. */
function respellKeys(kind: Kind, fields: Fields): void {
  for (const key in fields) {
    if (fieldOf(kind, key)) continue;
    const field = kind.fields.find(
      ({ name }) => name.length === key.length && storedKey(fields, name) === key,
    );
    if (!field?.homes.includes('front-matter') || field.type === 'state') continue;
    fields[field.name] = fields[key] ?? null;
    delete fields[key];
  }
}

function readBodyField(document: MarkdownDocument, field: Field, home: Spot['in']): Value | undefined {
  const isMany = holdsMany(field);
  const text = readSpot(document, {
    in: home,
    label: field.label,
    extract: isMany ? undefined : field.extract,
  });
  // A comment is a template's hint, and no value.
  if (!text || text === field.blank || (text.startsWith('<!--') && text.indexOf('-->') === text.length - 3))
    return undefined;
  if (isMany && field.extract)
    return [...text.matchAll(new RegExp(field.extract, 'gu'))].map((match) => match[1] ?? match[0]);
  if (field.type === 'ref') return decodeTarget(text);
  if (home !== 'section') return text;
  return unescapeBlocks(field.multiline ? text : (text.split('\n')[0] ?? '').trim());
}

function readRecordState(record: StoredRecord, document: MarkdownDocument): void {
  const { kind, file } = record;
  if (kind.states.some((state) => state.boxes)) {
    const boxes = readCheckboxes(document.lines);
    const ticked = boxes.filter((box) => box.ticked).length;
    const progress = !boxes.length ? 'absent' : !ticked ? 'none' : ticked < boxes.length ? 'some' : 'all';
    record.state = kind.states.find((state) => state.boxes === progress)?.name ?? UNKNOWN_STATE;
    record.fields.progress = `${ticked}/${boxes.length}`;
    return;
  }
  if (file.values.state) {
    record.state = readState(kind, file.values.state);
  } else if (!kind.stateField) {
    record.state = kind.states[0]?.name ?? null;
  } else if (holds(kind.stateField.when, record)) {
    record.status = readStatus(kind, document);
    record.state = record.status ? readState(kind, record.status) : UNKNOWN_STATE;
  }
}
