// Rolling back a write that did not finish, from its journal.

import fs from 'node:fs';
import { dirname } from 'node:path';
import { attempt, DocketryError, inFile, type Warning } from '../util/errors.ts';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Change, growthOf, invert, invertFolders, movesText, type Step, toSteps } from './change.ts';
import { makeFolder } from './folders.ts';
import { historyFolder, nextStep, stepFile } from './history.ts';
import { type Journal, journalFile, readJournal, writeJournal } from './journal.ts';
import { seemsHeld } from './lock.ts';
import {
  conflictOf,
  foldCase,
  makeFolders,
  moveFile,
  type PlacedStep,
  placeRenames,
  placeSteps,
  removeEmptyFolders,
  removeFile,
  renameConflict,
  renameFiles,
  writeSteps,
} from './write-files.ts';

export interface Recovery {
  summary: string;
  /** The files that were not put back as they were, because that would have lost an edit. */
  left: string[];
  /** The step of history that holds what the write did to those. */
  step?: number | undefined;
}

/**
 * Rolls back a write that was cut short, except in the `untouched` paths, which it is known not to have reached. An
 * edit that someone has made since is kept. Undefined if there was no such write.
 */
export function recover(
  workspace: Workspace,
  untouched: ReadonlySet<string> = new Set(),
): Recovery | undefined {
  const file = journalFile(workspace);
  removeFile(`${file}.tmp`);
  const journal = readJournal(file);
  if (!journal) return undefined;
  const { changes, left } = inFile(file, () => rollBack(workspace, journal, untouched));
  removeEmptyFolders(workspace, journal.newFolders);
  for (const { path } of journal.folders ?? [])
    if (path && journal.newFolders.includes(path) && fs.existsSync(confine(workspace, path)))
      left.add(`${path}/`);
  // The journal may have the only copy of text that did not go back.
  const standing = changes.filter(({ op, path }) => (op === 'edit' || op === 'create') && left.has(path));
  const { time, via, actor, summary } = journal;
  const history = historyFolder(workspace);
  const step = standing.length ? nextStep(history) : undefined;
  if (step) {
    const rest = { time, via, actor, summary: `part of ${summary}`, newFolders: [], changes: standing };
    writeJournal(workspace, rest, stepFile(history, step), true);
  }
  fs.unlinkSync(file);
  return { summary, left: [...left], step };
}

function rollBack(
  workspace: Workspace,
  journal: Journal,
  untouched: ReadonlySet<string>,
): { changes: Change[]; left: Set<string> } {
  const place = (changes: readonly Change[]): PlacedStep[] => placeSteps(workspace, toSteps(changes));
  const forward = place(journal.changes);
  // A new file is linked into place, so for a moment it is there along with its temporary one.
  const isUnwritten = ({ before, after, file, temporary }: PlacedStep): boolean =>
    !!after && fs.existsSync(temporary) && (!!before || !fs.existsSync(file));
  const unwritten = new Set(forward.filter(isUnwritten).map(({ path }) => path));
  for (const { temporary } of [...forward, ...place(invert(journal.changes))]) removeFile(temporary);
  makeFolders(workspace, invertFolders(journal.folders));

  const left = new Set<string>();
  const renames = placeRenames(workspace, invert(journal.changes)).filter((rename) => {
    if (!renameConflict(rename)) return true;
    if (fs.existsSync(rename.source) && !untouched.has(rename.from)) left.add(rename.from);
    return false;
  });
  renameFiles(renames, (rename) => left.add(rename.from));

  const isReached = (path: string): boolean => !untouched.has(path) && !unwritten.has(path);
  const byPath = new Map(forward.map((step) => [step.path, step]));
  const changes = journal.changes.map((change): Change => {
    const [source, target] = [byPath.get(change.from ?? ''), byPath.get(change.path)];
    if (!source || !target || !isReached(target.path) || !takeBackEdited(source, target)) return change;
    return { ...change, op: 'edit', path: source.path, from: undefined };
  });

  const stuck: Step[] = [];
  const leave = (step: PlacedStep): void => {
    const isAsBefore = !conflictOf({ ...step, before: step.after });
    if (isAsBefore || unwritten.has(step.path)) return;
    left.add(step.path);
    if (step.before && step.after) stuck.push(step);
  };
  const takeBack = (steps: PlacedStep[]): void => {
    const possible = new Set(steps.filter((step) => !conflictOf(step)));
    for (const step of steps) if (!possible.has(step)) leave(step);
    writeSteps([...possible], (step, refusal) => refusal && leave(step));
  };
  const reached = place(invert(changes)).filter((step) => !untouched.has(step.path));
  // On a case-insensitive file system, after a rename from `a.md` to `A.md`, `A.md` must go before `a.md` can return.
  const restored = new Set(reached.flatMap((step) => (step.before ? [] : foldCase(step.path))));
  const isInTheWay = (step: PlacedStep): boolean => !step.after && restored.has(foldCase(step.path));
  takeBack(reached.filter(isInTheWay));
  takeBack(reached.filter((step) => growthOf(step) > 0));
  // Text that could not be put back where it came from stays where it went.
  const rest = reached.filter((step) => growthOf(step) <= 0 && !isInTheWay(step));
  const moved = new Set(changes.flatMap(({ from, path }) => (from ? path : [])));
  const holders = new Set(
    rest.filter((step) => !moved.has(step.path) && stuck.some((other) => movesText(step, other))),
  );
  holders.forEach(leave);
  takeBack(rest.filter((step) => !holders.has(step)));
  return { changes, left };
}

/** A file that was edited in its new place goes back with the edit, so that there are not two of it. */
function takeBackEdited(source: PlacedStep, target: PlacedStep): boolean {
  if (source.after || target.before || foldCase(source.path) === foldCase(target.path)) return false;
  const isEdited = fs.existsSync(target.file) && conflictOf({ ...target, before: target.after });
  if (!isEdited || (fs.existsSync(source.file) && conflictOf(source))) return false;
  makeFolder(dirname(source.file));
  moveFile(target.file, source.file);
  return true;
}

export function describeRecovery({ summary, left, step }: Recovery): string {
  const done = `An earlier write was cut off, and has been rolled back: ${summary}`;
  if (!left.length) return done;
  const rest = step ? ` To take back what is left of it, undo step ${step}` : '';
  return `${done}. Because of edits made since, these were left as they are: ${left.join(', ')}.${rest}`;
}

/** A warning if a write was cut off, and no later one has rolled it back yet. It changes nothing. */
export function findCutOffWrite(workspace: Workspace): Warning | undefined {
  const path = `${STATE_FOLDER}/journal`;
  const journal = attempt(() => {
    const file = journalFile(workspace);
    if (!fs.existsSync(file) || seemsHeld(confine(workspace, `${STATE_FOLDER}/lock`))) return undefined;
    return readJournal(file, ['EACCES']) ?? (fs.existsSync(file) ? { summary: "another user's" } : undefined);
  });
  if (journal instanceof DocketryError)
    return journal.code === 'unreadable' ? { path, message: journal.message } : undefined;
  const advice = 'Its files may be half changed. check --fix, or any other write, rolls it back';
  return journal && { path, message: `A write was cut off: ${journal.summary}. ${advice}` };
}
