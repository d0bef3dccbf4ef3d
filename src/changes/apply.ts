// The journal is written before any record is touched, and renamed into history once all of them
// are. A journal that is still there therefore marks a write to roll back. Callers hold the lock.

import fs from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { attempt, DocketryError, tolerate } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Change, toSteps } from './change.ts';
import { flushFolders, makeFolder } from './folders.ts';
import { historyFolder, nextStep, pruneHistory, stepFile } from './history.ts';
import { type Journal, journalFile, writeJournal } from './journal.ts';
import { renewLock } from './lock.ts';
import { ownerOf } from './owner.ts';
import { recover } from './recover.ts';
import {
  conflictOf,
  foldCase,
  makeFolders,
  type PlacedRename,
  type PlacedStep,
  patiently,
  placeRenames,
  placeSteps,
  renameConflict,
  renameFiles,
  writeSteps,
} from './write-files.ts';

export function apply(workspace: Workspace, write: Omit<Journal, 'time' | 'newFolders'>): void {
  renewLock(confine(workspace, `${STATE_FOLDER}/lock`));
  const changes = write.changes.map((change) => withOwner(workspace, change));
  const { folders = [] } = write;
  const { steps, renames } = verify(workspace, changes);
  for (const step of steps) if (step.before) fs.accessSync(step.file, fs.constants.W_OK);
  const newFolders = missingFolders(workspace, [
    ...folders.flatMap(({ path }) => path ?? []),
    ...[...steps.filter((step) => !step.before), ...renames].map(({ path }) => posix.dirname(path)),
  ]);
  const file = journalFile(workspace);
  const history = historyFolder(workspace);
  const flush = renames.length > 0 || steps.some((step) => step.before);
  // The existing files that the write has not reached yet. A rollback skips them: if someone else has deleted one
  // meanwhile, it must not be brought back.
  const pending = new Set(steps.flatMap((step) => (step.before ? step.path : [])));
  const stop = ({ path }: { path: string }, refusal: DocketryError): never => {
    pending.add(path);
    throw refusal;
  };
  try {
    const isFirstWrite = makeFolder(history).length > 0;
    writeJournal(workspace, { ...write, changes, time: new Date().toISOString(), newFolders }, file, flush);
    const state = dirname(file);
    if (flush) flushFolders(isFirstWrite ? [state, dirname(state), workspace.root] : [state]);
    makeFolders(workspace, folders);
    renameFiles(renames, stop);
    writeSteps(steps, (step, refusal) => {
      if (refusal) stop(step, refusal);
      pending.delete(step.path);
    });
    patiently(() => fs.renameSync(file, stepFile(history, nextStep(history))));
  } catch (error) {
    let left: string[] = [];
    // If even this fails, the journal stays and the next write finishes the rollback.
    afterwards(() => {
      left = recover(workspace, pending)?.left ?? [];
    });
    throw left.length ? partlyWritten(left, error) : error;
  }
  // Flush the rename. If a power cut undid it, the next command would roll back a write that was reported as done.
  if (flush) afterwards(() => flushFolders([history, dirname(file)]));
  afterwards(() => pruneHistory(history));
}

/** Runs clean-up and ignores disk errors in it, so that they cannot hide whether the write itself succeeded. */
export function afterwards(tidy: () => void): void {
  attempt(() => tolerate(['EACCES', 'EPERM', 'ENOSPC', 'EDQUOT', 'EIO', 'EROFS', 'EBUSY'], tidy));
}

/** Refuses changes that leave the workspace, that history could not hold, or whose files are no longer as they were. */
export function verify(
  workspace: Workspace,
  changes: readonly Change[],
): { steps: PlacedStep[]; renames: PlacedRename[] } {
  assertUndoable(
    changes.reduce((sum, { before, after }) => sum + (before?.length ?? 0) + (after?.length ?? 0), 0),
  );
  const steps = placeSteps(workspace, toSteps(changes));
  const leaving = new Set(steps.flatMap((step) => (step.after ? [] : foldCase(step.path))));
  for (const step of steps) {
    if (!step.before && leaving.has(foldCase(step.path))) continue;
    const conflict = conflictOf(step);
    if (conflict) throw conflict;
  }
  const renames = placeRenames(workspace, changes);
  for (const conflict of renames.map(renameConflict)) if (conflict) throw conflict;
  return { steps, renames };
}

/** Refuses a write for which history would have to keep this many bytes. */
export function assertUndoable(bytes: number): void {
  if (bytes <= LIMITS.writeBytes) return;
  const [size, limit] = [bytes, LIMITS.writeBytes].map((count) => Math.ceil(count / 2 ** 20));
  throw new DocketryError(
    'limit',
    `To undo this, history would have to keep ${size} MiB, and its limit for one write is ${limit} MiB. Nothing was changed`,
  );
}

function partlyWritten(paths: readonly string[], cause: unknown): DocketryError {
  return new DocketryError(
    'conflict',
    `Files were edited while docketry was writing, so it stopped. The edits are kept, and part of its change stays in ${paths.join(', ')}`,
    { cause },
  );
}

function withOwner(workspace: Workspace, change: Change): Change {
  if (!change.before) return change;
  // A missing file is no error here, because `verify` refuses it with a better message.
  const file = confine(workspace, change.from ?? change.path);
  return fs.existsSync(file) ? { ...change, owner: ownerOf(file) } : change;
}

function missingFolders(workspace: Workspace, needed: readonly string[]): string[] {
  const missing = new Set<string>();
  const visit = (folder: string): void => {
    if (folder === '.' || missing.has(folder) || fs.existsSync(join(workspace.root, folder))) return;
    visit(posix.dirname(folder));
    missing.add(folder);
  };
  for (const folder of new Set(needed)) visit(folder);
  return [...missing];
}
