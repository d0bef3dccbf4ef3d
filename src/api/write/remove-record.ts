import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { named, type RecordResult } from '../../engine/finalize-records.ts';
import { assertNoOpenReferrers } from '../../engine/transitions.ts';
import { followReferences, updateRecord } from '../../engine/update-record.ts';
import { followLinks, noteSuccessor } from '../../links/follow.ts';
import { updateIndex } from '../../links/index-file.ts';
import { relink } from '../../links/relink.ts';
import { findRecord, refresh } from '../../query/find-record.ts';
import { fieldsReferringTo, pointsAt, type Referrer, recordsReferringTo } from '../../query/ref-fields.ts';
import { collectionOf } from '../../storage/collection.ts';
import { assertKeepsNested, removeEntry } from '../../storage/entry/write-entry.ts';
import { fullId, refOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import { counted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Deletes a record's file, or its lines in a shared one. */
export function removeRecord(
  workspace: Workspace,
  ref: string,
  options: WriteOptions = {},
): Promise<RecordResult> {
  return commit(workspace, options, (draft) => {
    const record = findRecord(draft, ref);
    dropRecord(draft, record);
    followLinks(draft);
    return { result: { record: toRecord(record) }, summary: `remove ${named([record])}` };
  });
}

/** Links to the record go with it, or pass to its successor. */
export function dropRecord(draft: Draft, stale: StoredRecord, successor?: StoredRecord): void {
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
  assertKeepsNested(draft, record, '');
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
  if (record.entry) removeEntry(draft, record);
  else draft.remove(record.path);
  updateIndex(draft, record, undefined);
  noteSuccessor(draft, record, successor);
  if (!record.entry) relink(draft, record.path, successor?.path, { isMove: false });
}

function dropFromLists(draft: Draft, record: StoredRecord, referrer: Referrer): void {
  const { name } = referrer.field;
  for (const other of recordsReferringTo(draft, record, referrer).toReversed()) {
    const kept = toList(other.fields[name]).filter((id) => !pointsAt(id, record));
    updateRecord(draft, other, { fields: { [name]: kept.length ? kept : undefined }, isUpkeep: true });
  }
}
