// The journal is written before any record is touched, and renamed into history once all of them
// are. A journal that is still there therefore marks a write to roll back. Callers hold the lock.

import fs from 'node:fs';
import { join, posix } from 'node:path';
import { attempt, DocketryError, inFile, tolerate } from '../errors.ts';
import { confine } from '../workspace/confine.ts';
import { readFileBytes } from '../workspace/disk.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Change, invert, sameBytes, toSteps } from './change.ts';
import { historyFolder, pruneHistory, stepFile, stepNumbers } from './history.ts';
import { type Journal, parseJournal, serializeJournal } from './journal.ts';
import {
  type PlacedStep,
  patiently,
  placeSteps,
  removeEmptyFolders,
  removeFile,
  writeNewFile,
  writeSteps,
} from './write-files.ts';

const journalFile = (workspace: Workspace): string => join(confine(workspace, STATE_FOLDER), 'journal');

export function apply(workspace: Workspace, write: Omit<Journal, 'time' | 'newFolders'>): void {
  const steps = verify(workspace, write.changes);
  for (const step of steps) if (step.before) fs.accessSync(step.file, fs.constants.W_OK);
  const journal = { ...write, time: new Date().toISOString(), newFolders: missingFolders(workspace, steps) };
  const file = journalFile(workspace);
  const history = historyFolder(workspace);
  try {
    fs.mkdirSync(history, { recursive: true });
    // It holds the files' old text, so it is as private as the most private of them.
    const mode = steps.reduce((strictest, step) => strictest & (step.mode ?? 0o644), 0o644) | 0o600;
    writeNewFile(`${file}.tmp`, serializeJournal(journal), {
      mode,
      flush: steps.some((step) => step.before),
    });
    patiently(() => fs.renameSync(`${file}.tmp`, file));
    writeSteps(steps);
    patiently(() => fs.renameSync(file, stepFile(history, (stepNumbers(history)[0] ?? 0) + 1)));
  } catch (error) {
    // If even this fails, the journal stays and the next write finishes the rollback.
    afterwards(() => recover(workspace));
    throw error;
  }
  afterwards(() => pruneHistory(history));
}

/** Tidying whose failure must not change the outcome that the user is told. */
export function afterwards(tidy: () => void): void {
  attempt(() => tolerate(['EACCES', 'EPERM', 'ENOSPC', 'EDQUOT', 'EIO', 'EROFS', 'EBUSY'], tidy));
}

/** Refuses changes that leave the workspace, or whose files are no longer as they were. */
export function verify(workspace: Workspace, changes: readonly Change[]): PlacedStep[] {
  const steps = placeSteps(workspace, toSteps(changes));
  const leaving = new Set(steps.flatMap((step) => (step.after ? [] : step.path.normalize().toLowerCase())));
  for (const { path, file, before } of steps) {
    if (!before && leaving.has(path.normalize().toLowerCase())) continue;
    const current = before || fs.existsSync(file) ? inFile(path, () => readFileBytes(file)) : undefined;
    if (sameBytes(current, before)) continue;
    const happened = !before ? 'created' : current ? 'edited' : 'moved or deleted';
    throw new DocketryError('conflict', `${path} has been ${happened} since, so nothing was changed`);
  }
  return steps;
}

/** Rolls back a write that was cut short. A file that someone has edited since is left as it is. */
export function recover(workspace: Workspace): void {
  const file = journalFile(workspace);
  removeFile(`${file}.tmp`);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) return;
  const journal = parseJournal(fs.readFileSync(file), file);
  const place = (changes: Change[]): PlacedStep[] =>
    inFile(file, () => placeSteps(workspace, toSteps(changes)));
  const back = place(invert(journal.changes));
  for (const { temporary } of [...place(journal.changes), ...back]) removeFile(temporary);

  const wasDone = (step: PlacedStep): boolean => {
    const current = attempt(() => readFileBytes(step.file));
    return !(current instanceof DocketryError) && sameBytes(current, step.before);
  };
  // Removals go first: where names ignore case, one may free the name that another step restores.
  writeSteps(back.filter((step) => !step.after && wasDone(step)));
  writeSteps(back.filter((step) => step.after && wasDone(step)));
  removeEmptyFolders(workspace, journal.newFolders);
  fs.unlinkSync(file);
}

function missingFolders(workspace: Workspace, steps: readonly PlacedStep[]): string[] {
  const missing = new Set<string>();
  const visit = (folder: string): void => {
    if (folder === '.' || missing.has(folder) || fs.existsSync(join(workspace.root, folder))) return;
    visit(posix.dirname(folder));
    missing.add(folder);
  };
  for (const step of steps) if (!step.before) visit(posix.dirname(step.path));
  return [...missing];
}
