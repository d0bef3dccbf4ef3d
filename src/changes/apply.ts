// The journal is written before any record is touched, and renamed into history once all of them
// are. A journal that is still there therefore marks a write to roll back. Callers hold the lock.

import fs from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { attempt, DocketryError, inFile, tolerate } from '../util/errors.ts';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Change, growthOf, invert, toSteps } from './change.ts';
import { flushFolders, makeFolder } from './folders.ts';
import { historyFolder, pruneHistory, stepFile, stepNumbers } from './history.ts';
import { type Journal, parseJournal, serializeJournal } from './journal.ts';
import { renewLock } from './lock.ts';
import { ownerForNewIn, ownerOf } from './owner.ts';
import {
  conflictOf,
  foldCase,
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
  renewLock(confine(workspace, `${STATE_FOLDER}/lock`));
  const changes = write.changes.map((change) => withOwner(workspace, change));
  const steps = verify(workspace, changes);
  for (const step of steps) if (step.before) fs.accessSync(step.file, fs.constants.W_OK);
  const newFolders = missingFolders(workspace, steps);
  const file = journalFile(workspace);
  const history = historyFolder(workspace);
  const flush = steps.some((step) => step.before);
  // The existing files that the write has not reached yet. A rollback skips them: if someone else has deleted one
  // meanwhile, it must not be brought back.
  const pending = new Set(steps.flatMap((step) => (step.before ? step.path : [])));
  try {
    const isFirstWrite = makeFolder(history).length > 0;
    writeJournal(file, { ...write, changes, time: new Date().toISOString(), newFolders }, flush);
    const state = dirname(file);
    if (flush) flushFolders(isFirstWrite ? [state, dirname(state), workspace.root] : [state]);
    writeSteps(steps, (step, refusal) => {
      if (refusal) throw refusal;
      pending.delete(step.path);
    });
    patiently(() => fs.renameSync(file, stepFile(history, (stepNumbers(history)[0] ?? 0) + 1)));
  } catch (error) {
    let left: string[] = [];
    // If even this fails, the journal stays and the next write finishes the rollback.
    afterwards(() => {
      left = recover(workspace, pending);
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

/** Refuses changes that leave the workspace, or whose files are no longer as they were. */
export function verify(workspace: Workspace, changes: readonly Change[]): PlacedStep[] {
  const steps = placeSteps(workspace, toSteps(changes));
  const leaving = new Set(steps.flatMap((step) => (step.after ? [] : foldCase(step.path))));
  for (const step of steps) {
    if (!step.before && leaving.has(foldCase(step.path))) continue;
    const conflict = conflictOf(step);
    if (conflict) throw conflict;
  }
  return steps;
}

/**
 * Rolls back a write that was cut short, except in the `untouched` paths, which it is known not to have reached.
 * A file that someone has edited since is left as it is. Returns the paths that still hold part of the write.
 */
export function recover(workspace: Workspace, untouched: ReadonlySet<string> = new Set()): string[] {
  const file = journalFile(workspace);
  removeFile(`${file}.tmp`);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  const journal = parseJournal(fs.readFileSync(file), file);
  const place = (changes: Change[]): PlacedStep[] =>
    inFile(file, () => placeSteps(workspace, toSteps(changes)));
  const forward = place(journal.changes);
  const back = place(invert(journal.changes));
  const unwritten = new Set(
    forward.flatMap((step) => (step.after && fs.existsSync(step.temporary) ? step.path : [])),
  );
  for (const { temporary } of [...forward, ...back]) removeFile(temporary);

  const left: PlacedStep[] = [];
  const leave = (step: PlacedStep): void => {
    const isAsBefore = !conflictOf({ ...step, before: step.after });
    if (!isAsBefore && !unwritten.has(step.path)) left.push(step);
  };
  const takeBack = (steps: PlacedStep[]): void => {
    const possible = new Set(steps.filter((step) => !conflictOf(step)));
    for (const step of steps) if (!possible.has(step)) leave(step);
    writeSteps([...possible], (step, refusal) => refusal && leave(step));
  };
  const reached = back.filter((step) => !untouched.has(step.path));
  // On a case-insensitive file system, after a rename from `a.md` to `A.md`, `A.md` must go before `a.md` can return.
  const restored = new Set(reached.flatMap((step) => (step.before ? [] : foldCase(step.path))));
  const isInTheWay = (step: PlacedStep): boolean => !step.after && restored.has(foldCase(step.path));
  takeBack(reached.filter(isInTheWay));
  takeBack(reached.filter((step) => growthOf(step) > 0));
  // If text could not be put back where it came from, the files that it went to hold the only copy.
  const rest = reached.filter((step) => growthOf(step) <= 0 && !isInTheWay(step));
  if (left.some((step) => step.before && step.after)) rest.forEach(leave);
  else takeBack(rest);
  removeEmptyFolders(workspace, journal.newFolders);
  fs.unlinkSync(file);
  return left.map((step) => step.path);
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

/** The journal holds the files' old text, so it gets the strictest permissions that any of them has. */
function writeJournal(file: string, journal: Journal, flush: boolean): void {
  const { changes } = journal;
  const mode = changes.reduce((strictest, change) => strictest & (change.mode ?? 0o644), 0o644) | 0o600;
  const owner = ownerForNewIn(dirname(file));
  const isHiddenFromOwner = changes.some(
    (change) => change.owner && change.owner.uid !== owner?.uid && !((change.mode ?? 0o644) & 0o004),
  );
  writeNewFile(`${file}.tmp`, serializeJournal(journal), {
    mode,
    owner: isHiddenFromOwner ? undefined : owner,
    flush,
  });
  patiently(() => fs.renameSync(`${file}.tmp`, file));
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
