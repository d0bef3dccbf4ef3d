// Tells whether a file has changed, without reading it.
import { statSync } from 'node:fs';
import { systemCode } from '../util/errors.ts';

export interface Stamp {
  ino: number;
  size: number;
  mtimeMs: number;
  /** A program can set the other time back, but not this one. */
  ctimeMs: number;
}

const ABSENT: Stamp = { ino: 0, size: -1, mtimeMs: 0, ctimeMs: 0 };
const QUIETLY = { throwIfNoEntry: false };

/** Some file systems keep time in steps of two seconds, and a second edit within one step may leave the same stamp. */
const SETTLES_AFTER_MS = 2500;

/** Take it before reading the file. Undefined if the next edit might not change it. */
export function takeStamp(file: string): Stamp | undefined {
  const stats = look(file);
  if (!stats) return undefined;
  const { ino, size, mtimeMs, ctimeMs } = stats;
  return Date.now() - Math.max(mtimeMs, ctimeMs) > SETTLES_AFTER_MS
    ? { ino, size, mtimeMs, ctimeMs }
    : undefined;
}

export function isUnchanged(file: string, { ino, size, mtimeMs, ctimeMs }: Stamp): boolean {
  const now = look(file);
  return now?.ctimeMs === ctimeMs && now.mtimeMs === mtimeMs && now.size === size && now.ino === ino;
}

function look(file: string): Stamp | undefined {
  try {
    return statSync(file, QUIETLY) ?? ABSENT;
  } catch (error) {
    // Reading the file will say what is wrong with it.
    if (systemCode(error)) return undefined;
    throw error;
  }
}

/** Some files or folders as they were when each was first looked at. */
export class Stamps {
  private readonly taken = new Map<string, Stamp | undefined>();

  get isEmpty(): boolean {
    return !this.taken.size;
  }

  take(file: string): void {
    if (!this.taken.has(file)) this.taken.set(file, takeStamp(file));
  }

  areUnchanged(): boolean {
    return [...this.taken].every(([file, stamp]) => stamp && isUnchanged(file, stamp));
  }
}
