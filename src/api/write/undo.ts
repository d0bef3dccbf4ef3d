import { invert } from '../../changes/change.ts';
import { commit, type FileChange, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { type PastStep, readHistory } from '../../changes/history.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface HistoryStep {
  step: number;
  /** An ISO timestamp. */
  time: string;
  /** The front end: `cli`, `plop`, `mcp` or `library`. */
  via: string;
  summary: string;
  undone: boolean;
  changes: FileChange[];
}

function toHistoryStep({ step, time, via, summary, isUndone, changes }: PastStep): HistoryStep {
  return {
    step,
    time,
    via,
    summary,
    undone: isUndone,
    changes: changes.map(({ op, path, from }) => ({ op, path, ...(from && { from }) })),
  };
}

/** The writes that are remembered, newest first. */
export function listHistory(
  workspace: Workspace,
  options: { limit?: number | undefined } = {},
): HistoryStep[] {
  const steps: HistoryStep[] = [];
  for (const past of readHistory(workspace)) {
    if (steps.length === options.limit) break;
    steps.push(toHistoryStep(past));
  }
  return steps;
}

/** Takes back the newest write that is not yet undone, unless one of its files has been edited since. */
export function undo(
  workspace: Workspace,
  options: WriteOptions = {},
): Promise<WriteResult & { undone: string }> {
  return commit(workspace, options, () => {
    for (const { step, undoes, isUndone, summary, changes, newFolders } of readHistory(workspace)) {
      if (isUndone || undoes !== undefined) continue;

      return {
        result: { undone: summary },
        summary: `undo ${summary}`,
        undo: { step, changes: invert(changes), emptied: newFolders },
      };
    }
    throw new DocketryError('not-found', `Nothing to undo in ${workspace.root}`);
  });
}
