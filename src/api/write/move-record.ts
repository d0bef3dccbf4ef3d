import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { type Edit, editRecord } from '../../engine/edit-record.ts';
import {
  finalizeRecords,
  named,
  type RecordResult,
  type RecordsResult,
} from '../../engine/finalize-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { missing } from '../../kinds/fields/values.ts';
import { findChoice } from '../../kinds/kind.ts';
import { findState, movesOf } from '../../kinds/states.ts';
import { steppedField } from '../../kinds/triggers.ts';
import { findRecord } from '../../query/find-record.ts';
import { parseStateInUse } from '../../storage/file/status-wording.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { refresh } from '../../storage/refresh.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface MoveOptions
  extends WriteOptions,
    Pick<Edit, 'fields' | 'add' | 'remove' | 'note' | 'expected'> {}

/** Moves a record to another state, with the dates, guards and file moves that its kind declares. */
export async function moveRecord(
  workspace: Workspace,
  ref: string,
  stateName: string,
  options: MoveOptions = {},
): Promise<RecordResult> {
  const { records, ...result } = await moveRecords(workspace, [ref], stateName, options);
  const [record] = records;
  if (!record) throw missing('ref');
  return { ...result, record };
}

/** Moves all of the records, in the order given, or none. One that is there already is passed over, unless all are. */
export function moveRecords(
  workspace: Workspace,
  refs: readonly string[],
  stateName: string,
  options: MoveOptions = {},
): Promise<RecordsResult> {
  return commit(workspace, options, (draft) => {
    const records = [...new Set(refs.map((ref) => findRecord(draft, ref)))];
    if (!records.length) throw missing('ref');
    const moves = records.map((record) => moveOne(draft, record, stateName, options));
    const idle = moves.flatMap(({ record, target, isIdle }) =>
      isIdle ? `${refOf(record)} is already ${target}` : [],
    );
    if (idle.length === moves.length) throw new DocketryError('not-allowed', idle.join('\n'));
    for (const line of idle) draft.tell(line);
    const settled = finalizeRecords(
      draft,
      moves.map(({ record }) => record),
    );
    return {
      result: { records: settled.map(toRecord) },
      summary: `move ${named(records)} to ${moves[0]?.target}`,
    };
  });
}

function moveOne(
  draft: Draft,
  stale: StoredRecord,
  stateName: string,
  { fields, add, remove, note, expected }: MoveOptions,
): { record: StoredRecord; target: string; isIdle: boolean } {
  const old = refresh(draft, stale);
  const { kind } = old;
  // Where a kind has steps, a step can be named as a state can.
  const steps = findState(kind, stateName) ? undefined : steppedField(kind);
  const step = steps && findChoice(steps, stateName);
  const target = step?.name ?? parseStateInUse(draft, kind, stateName, old).name;
  const writes = draft.touched.length;
  const record = editRecord(draft, old, {
    fields: { ...fields, [step ? steps.name : 'state']: target },
    add,
    remove,
    note,
    expected,
  });
  const isSame = record.text === old.text && record.path === old.path && record.state === old.state;
  return { record, target, isIdle: draft.touched.length === writes || isSame };
}

/** The states to offer for a record. */
export function movesFrom(workspace: Workspace, record: DocketRecord): string[] {
  return movesOf(loadKind(workspace, record.kind), record);
}
