// Choosing the step of history that an undo or a redo takes back, and finding what has happened since.
import type { Workspace } from '../workspace/workspace.ts';
import { type PastStep, readHistory } from './history.ts';

/** A write that can be reversed. For one that was redone, `step` is its first number, and the rest is the redo's. */
export type Reversible = Omit<PastStep, 'isUndone'> & { redoneIn?: number };

export const isUndo = ({ undoes, redoes }: PastStep): boolean => undoes !== undefined && redoes === undefined;

/** The summary of the write that an undo or a redo was about. */
export const withoutVerb = (summary: string): string => summary.replace(/^(un|re)do /, '');

/** The writes that still hold, newest first. A redone write counts from the time of its redo. */
export function* writesInForce(workspace: Workspace): Generator<Reversible> {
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

/** Every step since a write, oldest first, whether or not it still holds. */
export function stepsAfter(workspace: Workspace, { step, redoneIn = step }: Reversible): PastStep[] {
  const later: PastStep[] = [];
  for (const past of readHistory(workspace)) {
    if (past.step <= redoneIn) break;
    later.unshift(past);
  }
  return later;
}

/** Where these steps have left a file. Undefined if they have deleted it, although another may have its name now. */
export function pathAfter(start: string, steps: readonly PastStep[]): string | undefined {
  let path = start;
  let isDeleted = false;
  for (const { changes, undoes } of steps) {
    const change = changes.find((one) => (one.from ?? one.path) === path);
    if (change?.op === 'delete') isDeleted = true;
    else if (change?.op === 'create' && undoes !== undefined) isDeleted = false;
    else if (change && !isDeleted) path = change.path;
  }
  return isDeleted ? undefined : path;
}
