import type { FileChange } from '../../changes/commit.ts';
import { type PastStep, readHistory } from '../../changes/history.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface HistoryStep {
  step: number;
  /** An ISO timestamp. */
  time: string;
  /** The front end: `cli`, `plop`, `mcp` or `library`. */
  via: string;
  /** Who made the write. Null for one that an earlier release made. */
  actor: string | null;
  summary: string;
  undone: boolean;
  changes: FileChange[];
}

function toHistoryStep({ step, time, via, actor, summary, isUndone, changes }: PastStep): HistoryStep {
  return {
    step,
    time,
    via,
    actor: actor ?? null,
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
