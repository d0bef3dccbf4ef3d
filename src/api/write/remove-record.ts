import { commit, type WriteOptions } from '../../changes/commit.ts';
import { deleteRecord } from '../../engine/delete-record.ts';
import { finalizeRecords, named, type RecordResult } from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { findRecord } from '../../query/find-record.ts';
import { toRecord } from '../../storage/record.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Deletes a record's file, or its lines in a shared one. */
export function removeRecord(
  workspace: Workspace,
  ref: string,
  options: WriteOptions = {},
): Promise<RecordResult> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    const record = findRecord(draft, ref);
    deleteRecord(operation, record);
    finalizeRecords(operation, []);
    return { result: { record: toRecord(record) }, summary: `remove ${named([record])}` };
  });
}
