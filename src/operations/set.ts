import { commit, type WriteOptions } from '../changes/commit.ts';
import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../errors.ts';
import { flagOf, startName } from '../kinds/inputs.ts';
import type { Field } from '../kinds/kind.ts';
import { parseState } from '../kinds/states.ts';
import { holdsMany, missing, parseProse, readValue } from '../kinds/values.ts';
import { type StoredRecord, toRecord } from '../records/record.ts';
import { findRecord } from '../records/refs.ts';
import { didYouMean } from '../text/suggest.ts';
import { quoted } from '../text/words.ts';
import { isBlank, own, toList } from '../value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Answers, acceptValue } from './answers.ts';
import { addNote, setCheckbox, setSection } from './edit-body.ts';
import type { FieldChanges } from './lifecycle.ts';
import { named, type RecordsResult, settle } from './result.ts';
import { type Update, updateRecord } from './update.ts';

export interface Edit {
  /** New values by field name. `state` moves the record, and `title` renames it. */
  fields?: Answers | undefined;
  unset?: readonly string[] | undefined;
  /** Checkboxes, counted from 1 at the top of the body. */
  tick?: readonly number[] | undefined;
  untick?: readonly number[] | undefined;
  /** Added with today's date. */
  note?: string | undefined;
  /** The heading of the section that `body` replaces. */
  section?: string | undefined;
  body?: string | undefined;
}

/** Makes the same edit to each record: to all of them, or to none. */
export function updateRecords(
  workspace: Workspace,
  refs: string | readonly string[],
  edit: Edit,
  options: WriteOptions = {},
): Promise<RecordsResult> {
  return commit(workspace, options, (draft) => {
    const records = [...new Set(toList(refs).map((ref) => findRecord(draft, ref)))];
    if (!records.length) throw missing('ref');
    const what = describeEdit(edit);
    if (!what)
      throw new DocketryError(
        'usage',
        'Nothing to change. Give a field=value, a field to unset, a checkbox, a note or a section',
      );
    // From the bottom up, so that an edit does not shift the entries that are still to come.
    const updated = new Map(
      records
        .toSorted((a, b) => (b.line ?? 0) - (a.line ?? 0))
        .map((record) => [record, updateRecord(draft, record, toUpdate(draft, record, edit))]),
    );
    const settled = settle(
      draft,
      records.map((record) => updated.get(record) ?? record),
    );
    return { result: { records: settled.map(toRecord) }, summary: `set ${named(records)}: ${what}` };
  });
}

function describeEdit({
  fields = {},
  unset = [],
  tick = [],
  untick = [],
  note,
  section,
  body,
}: Edit): string {
  const parts = [...Object.keys(fields), ...unset, ...[...tick, ...untick].map((box) => `checkbox ${box}`)];
  if (note !== undefined) parts.push('note');
  if (section !== undefined || body !== undefined) parts.push(section ?? 'body');
  return parts.join(', ');
}

export function toUpdate(draft: Draft, record: StoredRecord, edit: Edit): Update {
  const { kind } = record;
  const fields: FieldChanges = {};
  const update: Update = { fields, editBody: bodyEditor(record, edit) };
  const given = [
    ...Object.entries(edit.fields ?? {}),
    ...(edit.unset ?? []).map((name) => [name, undefined] as const),
  ];
  for (const [name, value] of given) {
    if (kind.states.length && ['state', startName(kind), kind.stateField?.name].includes(name)) {
      if (isBlank(value)) throw missing(name);
      update.state = parseState(kind, String(value));
      continue;
    }
    const field = editableField(record, name);
    const items =
      holdsMany(field) && typeof value === 'string'
        ? readValue({ ...field, choices: undefined }, value)
        : value;
    fields[field.name] = acceptValue(draft, field, items);
  }
  return update;
}

/** A field of the kind, or a key that the record already has, taken to be of the type that it holds. */
function editableField(record: StoredRecord, name: string): Field {
  const { kind } = record;
  const declared =
    kind.fields.find((field) => field.name === name) ??
    kind.fields.find((field) => flagOf(field) === name.toLowerCase());
  const isStored = (field: Field): boolean =>
    !field.homes.every((home) => home === 'none') ||
    kind.places.some(({ pattern, when }) => pattern.has(field.name) || own(when ?? {}, field.name));
  if (declared && isStored(declared)) return declared;
  const value = own(record.fields, name);
  if (declared || (name === 'progress' && kind.states.some((state) => state.boxes))) {
    throw new DocketryError('not-allowed', `The ${name} is worked out from the file, so it cannot be set`);
  }
  if (value === undefined || record.entry) {
    const names = [...new Set([...kind.fields.map((field) => field.name), ...Object.keys(record.fields)])];
    throw new DocketryError(
      'invalid-value',
      `Unknown field ${quoted(name)}.${didYouMean(name, names)} Fields: ${names.join(', ')}`,
    );
  }
  const type = Array.isArray(value)
    ? 'list'
    : typeof value === 'number'
      ? 'number'
      : typeof value === 'boolean'
        ? 'boolean'
        : /^\d{4}-\d\d-\d\d$/.test(String(value))
          ? 'date'
          : 'text';
  return { name, type, label: name, homes: ['front-matter'] };
}

function bodyEditor(
  record: StoredRecord,
  { tick = [], untick = [], note, section, body }: Edit,
): Update['editBody'] {
  const edits: ((text: string) => string)[] = [];
  if (section !== undefined || body !== undefined) {
    if (body === undefined) throw missing('body');
    const content = parseProse('body', body);
    if (section === undefined && !record.entry) throw missing('section');
    edits.push((text) =>
      section === undefined ? `${content}\n` : setSection(record, text, section, content),
    );
  }
  for (const position of tick) edits.push((text) => setCheckbox(text, position, true));
  for (const position of untick) edits.push((text) => setCheckbox(text, position, false));
  if (note !== undefined) {
    const content = parseProse('note', note).trim();
    if (!content) throw missing('note');
    edits.push((text) => addNote(record, text, content));
  }
  return edits.length ? (text) => edits.reduce((result, edit) => edit(result), text) : undefined;
}
