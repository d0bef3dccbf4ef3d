import { commit, type WriteOptions } from '../changes/commit.ts';
import { DocketryError } from '../errors.ts';
import { parseState } from '../kinds/states.ts';
import { refOf } from '../records/record.ts';
import { findRecord } from '../records/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { named, type RecordResult, settleOne } from './result.ts';
import { type Edit, toUpdate } from './set.ts';
import { updateRecord } from './update.ts';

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
    const state = parseState(record.kind, stateName);
    const moved = updateRecord(draft, record, {
      ...toUpdate(draft, record, { fields: options.fields, note: options.note }),
      state,
    });
    if (!draft.touched.length || (moved.text === record.text && moved.path === record.path)) {
      throw new DocketryError('not-allowed', `${refOf(record)} is already ${state.name}`);
    }
    return { result: settleOne(draft, moved), summary: `move ${named([record])} to ${state.name}` };
  });
}
