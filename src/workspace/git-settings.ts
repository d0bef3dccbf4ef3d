import { homedir } from 'node:os';
import { join } from 'node:path';
import { runGit } from './run-git.ts';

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
