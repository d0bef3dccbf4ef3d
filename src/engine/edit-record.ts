// From what a user asked to change in a record to an update with checked values.

import type { Draft } from '../changes/draft.ts';
import { lackingItems } from '../kinds/conditions.ts';
import { startName } from '../kinds/fields/inputs.ts';
import { missing, parseProse } from '../kinds/fields/values.ts';
import { findState } from '../kinds/states.ts';
import { parseStateInUse } from '../storage/conventions.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { BodyEdit, FieldChanges, Update } from '../storage/storage.ts';
import { inTurn, withChanges } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { DocketryError } from '../util/errors.ts';
import { isBlank, own, toList } from '../util/value.ts';
import { type Answers, acceptValue } from './answers.ts';
import { assertAsExpected, type Expected } from './edits/assert-as-expected.ts';
import { adjust, editableField, itemsOf } from './edits/field-edit.ts';
import { hasText, type TextEdit, type TouchedText, toTextUpdate } from './edits/text-edit.ts';
import { type BoxName, type TouchedBox, tickBox } from './edits/tick-box.ts';
import type { Operation } from './operation.ts';
import { become } from './sources/become.ts';
import { updateRecord } from './update-record.ts';

export interface Edit extends TextEdit {
  /** New values by field name. `state` moves the record, and `title` renames it. */
  fields?: Answers | undefined;
  /** As `field+=value`: items for a list, a paragraph for a text, or a step for a number or a date. */
  add?: Answers | undefined;
  /** As `field-=value`. */
  remove?: Answers | undefined;
  unset?: readonly string[] | undefined;
  /** Whether a name that neither the kind nor the record has may become a new key in the front matter. */
  newKeys?: boolean | undefined;
  /** Checkboxes: counted from 1 at the top of the body, or named by a task's own id or by their words. */
  tick?: readonly BoxName[] | undefined;
  untick?: readonly BoxName[] | undefined;
  /** Added with today's date. */
  note?: string | undefined;
  /** What the caller last saw. If the record has changed in any of it, the edit is refused as a `conflict`. */
  expected?: Expected | undefined;
}

/** Told what an edit touched. Rules try an edit out before it is made, so the same may be told twice. */
export interface Listeners {
  onBox?: (box: TouchedBox) => void;
  onText?: (text: TouchedText) => void;
}

/** Gives the record as it then is, which after a `become` effect is one of another kind. */
export function editRecord(
  operation: Operation,
  record: StoredRecord,
  edit: Edit,
  listeners?: Listeners,
): StoredRecord {
  if (edit.expected) assertAsExpected(record, edit.expected, edit.section);
  const { state, ...fields } = edit.fields ?? {};
  const target = typeof state === 'string' ? findState(record.kind, state) : undefined;
  const successor = target && become(operation, record, target, { ...fields, body: edit.note });
  return successor ?? updateRecord(operation, record, toUpdate(operation.draft, record, edit, listeners));
}

export function toUpdate(draft: Draft, record: StoredRecord, edit: Edit, listeners: Listeners = {}): Update {
  const { kind } = record;
  if (edit.section !== undefined && !hasText(edit) && !edit.tick?.length && !edit.untick?.length)
    throw missing('body');
  const text = hasText(edit) ? toTextUpdate(draft, record, edit, listeners.onText ?? (() => {})) : {};
  const fields: FieldChanges = { ...text.fields };
  const update: Update = { fields };
  const given = [
    ...Object.entries(edit.fields ?? {}),
    ...(edit.unset ?? []).map((name) => [name, undefined] as const),
  ];
  for (const [name, value] of given) {
    if (kind.states.length && ['state', startName(kind), kind.stateField?.name].includes(name)) {
      if (isBlank(value)) throw missing(name);
      update.state = parseStateInUse(draft, kind, String(value), {
        state: record.state,
        fields: withChanges(record.fields, fields),
      });
      continue;
    }
    const field = editableField(record, name, value, edit.newKeys);
    if (field.name in (text.fields ?? {}))
      throw new DocketryError('usage', `The ${field.name} is given twice: as a field, and as text`);
    fields[field.name] = acceptValue(draft, field, itemsOf(field, value));
  }
  for (const [sign, steps] of [
    [-1, edit.remove],
    [1, edit.add],
  ] as const)
    for (const [name, value] of Object.entries(steps ?? {})) {
      const field = editableField(record, name, sign > 0 ? toList(value) : undefined, edit.newKeys);
      const old = field.name in fields ? fields[field.name] : own(record.fields, field.name);
      fields[field.name] = adjust(draft, record, { field, old, given: value, sign });
    }
  for (const field of kind.fields.filter(({ name, includes }) => includes && name in fields)) {
    const items = toList(fields[field.name]);
    const lacking = lackingItems(kind, field, {
      state: record.state,
      fields: { ...record.fields, [field.name]: items },
    });
    if (lacking.length) fields[field.name] = [...lacking.flatMap(([first]) => first ?? []), ...items];
  }
  const note =
    edit.note === undefined
      ? undefined
      : parseProse('note', edit.note, storageOf(kind).body.isEscaped).trim();
  if (note === '') throw missing('note');
  return {
    ...update,
    note,
    editBody: text.editBody,
    editBoxes: inTurn([text.editBoxes, ...boxEdits(edit, listeners.onBox)]),
    prose: text.prose ?? {},
  };
}

function boxEdits(edit: Edit, onBox: Listeners['onBox'] = () => {}): BodyEdit[] {
  const { tick = [], untick = [] } = edit;
  const scope = hasText(edit) ? undefined : edit.section;
  const setting =
    (ticked: boolean) =>
    (name: BoxName): BodyEdit =>
      tickBox(name, ticked, scope, onBox);
  return [...tick.map(setting(true)), ...untick.map(setting(false))];
}
