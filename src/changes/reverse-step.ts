// Choosing the step of history that an undo or a redo takes back, and planning its reversal.
import { attempt, DocketryError } from '../util/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { isSameActor } from './actor.ts';
import { verify } from './apply.ts';
import { invert } from './change.ts';
import type { Plan } from './commit.ts';
import { type PastStep, readHistory } from './history.ts';

/** A write that can be reversed. For one that was redone, `step` is its first number, and the rest is the redo's. */
export type Reversible = Pick<PastStep, 'step' | 'actor' | 'summary' | 'changes' | 'newFolders' | 'undoes'>;

export const isUndo = ({ undoes, redoes }: PastStep): boolean => undoes !== undefined && redoes === undefined;

/** The summary of the write that an undo or a redo was about. */
export const withoutVerb = (summary: string): string => summary.replace(/^(un|re)do /, '');

/** The writes that still hold, newest first. A redone write counts from the time of its redo. */
export function* writesInForce(workspace: Workspace): Generator<Reversible & { redoneIn?: number }> {
  const passed = new Set<number | undefined>();
  for (const past of readHistory(workspace)) {
    if (past.isUndone) continue;
    const write = past.redoes ?? past.undoes ?? past.step;
    if (passed.has(write)) continue;
    passed.add(write);
    if (past.undoes === undefined) yield past;
    else if (!isUndo(past))
      yield {
        ...past,
        step: write,
        redoneIn: past.step,
        summary: withoutVerb(past.summary),
        undoes: undefined,
      };
  }
}

/** Refuses, naming the file, if a later write or an edit by hand is in the way. */
export function planReversal(workspace: Workspace, target: Reversible): NonNullable<Plan<object>['undo']> {
  const changes = invert(target.changes);
  const refusal = attempt(() => verify(workspace, changes));
  if (refusal instanceof DocketryError) throw withCause(workspace, target, refusal);
  return { step: target.step, redoes: target.undoes, changes, emptied: target.newFolders };
}

function withCause(workspace: Workspace, target: Reversible, refusal: DocketryError): DocketryError {
  if (refusal.code !== 'conflict') return refusal;
  const isNamed = (path: string | undefined): boolean => refusal.message.startsWith(`${path} has been `);
  for (const { step, redoneIn = step, actor, summary, changes } of writesInForce(workspace)) {
    if (step === target.step || redoneIn < target.step) break;
    if (!changes.some(({ path, from }) => isNamed(path) || isNamed(from))) continue;
    const by = actor && !isSameActor(actor, target.actor) ? `, by ${actor}` : '';
    return new DocketryError('conflict', `${refusal.message}. In the way is step ${step}${by}: ${summary}`);
  }
  return refusal;
}
