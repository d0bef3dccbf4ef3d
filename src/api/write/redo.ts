import { isSameActor, resolveActor } from '../../changes/actor.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { readHistory } from '../../changes/history.ts';
import { isUndo, withoutVerb } from '../../changes/reverse-step.ts';
import { planReversal } from '../../merge/undo/plan-reversal.ts';
import { assertNotRetaken } from '../../query/claims/assert-not-retaken.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface RedoOptions extends WriteOptions {
  /** Only what the actor undid. */
  mine?: boolean | undefined;
}

/** Brings back the write that was undone last. Later work stays, unless it is in the way. */
export function redo(
  workspace: Workspace,
  options: RedoOptions = {},
): Promise<WriteResult & { redone: string }> {
  return commit(workspace, options, () => {
    const me = options.mine ? resolveActor(workspace, options) : undefined;
    for (const past of readHistory(workspace)) {
      if (!isUndo(past) || past.isUndone || (me && !isSameActor(past.actor, me))) continue;
      const redone = withoutVerb(past.summary);
      if (redone.startsWith('claim ')) assertNotRetaken(workspace, redone);
      return { result: { redone }, summary: `redo ${redone}`, undo: planReversal(workspace, past) };
    }
    throw new DocketryError('not-found', `Nothing ${me ? `by ${me} ` : ''}to redo in ${workspace.root}`);
  });
}
