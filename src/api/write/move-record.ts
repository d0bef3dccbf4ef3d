import { commit, type WriteOptions } from '../../changes/commit.ts';
import { type Edit, editRecord } from '../../engine/edit-record.ts';
import { finalizeRecord, named, type RecordResult } from '../../engine/finalize-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { findChoice, stateOf, statesFor } from '../../kinds/kind.ts';
import { findState } from '../../kinds/states.ts';
import { steppedField } from '../../kinds/triggers.ts';
import { findRecord } from '../../query/find-record.ts';
import { parseStateInUse } from '../../storage/file/status-wording.ts';
import { type DocketRecord, refOf } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface MoveOptions extends WriteOptions, Pick<Edit, 'fields' | 'note'> {}

/** Moves a record to another state, with the dates, guards and file moves that its kind declares. */
export function moveRecord(
  workspace: Workspace,
  ref: string,
  stateName: string,
  options: MoveOptions = {},
): Promise<RecordResult> {
  return commit(workspace, options, (draft) => {
    const record = findRecord(draft, ref);
    const { kind } = record;
    // Where a kind has steps, a step can be named as a state can.
    const steps = findState(kind, stateName) ? undefined : steppedField(kind);
    const step = steps && findChoice(steps, stateName);
    const target = step?.name ?? parseStateInUse(draft, kind, stateName).name;
    const fields = { ...options.fields, [step ? steps.name : 'state']: target };
    const moved = editRecord(draft, record, { fields, note: options.note });
    if (
      !draft.touched.length ||
      (moved.text === record.text && moved.path === record.path && moved.state === record.state)
    ) {
      throw new DocketryError('not-allowed', `${refOf(record)} is already ${target}`);
    }
    return { result: finalizeRecord(draft, moved), summary: `move ${named([record])} to ${target}` };
  });
}

/** The states to offer for a record. */
export function movesFrom(workspace: Workspace, { kind: name, state, fields }: DocketRecord): string[] {
  const kind = loadKind(workspace, name);
  const others = statesFor(kind, fields).filter((other) => other.name !== state && !other.boxes);
  return stateOf(kind, state)?.to ?? others.map((other) => other.name);
}
