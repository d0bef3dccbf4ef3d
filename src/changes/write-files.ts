import fs from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { ABSENT, DocketryError, systemCode, tolerate } from '../errors.ts';
import { confine } from '../workspace/confine.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Step } from './change.ts';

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

/** Everything that needs space is done first, so a full disk stops the write before it has begun. */
export function writeSteps(steps: readonly PlacedStep[]): void {
  const folders = new Set(steps.flatMap((step) => (step.after ? dirname(step.file) : [])));
  for (const folder of folders) fs.mkdirSync(folder, { recursive: true });
  for (const { after, temporary, mode } of steps) {
    // A mode means that these bytes take over from an existing file, which a power cut must not empty.
    if (after) writeNewFile(temporary, [after], { mode, flush: mode !== undefined });
  }
  for (const step of steps) if (!step.after) patiently(() => fs.unlinkSync(step.file));
  for (const step of steps) {
    if (step.after && step.before) patiently(() => fs.renameSync(step.temporary, step.file));
    else if (step.after) publish(step);
  }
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
  options: { mode?: number | undefined; flush: boolean },
): void {
  removeFile(file);
  const descriptor = fs.openSync(file, 'wx');
  try {
    // Many small pieces are joined, and a few large ones are not copied.
    for (const piece of content.length > 8 ? [Buffer.concat(content)] : content)
      fs.writeFileSync(descriptor, piece);
    const { mode } = options;
    if (mode !== undefined) tolerate(['EPERM', 'ENOTSUP'], () => fs.fchmodSync(descriptor, mode & 0o777));
    if (options.flush) tolerate(['EINVAL', 'ENOTSUP'], () => fs.fsyncSync(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A hard link appears whole and fails if the name is taken, which a rename would not. */
function publish({ path, file, temporary }: PlacedStep): void {
  try {
    fs.linkSync(temporary, file);
  } catch (error) {
    if (fs.lstatSync(file, { throwIfNoEntry: false }))
      throw new DocketryError('duplicate', `${path} already exists`);
    const hasNoLinks = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EACCES'].includes(systemCode(error) ?? '');
    if (!hasNoLinks) throw error;
    patiently(() => fs.renameSync(temporary, file));
    return;
  }
  patiently(() => fs.unlinkSync(temporary));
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
