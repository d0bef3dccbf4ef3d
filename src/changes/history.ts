import { lstatSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { inFile } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { confine } from '../workspace/confine.ts';
import { readFolder } from '../workspace/disk.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Journal, readJournal } from './journal.ts';

export function historyFolder(workspace: Workspace): string {
  return confine(workspace, `${STATE_FOLDER}/history`);
}

export function stepFile(folder: string, step: number): string {
  return join(folder, `${step}.step`);
}

/** The numbers of the steps that are kept, newest first. */
function stepNumbers(folder: string): number[] {
  return inFile(folder, () => readFolder(folder))
    .filter((entry) => entry.isFile() && /^[1-9]\d{0,14}\.step$/.test(entry.name))
    .map((entry) => Number.parseInt(entry.name, 10))
    .sort((a, b) => b - a);
}

export const nextStep = (folder: string): number => (stepNumbers(folder)[0] ?? 0) + 1;

/** When a step began, by the clock that gives files their times. */
export const timeOnDisk = (workspace: Workspace, step: number): number =>
  lstatSync(stepFile(historyFolder(workspace), step)).mtimeMs;

export interface PastStep extends Journal {
  step: number;
  isUndone: boolean;
}

/** Newest first. */
export function* readHistory(workspace: Workspace): Generator<PastStep> {
  const folder = historyFolder(workspace);
  const undone = new Set<number | undefined>();
  for (const step of stepNumbers(folder)) {
    // A writer may prune the oldest steps while we read, and a step may hold another user's private file.
    const journal = readJournal(stepFile(folder, step), ['EACCES']);
    if (!journal) continue;
    const isUndone = undone.has(step);
    // A redo takes an undo back, so that the write holds again.
    if (!isUndone) undone.add(journal.undoes);
    yield { ...journal, step, isUndone };
  }
}

/** Drops the oldest steps past the limits. A large step counts as a small share, so that it cannot push the rest out. */
export function pruneHistory(folder: string): void {
  let bytes = 0;
  stepNumbers(folder).forEach((step, index) => {
    const file = stepFile(folder, step);
    bytes += Math.min(lstatSync(file).size, LIMITS.historyBytes / LIMITS.historyStepsAlwaysKept);
    if (index >= LIMITS.historySteps || bytes > LIMITS.historyBytes) unlinkSync(file);
  });
}
