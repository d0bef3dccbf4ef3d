import { isSameActor, resolveActor } from '../../changes/actor.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { readHistory } from '../../changes/history.ts';
import { isUndo, type Reversible, withoutVerb, writesInForce } from '../../changes/reverse-step.ts';
import { planReversal } from '../../merge/undo/plan-reversal.ts';
import { assertNotRetaken } from '../../query/claims/take-over.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface UndoOptions extends WriteOptions {
  /** Take back the actor's own last write, whatever others have done since. */
  mine?: boolean | undefined;
  /** Take back this step of history. */
  step?: number | undefined;
}

export interface UndoResult extends WriteResult {
  /** The summary of the write that was taken back. */
  undone: string;
  /** Its number in history, and who made it. */
  step: number;
  actor: string | null;
}

/** Takes back a write, by default the newest that is not yet undone. Later work stays, unless it is in the way. */
export function undo(workspace: Workspace, options: UndoOptions = {}): Promise<UndoResult> {
  return commit(workspace, options, () => {
    const target = chooseWrite(workspace, options);
    const { step, actor = null, summary } = target;
    if (summary.startsWith('drop the claim ')) assertNotRetaken(workspace, summary);
    return {
      result: { undone: summary, step, actor },
      summary: `undo ${summary}`,
      undo: planReversal(workspace, target),
    };
  });
}

function chooseWrite(workspace: Workspace, options: UndoOptions): Reversible {
  const { mine, step } = options;
  if (mine && step !== undefined) throw new DocketryError('usage', 'Give either mine or step, not both');
  const me = mine ? resolveActor(workspace, options) : undefined;
  for (const write of writesInForce(workspace)) {
    const isNumbered = step === undefined || step === write.step || step === write.redoneIn;
    if (isNumbered && (!mine || isSameActor(write.actor, me))) return write;
  }
  if (step !== undefined) throw whyNot(workspace, step);
  throw new DocketryError('not-found', `Nothing ${me ? `by ${me} ` : ''}to undo in ${workspace.root}`);
}

function whyNot(workspace: Workspace, step: number): DocketryError {
  for (const past of readHistory(workspace)) {
    if (past.step !== step) continue;
    const reason = isUndo(past) ? 'is itself an undo, which redo takes back' : 'has been undone already';
    return new DocketryError('not-allowed', `Step ${step} ${reason}`);
  }
  return new DocketryError('not-found', `There is no step ${step} in the history of ${workspace.root}`);
}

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
