// Starts git for a folder, whatever the process that started docketry had in its environment.

import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export const GIT_TIMEOUT_MS = 20_000;

/** git sets these for its hooks and aliases. They name the caller's repository, as seen from the caller's folder. */
const INHERITED =
  /^GIT_(?:DIR|COMMON_DIR|(?:IMPLICIT_)?WORK_TREE|PREFIX|(?:INDEX|GRAFT|SHALLOW)_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|NAMESPACE|CONFIG|\w+_PATHSPECS)$/;

export function gitEnvironment(): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: 'none',
    GIT_TERMINAL_PROMPT: '0',
    // Otherwise `git status` rewrites the index.
    GIT_OPTIONAL_LOCKS: '0',
    // Failures are told apart by their English wording.
    LC_ALL: 'C',
  };
}

export function runGit(
  folder: string,
  args: readonly string[],
  { input, timeout = GIT_TIMEOUT_MS }: { input?: string | undefined; timeout?: number } = {},
): SpawnSyncReturns<Buffer> {
  const env = gitEnvironment();
  return spawnSync(
    'git',
    ['-C', folder, '-c', 'core.quotePath=false', '-c', 'log.showSignature=false', ...args],
    // Windows looks for a program in the working folder first, where a cloned repository could have put one.
    { cwd: dirname(process.execPath), env, input, maxBuffer: 2 ** 29, timeout, windowsHide: true },
  );
}

/** The name that git would give a commit's author. */
export const gitUserName = (root: string): string | undefined =>
  process.env.GIT_AUTHOR_NAME || gitSetting(root, 'user', 'name');

export const personalGitFile = (name: string): string =>
  join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', name);

/** By folder, what git has said since the last `await`. So an operation asks once, and a server asks again. */
const known = new Map<string, Map<string, string>>();

export function gitSetting(root: string, section: string, key: string): string | undefined {
  const settings = known.get(root) ?? readSettings(root);
  if (!known.size) queueMicrotask(() => known.clear());
  known.set(root, settings);
  return settings.get(`${section}.${key}`.toLowerCase());
}

/** The value that wins comes last. A key with no value is true. */
function readSettings(root: string): Map<string, string> {
  const listed = runGit(root, ['config', '--list', '-z'], { timeout: 5000 }).stdout?.toString() ?? '';
  return new Map(
    listed.split('\0').map((setting) => {
      const [name = '', ...lines] = setting.split('\n');
      return [name, lines.length ? lines.join('\n') : 'true'];
    }),
  );
}
