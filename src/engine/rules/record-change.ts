// What rules and effects are asked about: one change to one record.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { fieldOf } from '../../kinds/kind.ts';
import { PathPattern } from '../../kinds/places/path-pattern.ts';
import { choosePlace } from '../../storage/paths.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { refOf } from '../../storage/record.ts';
import type { BodyEdit, FieldChanges, NewRecordValues, Update } from '../../storage/storage.ts';
import { withChanges } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { identityOf, templateValues } from '../../storage/template-values.ts';
import type { Fields } from '../../util/value.ts';
import { isBlank, toList, toText } from '../../util/value.ts';
import { fieldsOnEntering } from '../transitions.ts';

export interface RecordChange {
  /** `link` is a new link that no field of the record holds. `check` is no change at all. */
  event: 'create' | 'update' | 'remove' | 'link' | 'check';
  /** `this`: the record as the change leaves it. */
  record: StoredRecord;
  /** `was`: the record before. A new record has none. */
  before?: StoredRecord | undefined;
  /** What `changing` can name: fields, link types, `state`, `body`, `boxes`, `note` and `source`. */
  changed: readonly string[];
  /** Set for a move that a tick has brought about. Only what waits for a move hears of it, as the rest heard of the tick. */
  isByBoxes?: boolean | undefined;
  /** The other end of a `link` event. */
  linked?: StoredRecord;
  note?: string | undefined;
}

/** The change that an update would make. Nothing is written, so of the text only the boxes are new. */
export function previewUpdate(before: StoredRecord, update: Update): RecordChange {
  const { kind } = before;
  const entering = update.state?.name === before.state ? undefined : update.state;
  const fields = withChanges(before.fields, {
    ...fieldsOnEntering(entering, before.fields),
    ...update.fields,
  });
  const record = {
    ...before,
    fields,
    title: toText(update.fields?.title ?? before.title),
    state: entering?.name ?? before.state,
    ...(update.editBoxes && withBoxesEdited(before, update.editBoxes)),
  };
  const parts = { state: entering, body: update.editBody, boxes: update.editBoxes, note: update.note };
  return {
    event: 'update',
    record,
    before,
    changed: namesOf(kind, update.fields ?? {}, parts),
    note: update.note,
  };
}

function withBoxesEdited(record: StoredRecord, edit: BodyEdit): Partial<StoredRecord> {
  const { kind, text, boxText } = record;
  if (boxText !== undefined) return { boxText: edit(boxText, () => {}) };
  const start = storageOf(kind).contentStart(record);
  return { text: text.slice(0, start) + edit(text.slice(start), () => {}) };
}

/** `record` is the one that was written. Before that, a stand-in with no path or id serves. */
export function creationOf(
  kind: Kind,
  values: NewRecordValues,
  record = standIn(kind, values),
): RecordChange {
  const given = Object.fromEntries(Object.entries(values.fields).filter(([, value]) => !isBlank(value)));
  return {
    event: 'create',
    // An answer that the file keeps as prose is not read back as a field.
    record: { ...record, fields: { ...given, ...record.fields } },
    changed: namesOf(kind, given, { state: values.state, body: values.body }),
  };
}

function standIn(kind: Kind, { fields, state, body }: NewRecordValues): StoredRecord {
  const place = kind.isGenerator
    ? { pattern: new PathPattern('', () => ''), isDated: false }
    : choosePlace(kind, { fields, state }, undefined, true);
  const file = { path: '', place, values: {} };
  return { kind, id: '', title: toText(fields.title), path: '', state, fields, file, text: `\n${body}` };
}

function namesOf(kind: Kind, fields: FieldChanges, parts: Record<string, unknown>): string[] {
  return [
    ...Object.keys(fields).flatMap((name) => [name, ...toList(fieldOf(kind, name)?.link)]),
    ...Object.keys(parts).filter((name) => parts[name]),
  ];
}

/** For the templates in a rule or an effect. `other` is the record that its query found. */
export function valuesOf(draft: Draft, { record, before, note }: RecordChange, other?: StoredRecord): Fields {
  const of = (one: StoredRecord): Fields => ({
    ref: refOf(one),
    ...templateValues(draft.workspace, one.kind, identityOf(one)),
  });
  return { ...of(record), was: before ? of(before) : {}, other: other ? of(other) : {}, note: note ?? '' };
}
