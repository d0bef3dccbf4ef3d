import fs from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { ABSENT, attempt, DocketryError, inFile, systemCode, tolerate } from '../util/errors.ts';
import { confine } from '../workspace/confine.ts';
import { readFileBytes } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { growthOf, losesText, type Step, sameBytes } from './change.ts';
import { flushFolders, makeFolder } from './folders.ts';
import { type Owner, ownerForNewIn, setFileOwner } from './owner.ts';

/** A step with its real place, and the temporary file beside it that takes the new bytes first. */
export interface PlacedStep extends Step {
  file: string;
  temporary: string;
}

export function placeSteps(workspace: Workspace, steps: readonly Step[]): PlacedStep[] {
  const folders = new Map<string, string>();
  const placeOfNew = (path: string): string => {
    const folder = folders.get(dirname(path)) ?? confine(workspace, dirname(path));
    folders.set(dirname(path), folder);
    // A new file's own name is not resolved: where names ignore case, that would bring back an old spelling.
    return isPlainName(basename(path)) ? join(folder, basename(path)) : confine(workspace, path);
  };
  return steps.map((step, index) => {
    const file = step.before ? confine(workspace, step.path) : placeOfNew(step.path);
    return { ...step, file, temporary: `${dirname(file)}${sep}.docketry-${index}.tmp` };
  });
}

/** Any other name could be `..` or a spelling of `.git`. */
const isPlainName = (name: string): boolean => !/^\.|^git~|^$/i.test(name);

/** The refusal for a step whose file is no longer as it was when the step was planned. */
export function conflictOf({ path, file, before }: PlacedStep): DocketryError | undefined {
  const current = attempt(() =>
    before || fs.existsSync(file) ? inFile(path, () => readFileBytes(file)) : undefined,
  );
  if (current instanceof DocketryError) return current;
  if (sameBytes(current, before)) return undefined;
  const happened = !before ? 'created' : current ? 'edited' : 'moved or deleted';
  return new DocketryError('conflict', `${path} has been ${happened} since, so nothing was changed`);
}

/** Told of each step in its turn. With a refusal, someone else has changed the file, and the step was left out. */
export type StepListener = (step: PlacedStep, refusal: DocketryError | undefined) => void;

export function writeSteps(steps: readonly PlacedStep[], listener: StepListener): void {
  // A new file may hold text that another step takes away. If none does, it is not worth the wait for the disk.
  const flushAll = steps.some((step) => !step.before) && steps.some(losesText);
  // A mode means that these bytes take over from an existing file, which a power cut must not empty.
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

/** Text that changes files must arrive before it leaves, so files are created, grow, shrink and go in that order. */
function inStages(steps: readonly PlacedStep[]): PlacedStep[][] {
  const created = steps.filter((step) => !step.before);
  const edited = steps.filter((step) => step.before && step.after);
  const removed = steps.filter((step) => !step.after);
  // Where names ignore case, a file that only changes case is in its own way. The journal holds its text meanwhile.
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

/** A hard link appears whole and fails if the name is taken, which a rename would not. */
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

/** Windows will not rename or delete a file while a virus scanner or an indexer has it open, which is not for long. */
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
  const descriptor = fs.openSync(file, 'wx');
  try {
    if (mode !== undefined) tolerate(['EPERM', 'ENOTSUP'], () => fs.fchmodSync(descriptor, mode & 0o777));
    if (owner) setFileOwner(descriptor, owner);
    // Many small pieces are joined, and a few large ones are not copied.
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
