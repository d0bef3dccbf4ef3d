import {
  closeSync,
  constants,
  type Dirent,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { readText, skim } from '../syntax/text-file.ts';
import { ABSENT, attempt, DocketryError, systemCode, tolerate } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';

// Records are small, and reading them into one buffer saves a system call and an allocation each.
const scratch = Buffer.allocUnsafe(64 * 1024);

/** Hands `use` a buffer that begins with the file's bytes, and that it must not keep. Undefined when there is no such file. */
function withBytes<T>(file: string, use: (bytes: Buffer, length: number) => T): T | undefined {
  let descriptor: number | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe waits for ever.
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    const length = readSync(descriptor, scratch, 0, scratch.length, 0);
    if (length < scratch.length) return use(scratch, length);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new DocketryError('unreadable', 'It is not a regular file');
    if (stats.size > LIMITS.fileBytes) throw tooLarge();
    const bytes = readFileSync(descriptor);
    return use(bytes, bytes.length);
  } catch (cause) {
    const code = systemCode(cause);
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw code ? unreadable(code, cause) : cause;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function tooLarge(): DocketryError {
  return new DocketryError('limit', `The file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
}

function unreadable(code: string, cause: unknown): DocketryError {
  if (code === 'EISDIR' || code === 'ESPIPE')
    return new DocketryError('unreadable', 'It is not a regular file');
  const reason = code === 'EACCES' || code === 'EPERM' ? 'permission denied' : code;
  return new DocketryError('unreadable', `It cannot be read (${reason})`, { cause });
}

export function readFileBytes(file: string): Buffer | undefined {
  return withBytes(file, (bytes, length) => Buffer.from(bytes.subarray(0, length)));
}

export function readFileText(file: string): string | undefined {
  return withBytes(file, readText);
}

/** For a search that must not miss a file because of how it is saved. Empty if the file cannot be opened. */
export function skimFile(file: string): string {
  const bytes = attempt(() => readFileBytes(file));
  return Buffer.isBuffer(bytes) ? skim(bytes) : '';
}

export function readFolder(folder: string): Dirent[] {
  try {
    return tolerate(ABSENT, () => readdirSync(folder, { withFileTypes: true })) ?? [];
  } catch (cause) {
    const code = systemCode(cause);
    throw code ? unreadable(code, cause) : cause;
  }
}

export function isFolder(path: string): boolean {
  return (
    tolerate([...ABSENT, 'ELOOP', 'EACCES', 'ENAMETOOLONG'], () =>
      statSync(path, { throwIfNoEntry: false }),
    )?.isDirectory() ?? false
  );
}

/** Resolves a path that a person wrote in a settings file, where no shell expands `~`. */
export function resolveUserPath(base: string, path: string): string {
  return /^~($|[/\\])/.test(path) ? join(homedir(), path.slice(1)) : resolve(base, path);
}

/** Where the user's own settings for docketry are. An account may have no home. */
export function userFolder(): string | undefined {
  const fromHome = (): string => join(tolerate(['ERR_SYSTEM_ERROR'], homedir) ?? '', '.config');
  const { XDG_CONFIG_HOME = '' } = process.env;
  // The XDG specification says to ignore a relative path.
  const config = isAbsolute(XDG_CONFIG_HOME) ? XDG_CONFIG_HOME : fromHome();
  return isAbsolute(config) ? join(config, 'docketry') : undefined;
}

export function trustFolder(): string | undefined {
  const folder = userFolder();
  return folder && join(folder, 'trust');
}

/** The nearest folder, from `start` upward, that passes the test. */
export function findUpward(start: string, test: (folder: string) => boolean): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (test(folder)) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}
