// From what a user asked to change in a record to an update with checked values.

import type { Draft } from '../changes/draft.ts';
import { flagOf, startName } from '../kinds/inputs.ts';
import type { Field } from '../kinds/kind.ts';
import { fieldOf } from '../kinds/kind.ts';
import { findState } from '../kinds/states.ts';
import { holdsMany, missing, parseProse, parseValue, readValue } from '../kinds/values.ts';
import { parseStateInUse } from '../storage/file/status-wording.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { BodyEdit, FieldChanges } from '../storage/storage.ts';
import { inTurn } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { fill } from '../templates/compile.ts';
import { today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { didYouMean } from '../util/suggest.ts';
import { isBlank, own, toList } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { type Answers, acceptValue, lackingItems } from './answers.ts';
import { become } from './become.ts';
import { setSection } from './edit-body.ts';
import { type BoxName, type TouchedBox, tickBox } from './tick-box.ts';
import type { Update } from './update.ts';
import { updateRecord } from './update-record.ts';

export interface Edit {
  /** New values by field name. `state` moves the record, and `title` renames it. */
  fields?: Answers | undefined;
  unset?: readonly string[] | undefined;
  /** Checkboxes: counted from 1 at the top of the body, or named by a task's own id or by their words. */
  tick?: readonly BoxName[] | undefined;
  untick?: readonly BoxName[] | undefined;
  /** Added with today's date. */
  note?: string | undefined;
  /** The heading of the section that `body` replaces. Without `body`, the section in which boxes are looked for. */
  section?: string | undefined;
  body?: string | undefined;
}

type OnBox = (box: TouchedBox) => void;

/** Gives the record as it then is, which after a `become` effect is one of another kind. */
export function editRecord(draft: Draft, record: StoredRecord, edit: Edit, onBox?: OnBox): StoredRecord {
  const { state, ...fields } = edit.fields ?? {};
  const target = typeof state === 'string' ? findState(record.kind, state) : undefined;
  const successor = target && become(draft, record, target, { ...fields, body: edit.note });
  return successor ?? updateRecord(draft, record, toUpdate(draft, record, edit, onBox));
}

export function toUpdate(draft: Draft, record: StoredRecord, edit: Edit, onBox: OnBox = () => {}): Update {
  const { kind } = record;
  const fields: FieldChanges = {};
  const update: Update = { fields };
  const given = [
    ...Object.entries(edit.fields ?? {}),
    ...(edit.unset ?? []).map((name) => [name, undefined] as const),
  ];
  for (const [name, value] of given) {
    if (kind.states.length && ['state', startName(kind), kind.stateField?.name].includes(name)) {
      if (isBlank(value)) throw missing(name);
      update.state = parseStateInUse(draft, kind, String(value));
      continue;
    }
    const field = editableField(record, name, value);
    const items =
      holdsMany(field) && typeof value === 'string'
        ? readValue({ ...field, choices: undefined }, value)
        : value;
    fields[field.name] = acceptValue(draft, field, items);
  }
  for (const field of kind.fields.filter(({ name, includes }) => includes && name in fields)) {
    const items = toList(fields[field.name]);
    const lacking = lackingItems(field, {
      state: record.state,
      fields: { ...record.fields, [field.name]: items },
    });
    if (lacking.length) fields[field.name] = [...lacking.flatMap(([first]) => first ?? []), ...items];
  }
  const typed =
    edit.note === undefined
      ? undefined
      : parseProse('note', edit.note, storageOf(kind).body.isEscaped).trim();
  if (typed === '') throw missing('note');
  const note = noteInField(record, update, typed);
  return {
    ...update,
    note,
    editBody: inTurn(sectionEdits(draft, record, edit)),
    editBoxes: inTurn(boxEdits(edit, onBox)),
    prose: { body: edit.body },
  };
}

/** A state may need a note, and may keep it in a field. Gives the note if it is still to be added. */
function noteInField(
  record: StoredRecord,
  { state, fields = {} }: Update,
  note: string | undefined,
): string | undefined {
  const rule = state?.name === record.state ? undefined : state?.note;
  if (rule?.required && !note && !fields[rule.field ?? '']) {
    throw new DocketryError(
      'missing-value',
      `Missing required parameter: note. A move to ${state?.name} needs its reason`,
    );
  }
  const field = fieldOf(record.kind, rule?.field ?? '');
  if (!field || !note || (note.includes('\n') && !field.multiline)) return note;
  fields[field.name] = parseValue(
    field,
    fill(record.kind, rule?.format ?? '{{note}}', { note, today: today() }),
  );
  return undefined;
}

/** A field of the kind, or a key that the record already has, taken to be of the type that it holds. */
function editableField(record: StoredRecord, name: string, given: unknown): Field {
  const { kind } = record;
  const declared =
    kind.fields.find((field) => field.name === name) ??
    kind.fields.find((field) => flagOf(field) === name.toLowerCase() || field.aliases?.includes(name));
  const isStored = (field: Field): boolean =>
    !field.homes.every((home) => home === 'none') ||
    kind.places.some(({ pattern, when }) => pattern.has(field.name) || own(when ?? {}, field.name));
  const isCounted = kind.effects.some(
    ({ each, count }) => !each && count && !count.file && count.field === declared?.name,
  );
  if (declared && isStored(declared) && !isCounted) return declared;
  const value = own(record.fields, name);
  // Only a document of its own has front matter, which may hold any key.
  const { hasOwnPath } = storageOf(kind);
  if (declared || (name === 'progress' && (!hasOwnPath || kind.states.some((state) => state.boxes)))) {
    throw new DocketryError('not-allowed', `The ${name} is worked out from the file, so it cannot be set`);
  }
  if (value === undefined || !hasOwnPath) {
    const names = [...new Set([...kind.fields.map((field) => field.name), ...Object.keys(record.fields)])];
    throw new DocketryError(
      'invalid-value',
      `Unknown field ${quoted(name)}.${didYouMean(name, names)} Fields: ${names.join(', ')}`,
    );
  }
  const type = Array.isArray(value)
    ? 'list'
    : // As a number, 1.10 would lose a digit.
      typeof value === 'number' && !/\.\d*0$/.test(String(given))
      ? 'number'
      : typeof value === 'boolean'
        ? 'boolean'
        : /^\d{4}-\d\d-\d\d$/.test(String(value))
          ? 'date'
          : 'text';
  return { name, type, label: name, homes: ['front-matter'] };
}

function sectionEdits(draft: Draft, record: StoredRecord, { section, body, tick, untick }: Edit): BodyEdit[] {
  if (body === undefined && (section === undefined || tick?.length || untick?.length)) return [];
  if (body === undefined) throw missing('body');
  const { isEscaped, needsSection } = storageOf(record.kind).body;
  const content = parseProse('body', body, isEscaped);
  if (section === undefined && needsSection) throw missing('section');
  return [section === undefined ? () => `${content}\n` : setSection(draft, record, section, content)];
}

function boxEdits({ tick = [], untick = [], section, body }: Edit, onBox: OnBox): BodyEdit[] {
  const scope = body === undefined ? section : undefined;
  const setting =
    (ticked: boolean) =>
    (name: BoxName): BodyEdit =>
      tickBox(name, ticked, scope, onBox);
  return [...tick.map(setting(true)), ...untick.map(setting(false))];
}
