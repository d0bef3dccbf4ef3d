import type { Draft } from '../changes/draft.ts';
import { namesIn } from '../kinds/conditions.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { bodyText } from '../query/ref-fields.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { FieldChanges, FinalUpdate, Update } from '../storage/storage.ts';
import { inTurn, withChanges } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import type { Identity } from '../storage/template-values.ts';
import { identityOf } from '../storage/template-values.ts';
import { timestamp, today } from '../util/dates.ts';
import { own, sameValue } from '../util/value.ts';
import { assertComplete } from './answers.ts';
import { addNote } from './edits/edit-body.ts';
import { assertStateFits, fieldsOnEntering } from './transitions.ts';

/** Works out all that storage must write for an update, and refuses a record that would be incomplete. */
export function finalizeUpdate(
  draft: Draft,
  record: StoredRecord,
  update: Update,
  isAmendment: boolean,
): FinalUpdate {
  const { kind } = record;
  const { state, note } = update;
  const entering = state?.name === record.state ? undefined : state;
  const asked: FieldChanges = { ...fieldsOnEntering(entering, record.fields), ...update.fields };
  const identity = identityOf(record);
  const wanted = {
    ...identity,
    state: state?.name ?? record.state,
    fields: withChanges(identity.fields, asked),
  };
  const renaming = { ...update, followsTitle: asked.title !== undefined && !isAmendment };
  const inPath = [
    ...Object.keys(asked),
    ...(entering ? ['state'] : []),
    ...storageOf(kind).rename(draft, record, wanted, renaming, asked),
  ];
  const isNew = (name: string): boolean =>
    !sameValue(own(record.fields, name), asked[name]) ||
    !!record.inferred?.includes(name) ||
    (asked[name] === undefined && name in record.fields);
  const fields = Object.fromEntries(Object.entries(asked).filter(([name]) => isNew(name)));
  const editBody = inTurn([
    update.editBody,
    note ? (text) => addNote(record, text, signed(note, draft.author.actor), wanted.fields) : undefined,
  ]);
  if (!isAmendment) {
    assertFits(kind, wanted, fields, entering !== undefined);
    const isChanged = entering || editBody || update.editBoxes || Object.keys(fields).length;
    for (const field of kind.fields)
      if (field.touch && isChanged) fields[field.name] ??= field.type === 'time' ? timestamp() : today();
  }
  return {
    ...update,
    wanted,
    fields,
    inPath,
    mayRelocate:
      state !== undefined || kind.places.some(({ when }) => namesIn(when).some((name) => name in fields)),
    state: entering || update.status || isAmendment ? state : undefined,
    editBody,
    display: (field, value, path) => bodyText(draft, kind, field, value, path),
  };
}

/** The name goes inside the note's own text, so that it fits every kind's format. */
const signed = (note: string, author: string | undefined): string => (author ? `(${author}) ${note}` : note);

/** Only what the update bears on is tested, so that an old flaw elsewhere does not block it. */
function assertFits(kind: Kind, wanted: Identity, changes: FieldChanges, isMoving: boolean): void {
  const isAffected = ({ name, required }: Field): boolean =>
    name in changes || (isMoving && typeof required === 'object' && namesIn(required).includes('state'));
  assertComplete(kind, wanted, kind.fields.filter(isAffected));
  if (isMoving || (kind.variantField && kind.variantField.name in changes)) assertStateFits(kind, wanted);
}
