import fs from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { ABSENT, attempt, DocketryError, inFile, systemCode, tolerate } from '../util/errors.ts';
import { confine } from '../workspace/confine.ts';
import { readFileBytes } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import {
  type Change,
  type FolderChange,
  growthOf,
  isRename,
  losesText,
  type Step,
  sameBytes,
} from './change.ts';
import { flushFile, flushFolders, makeFolder } from './folders.ts';
import { type Owner, ownerForNewIn, setFileOwner, setFolderOwner } from './owner.ts';

/** A step with its file's real path, and the temporary file beside it that the new bytes are written to first. */
export interface PlacedStep extends Step {
  file: string;
  temporary: string;
}

/** Finds the real place of a name that need not be taken. */
function namePlacer(workspace: Workspace): (path: string) => string {
  const folders = new Map<string, string>();
  return (path) => {
    const folder = folders.get(dirname(path)) ?? confine(workspace, dirname(path));
    folders.set(dirname(path), folder);
    // Resolve only the folder. On a case-insensitive file system, resolving `A.md` could give an old `a.md`.
    return isPlainName(basename(path)) ? join(folder, basename(path)) : confine(workspace, path);
  };
}

export function placeSteps(workspace: Workspace, steps: readonly Step[]): PlacedStep[] {
  const placeOfNew = namePlacer(workspace);
  return steps.map((step, index) => {
    const file = step.before ? confine(workspace, step.path) : placeOfNew(step.path);
    return { ...step, file, temporary: `${dirname(file)}${sep}.docketry-${index}.tmp` };
  });
}

/** Whether a name needs no further check. One that starts with `.` or `git~` could be `..` or an alias of `.git`. */
const isPlainName = (name: string): boolean => !/^\.|^git~|^$/i.test(name);

/** The refusal for a step whose file is no longer as it was when the step was planned. */
export function conflictOf({ path, file, before }: PlacedStep): DocketryError | undefined {
  const current = attempt(() =>
    before || fs.existsSync(file) ? inFile(path, () => readFileBytes(file)) : undefined,
  );
  if (current instanceof DocketryError) return current;
  if (sameBytes(current, before)) return undefined;
  return changedSince(path, !before ? 'created' : current ? 'edited' : 'moved or deleted');
}

export function changedSince(path: string, how: 'created' | 'edited' | 'moved or deleted'): DocketryError {
  return new DocketryError('conflict', `${path} has been ${how} since, so nothing was changed`);
}

/** A move that only renames its file, with the real paths of both ends. */
export interface PlacedRename extends Change {
  from: string;
  source: string;
  file: string;
}

export function placeRenames(workspace: Workspace, changes: readonly Change[]): PlacedRename[] {
  const place = namePlacer(workspace);
  return changes.filter(isRename).map((change) => {
    const { path, from = path } = change;
    return { ...change, from, source: place(from), file: place(path) };
  });
}

export function renameConflict({ from, path, source, file }: PlacedRename): DocketryError | undefined {
  const [old, taken] = [source, file].map((one) =>
    tolerate(ABSENT, () => fs.lstatSync(one, { throwIfNoEntry: false })),
  );
  if (!old?.isFile()) return changedSince(from, 'moved or deleted');
  const isRespelled = taken?.ino === old.ino && foldCase(from) === foldCase(path);
  return taken && !isRespelled ? changedSince(path, 'created') : undefined;
}

export function renameFiles(
  renames: readonly PlacedRename[],
  onRefusal: (rename: PlacedRename, refusal: DocketryError) => void,
): void {
  const folders = new Set(renames.map(({ file }) => dirname(file)));
  flushFolders([...folders].flatMap(makeFolder).map(dirname));
  for (const rename of renames) {
    const { source, file, newMode } = rename;
    const refusal = renameConflict(rename);
    if (refusal) onRefusal(rename, refusal);
    else {
      if (newMode !== undefined) fs.chmodSync(source, newMode);
      moveFile(source, file);
    }
  }
  flushFolders([...folders, ...renames.map(({ source }) => dirname(source))]);
}

export function moveFile(source: string, file: string): void {
  if (tolerate(['EXDEV'], () => patiently(() => fs.renameSync(source, file)) ?? true)) return;
  // No file can be renamed onto another disk.
  try {
    fs.copyFileSync(source, file);
  } catch (error) {
    removeFile(file);
    throw error;
  }
  flushFile(file);
  flushFolders([dirname(file)]);
  fs.unlinkSync(source);
}

/** Makes the folders that arrive, before any file is put in them. One that is there already gets no looser. */
export function makeFolders(workspace: Workspace, folders: readonly FolderChange[]): void {
  const parents = folders.flatMap(({ path, mode, owner }) => {
    if (!path) return [];
    const folder = confine(workspace, path);
    const made = makeFolder(folder);
    const now = fs.statSync(folder).mode & 0o7777;
    const wanted = (made.length ? mode : mode & now) | 0o700;
    if (wanted !== now) tolerate(['EPERM', 'ENOTSUP'], () => fs.chmodSync(folder, wanted));
    if (owner && made.length) setFolderOwner(folder, owner);
    return made.map(dirname);
  });
  flushFolders(parents);
}

/** Called after each step. `refusal` is set if someone else had changed the file, so that the step was skipped. */
export type StepListener = (step: PlacedStep, refusal: DocketryError | undefined) => void;

