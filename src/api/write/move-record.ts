import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { type Edit, editRecord } from '../../engine/edit-record.ts';
import {
  finalizeRecords,
  named,
  type RecordResult,
  type RecordsResult,
} from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { missing } from '../../kinds/fields/values.ts';
import { findChoice } from '../../kinds/kind.ts';
import { findState, movesOf } from '../../kinds/states.ts';
import { findRecord } from '../../query/find-record.ts';
import { latest } from '../../storage/collection.ts';
import { parseStateInUse } from '../../storage/conventions.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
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
    const operation = new Operation(draft);
    const records = [...new Set(refs.map((ref) => findRecord(draft, ref)))];
    if (!records.length) throw missing('ref');
    const moves = records.map((record) => moveOne(operation, record, stateName, options));
    const idle = moves.flatMap(({ record, target, isIdle }) =>
      isIdle ? `${refOf(record)} is already ${target}` : [],
    );
    if (idle.length === moves.length) throw new DocketryError('not-allowed', idle.join('\n'));
    for (const line of idle) draft.tell(line);
    const settled = finalizeRecords(
      operation,
      moves.map(({ record }) => record),
    );
    return {
      result: { records: settled.map(toRecord) },
      summary: `move ${named(records)} to ${moves[0]?.target}`,
    };
  });
}

function moveOne(
  operation: Operation,
  stale: StoredRecord,
  stateName: string,
  { fields, add, remove, note, expected }: MoveOptions,
): { record: StoredRecord; target: string; isIdle: boolean } {
  const { draft } = operation;
  const old = latest(draft, stale);
  const { kind } = old;
  // Where a kind has steps, a step can be named as a state can.
  const steps = findState(kind, stateName) ? undefined : kind.stepField;
  const step = steps && findChoice(steps, stateName);
  const target = step?.name ?? stateNamed(draft, old, stateName);
  const writes = draft.touched.length;
  const record = editRecord(operation, old, {
    fields: { ...fields, [step ? steps.name : 'state']: target },
    add,
    remove,
    note,
    expected,
  });
  const isSame = record.text === old.text && record.path === old.path && record.state === old.state;
  return { record, target, isIdle: draft.touched.length === writes || isSame };
}

/** A word that is no state may be a value of a field, so the refusal says how to set that. */
function stateNamed(draft: Draft, record: StoredRecord, word: string): string {
  const state = attempt(() => parseStateInUse(draft, record.kind, word, record));
  if (!(state instanceof DocketryError)) return state.name;
  const field = record.kind.fields.find((one) => findChoice(one, word));
  if (!field) throw state;
  throw new DocketryError(
    state.code,
    `${state.message}. ${quoted(word)} is a value of ${field.name}: use set, or give that field 'steps: true' in kind.yaml. For a copy of a built-in kind, try: docketry update`,
  );
}

/** The states to offer for a record. */
export function movesFrom(workspace: Workspace, record: DocketRecord): string[] {
  return movesOf(loadKind(workspace, record.kind), record);
}
