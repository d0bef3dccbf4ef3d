import { commit, type WriteOptions } from '../changes/commit.ts';
import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../errors.ts';
import { updateIndex } from '../records/index-file.ts';
import { refOf, type StoredRecord, toRecord } from '../records/record.ts';
import { fieldsReferringTo } from '../records/references.ts';
import { findRecord, refresh } from '../records/refs.ts';
import { replaceEntry } from '../records/write-entry.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { assertNoOpenReferrers } from './lifecycle.ts';
import { named, type RecordResult } from './result.ts';
import { followReferences } from './update.ts';

/** Deletes a record's file, or its lines in a shared one. */
export function removeRecord(
  workspace: Workspace,
  ref: string,
  options: WriteOptions = {},
): Promise<RecordResult> {
  return commit(workspace, options, (draft) => {
    const record = findRecord(draft, ref);
    dropRecord(draft, record);
    return { result: { record: toRecord(record) }, summary: `remove ${named([record])}` };
  });
}

export function dropRecord(draft: Draft, stale: StoredRecord): void {
  const record = refresh(draft, stale);
  const { kind } = record;
  if (kind.removable === false) {
    const closed = kind.states.flatMap((state) => (state.closed ? state.name : []));
    const instead = closed.length ? ` Move it to ${closed.join(' or ')} instead.` : '';
    throw new DocketryError(
      'not-allowed',
      `${refOf(record)} cannot be removed: records of the kind '${kind.name}' are never deleted.${instead}`,
    );
  }
  for (const referrer of fieldsReferringTo(draft, kind))
    assertNoOpenReferrers(draft, record, referrer, 'be removed');
  followReferences(draft, record, undefined, {});
  if (record.entry) replaceEntry(draft, record, '');
  else draft.remove(record.path);
  updateIndex(draft, kind, record, undefined);
}
