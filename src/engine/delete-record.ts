import type { Draft } from '../changes/draft.ts';
import { noteSuccessor } from '../links/follow.ts';
import { updateIndex } from '../links/index-file.ts';
import { relink } from '../links/relink.ts';
import type { Referrer } from '../query/ref-fields.ts';
import { fieldsReferringTo, pointsAt, recordsReferringTo } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import type { StoredRecord } from '../storage/record.ts';
import { fullId, refOf } from '../storage/record.ts';
import { refresh } from '../storage/refresh.ts';
import { storageOf } from '../storage/storage-of.ts';
import { DocketryError } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import { counted } from '../util/words.ts';
import { assertNoOpenReferrers } from './transitions.ts';
import { followReferences, updateRecord } from './update-record.ts';

/** Links to the record go with it, or pass to its successor. */
export function deleteRecord(draft: Draft, stale: StoredRecord, successor?: StoredRecord): void {
  let record = refresh(draft, stale);
  const { kind } = record;
  if (kind.removable === false) {
    const closed = kind.states.flatMap((state) => (state.closed ? state.name : []));
    const instead = closed.length ? ` Move it to ${closed.join(' or ')} instead.` : '';
    throw new DocketryError(
      'not-allowed',
      `${refOf(record)} cannot be removed: records of the kind '${kind.name}' are never deleted.${instead}`,
    );
  }
  // What refers to an id that two records have goes on meaning the other.
  const hasTwin =
    kind.number &&
    collectionOf(draft, kind)
      .records()
      .filter((other) => pointsAt(fullId(other), record)).length > 1;
  for (const referrer of hasTwin ? [] : fieldsReferringTo(draft, kind)) {
    if (referrer.field.many) dropFromLists(draft, record, referrer);
    else {
      assertNoOpenReferrers(draft, record, referrer, 'be removed');
      const { length } = recordsReferringTo(draft, record, referrer);
      if (length)
        draft.notices.push(
          `${refOf(record)} is still named in ${counted(length, `closed ${referrer.kind.name}`)}`,
        );
    }
  }
  record = refresh(draft, record);
  followReferences(draft, record, undefined, {});
  const gone = storageOf(kind).remove(draft, record);
  updateIndex(draft, record, undefined);
  noteSuccessor(draft, record, successor);
  for (const path of gone) relink(draft, path, successor?.path, { isMove: false });
}

function dropFromLists(draft: Draft, record: StoredRecord, referrer: Referrer): void {
  const { name } = referrer.field;
  for (const other of recordsReferringTo(draft, record, referrer).toReversed()) {
    const kept = toList(other.fields[name]).filter((id) => !pointsAt(id, record));
    updateRecord(draft, other, { fields: { [name]: kept.length ? kept : undefined }, isInternal: true });
  }
}
