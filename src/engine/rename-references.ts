import type { Draft } from '../changes/draft.ts';
import { fieldOf } from '../kinds/kind.ts';
import { noteUnclearMentions } from '../links/unclear-mentions.ts';
import { fieldsReferringTo, pointsAt, recordsReferringTo, referenceTo } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import type { StoredRecord } from '../storage/record.ts';
import { fullId } from '../storage/record.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { toList } from '../util/value.ts';
import { renumberMentions } from './renumber.ts';

/** After a record's id has changed: makes the ref fields that named it name the new one. */
export function renameReferences(
  draft: Draft,
  before: StoredRecord,
  after: StoredRecord,
  write: (record: StoredRecord, fields: FieldChanges) => void,
): void {
  // `followLinks` sees to an entry with no id, along with its twins.
  if (before.fingerprint) return;
  // With a twin left behind, nobody can tell which of the two a reference meant.
  if (
    collectionOf(draft, before.kind)
      .records()
      .some((other) => pointsAt(fullId(other), before))
  ) {
    if (before.kind.number) noteUnclearMentions(draft, before, after);
    return;
  }
  for (const referrer of fieldsReferringTo(draft, before.kind)) {
    const { name } = referrer.field;
    for (const other of recordsReferringTo(draft, before, referrer).toReversed()) {
      const old = other.fields[name];
      const values = toList(old).map((value) => (pointsAt(value, before) ? referenceTo(after) : value));
      const isList = Array.isArray(old) || fieldOf(other.kind, name)?.many;
      write(other, { [name]: isList ? values : values[0] });
    }
  }
  if (before.kind.number) renumberMentions(draft, before, after);
}
