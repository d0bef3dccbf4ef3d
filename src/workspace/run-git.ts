// Starts git for a folder, whatever the process that started docketry had in its environment.

import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { dirname } from 'node:path';

export const GIT_TIMEOUT_MS = 20_000;

/** git sets these for its hooks and aliases. They name the caller's repository, as seen from the caller's folder. */
const INHERITED =
  /^GIT_(?:DIR|COMMON_DIR|(?:IMPLICIT_)?WORK_TREE|PREFIX|(?:INDEX|GRAFT|SHALLOW)_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|NAMESPACE|CONFIG|\w+_PATHSPECS)$/;

export function runGit(
  folder: string,
  args: readonly string[],
  { input, timeout = GIT_TIMEOUT_MS }: { input?: string | undefined; timeout?: number } = {},
): SpawnSyncReturns<Buffer> {
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: 'none',
    GIT_TERMINAL_PROMPT: '0',
    // Otherwise `git status` rewrites the index.
    GIT_OPTIONAL_LOCKS: '0',
    // Failures are told apart by their English wording.
    LC_ALL: 'C',
  };
  return spawnSync(
    'git',
    ['-C', folder, '-c', 'core.quotePath=false', '-c', 'log.showSignature=false', ...args],
    // Windows looks for a program in the working folder first, where a cloned repository could have put one.
    { cwd: dirname(process.execPath), env, input, maxBuffer: 2 ** 29, timeout, windowsHide: true },
  );
}