export function writeSteps(steps: readonly PlacedStep[], listener: StepListener): void {
  // A new file may hold the only copy of text that another step removes. Otherwise it is not worth flushing.
  const flushAll = steps.some((step) => !step.before) && steps.some(losesText);
  // A step has a mode when its bytes come from an existing file, as in a move. A power cut must not lose those.
  const needsFlush = (step: Step): boolean =>
    flushAll || step.before !== undefined || step.mode !== undefined;
  const flushFoldersOf = (some: readonly PlacedStep[]): void =>
    flushFolders(some.filter(needsFlush).map((step) => dirname(step.file)));

  // Everything that needs space is done first, so a full disk stops the write before it has begun.
  const folders = [...new Set(steps.flatMap((step) => (step.after ? dirname(step.file) : [])))];
  const newFolders = folders.flatMap(makeFolder);
  const newOwners = new Map(folders.map((folder) => [folder, ownerForNewIn(folder)]));
  for (const step of steps) {
    const { after, temporary, mode, owner = newOwners.get(dirname(temporary)) } = step;
    if (after) writeNewFile(temporary, [after], { mode, owner, flush: needsFlush(step) });
  }
  if (steps.some(needsFlush)) flushFolders(newFolders.map(dirname));

  for (const stage of inStages(steps)) {
    for (const step of stage) listener(step, step.before ? replace(step) : publish(step));
    flushFoldersOf(stage);
  }
}

/**
 * Orders the steps so that text which moves between files arrives before it leaves: first the files that are created,
 * then those that grow, those that shrink, and those that are removed.
 */
function inStages(steps: readonly PlacedStep[]): PlacedStep[][] {
  const created = steps.filter((step) => !step.before);
  const edited = steps.filter((step) => step.before && step.after);
  const removed = steps.filter((step) => !step.after);
  // On a case-insensitive file system, `a.md` must be removed before `A.md` is created. The journal holds its text.
  const taken = new Set(
    removed.length ? created.flatMap((step) => (fs.existsSync(step.file) ? foldCase(step.path) : [])) : [],
  );
  const isInTheWay = (step: Step): boolean => taken.has(foldCase(step.path));
  return [
    removed.filter(isInTheWay),
    created,
    edited.filter((step) => growthOf(step) > 0),
    edited.filter((step) => growthOf(step) <= 0),
    removed.filter((step) => !isInTheWay(step)),
  ];
}

export const foldCase = (path: string): string => path.normalize().toLowerCase();

/** An editor takes no lock, so the file is compared once more at the last moment. */
function replace(step: PlacedStep): DocketryError | undefined {
  let refusal: DocketryError | undefined;
  patiently(() => {
    refusal = conflictOf(step);
    if (refusal) removeFile(step.temporary);
    else if (step.after) fs.renameSync(step.temporary, step.file);
    else fs.unlinkSync(step.file);
  });
  return refusal;
}

/** Puts a new file in place with a hard link. Unlike a rename, that fails if someone else has taken the name. */
function publish({ path, file, temporary }: PlacedStep): DocketryError | undefined {
  try {
    fs.linkSync(temporary, file);
  } catch (error) {
    if (fs.lstatSync(file, { throwIfNoEntry: false })) {
      removeFile(temporary);
      return new DocketryError('duplicate', `${path} already exists`);
    }
    const hasNoLinks = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EACCES'].includes(systemCode(error) ?? '');
    if (!hasNoLinks) throw error;
    patiently(() => fs.renameSync(temporary, file));
    return undefined;
  }
  patiently(() => fs.unlinkSync(temporary));
  return undefined;
}

/** Retries on Windows, which cannot rename or delete a file while a virus scanner or an indexer has it open. */
export function patiently(call: () => unknown): void {
  for (let wait = 10; process.platform === 'win32' && wait < 1000; wait *= 2) {
    if (tolerate(['EPERM', 'EBUSY', 'EACCES'], () => call() ?? true)) return;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
  }
  call();
}

export function writeNewFile(
  file: string,
  content: readonly Buffer[],
  { mode, owner, flush }: { mode?: number | undefined; owner?: Owner | undefined; flush: boolean },
): void {
  removeFile(file);
  const descriptor = fs.openSync(file, 'wx', mode === undefined ? undefined : mode & 0o777);
  try {
    if (mode !== undefined) tolerate(['EPERM', 'ENOTSUP'], () => fs.fchmodSync(descriptor, mode & 0o777));
    if (owner) setFileOwner(descriptor, owner);
    // Join many pieces to save system calls. Write a few as they are, to save copying them.
    for (const piece of content.length > 8 ? [Buffer.concat(content)] : content)
      fs.writeFileSync(descriptor, piece);
    if (flush) tolerate(['EINVAL', 'ENOTSUP'], () => fs.fsyncSync(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
}

export function removeFile(file: string): void {
  if (tolerate([...ABSENT, 'EACCES'], () => fs.lstatSync(file, { throwIfNoEntry: false })))
    patiently(() => fs.unlinkSync(file));
}

export function removeEmptyFolders(workspace: Workspace, folders: readonly string[]): void {
  for (const folder of folders.toReversed()) {
    tolerate([...ABSENT, 'ENOTEMPTY', 'EEXIST', 'EACCES', 'EPERM'], () =>
      fs.rmdirSync(confine(workspace, folder)),
    );
  }
}
