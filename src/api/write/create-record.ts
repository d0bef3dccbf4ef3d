import { commit, type WriteOptions } from '../../changes/commit.ts';
import { addRecord } from '../../engine/add-record.ts';
import { type Answers, acceptAutomatic } from '../../engine/answers.ts';
import { messageFor } from '../../engine/files/run-generator.ts';
import { finalizeRecord, named, type RecordResult } from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { identityOf } from '../../storage/template-values.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface CreateOptions extends WriteOptions {
  /** Values for the fields that are otherwise filled in, such as the date `created`. */
  automatic?: Answers | undefined;
}

/** Creates one record of a kind from the answers to its questions. */
export function createRecord(
  workspace: Workspace,
  kind: string,
  answers: Answers,
  options: CreateOptions = {},
): Promise<RecordResult & { message?: string }> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    const loaded = loadKind(workspace, kind);
    const record = addRecord(operation, loaded, answers, {
      known: acceptAutomatic(draft, loaded, options.automatic),
    });
    const result = {
      ...finalizeRecord(operation, record),
      ...messageFor(draft, record.kind, identityOf(record)),
    };
    return { result, summary: `new ${named([record])}`, creates: kind };
  });
}
