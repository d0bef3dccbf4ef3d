import { commit, type WriteOptions } from '../../changes/commit.ts';
import { addRecord } from '../../engine/add-record.ts';
import type { Answers } from '../../engine/answers.ts';
import { messageFor } from '../../engine/files/run-generator.ts';
import { finalizeRecord, named, type RecordResult } from '../../engine/finalize-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { identityOf } from '../../storage/template-values.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Creates one record of a kind from the answers to its questions. */
export function createRecord(
  workspace: Workspace,
  kind: string,
  answers: Answers,
  options: WriteOptions = {},
): Promise<RecordResult & { message?: string }> {
  return commit(workspace, options, (draft) => {
    const record = addRecord(draft, loadKind(workspace, kind), answers);
    const result = {
      ...finalizeRecord(draft, record),
      ...messageFor(draft, record.kind, identityOf(record)),
    };
    return { result, summary: `new ${named([record])}`, creates: kind };
  });
}
