// Each change that the page can make is one call of api/.
import { listHistory } from '../../api/read/list-history.ts';
import { claimRecord } from '../../api/write/claim-record.ts';
import { createRecord } from '../../api/write/create-record.ts';
import { dropClaim } from '../../api/write/drop-claim.ts';
import { linkRecords, unlinkRecords } from '../../api/write/link-records.ts';
import { moveRecord } from '../../api/write/move-record.ts';
import { removeRecord } from '../../api/write/remove-record.ts';
import { redo, undo } from '../../api/write/undo.ts';
import { updateRecords } from '../../api/write/update-records.ts';
import type { WriteOptions, WriteResult } from '../../changes/commit.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { kindInRef } from '../../query/find-record.ts';
import type { DocketRecord } from '../../storage/record.ts';
import { capitalize } from '../../util/words.ts';
import { refFor } from '../../views/records.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { applicable, toAnswers } from '../pages/form.ts';
import type { Written } from '../protocol/replies.ts';
import type { Writes } from '../protocol/requests.ts';

type Result = WriteResult & { record?: DocketRecord | undefined };
type Writer<Input> = (workspace: Workspace, input: Input, options: WriteOptions) => Promise<Result>;

function fieldsFor(workspace: Workspace, ref: string, typed: Record<string, string> = {}) {
  const kind = kindInRef(ref);
  return toAnswers(kind ? loadKind(workspace, kind).fields : [], typed);
}

const WRITERS: { [Name in keyof Writes]: Writer<Writes[Name]> } = {
  create: (workspace, { kind, answers }, options) =>
    createRecord(workspace, kind, applicable(loadKind(workspace, kind), answers), options),
  move: (workspace, { ref, state, fields, ...more }, options) =>
    moveRecord(workspace, ref, state, { ...options, ...more, fields: fieldsFor(workspace, ref, fields) }),
  async edit(workspace, { ref, fields, ...edit }, options) {
    // The page counts boxes, whatever their labels say.
    const [tick, untick] = [edit.tick, edit.untick].map((positions) => positions?.map((at) => `@${at}`));
    const result = await updateRecords(
      workspace,
      ref,
      { ...edit, tick, untick, fields: fieldsFor(workspace, ref, fields) },
      options,
    );
    return { ...result, record: result.records[0] };
  },
  link: (workspace, { ref, type, to }, options) => linkRecords(workspace, ref, type, to, options),
  unlink: (workspace, { ref, type, to }, options) => unlinkRecords(workspace, ref, type, to, options),
  claim: (workspace, { ref }, options) => claimRecord(workspace, ref, options),
  drop: (workspace, { ref }, options) => dropClaim(workspace, ref, { ...options, takeOver: true }),
  remove: (workspace, { ref }, options) => removeRecord(workspace, ref, options),
  undo: (workspace, { step }, options) => undo(workspace, { ...options, step }),
  redo: (workspace, _input, options) => redo(workspace, { ...options, mine: true }),
};

export async function runWrite<Name extends keyof Writes>(
  workspace: Workspace,
  name: Name,
  input: Writes[Name],
  actor: string | undefined,
): Promise<Written> {
  const {
    record,
    changes,
    notices = [],
    news = [],
  } = await WRITERS[name](workspace, input, { via: 'web', actor });
  // Another process may have written since, so the newest step is not surely ours.
  const own = changes.length
    ? listHistory(workspace, { limit: 5 }).find(({ via }) => via === 'web')
    : undefined;
  return {
    ref: record && refFor(workspace, record),
    step: own?.step,
    summary: own ? capitalize(own.summary) : changes.length ? 'Saved' : 'No file had to change',
    notices,
    news,
  };
}
