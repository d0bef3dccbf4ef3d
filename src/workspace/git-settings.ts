import { homedir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../util/errors.ts';
import { readFileText } from './disk.ts';
import { findGitFolders } from './git-folders.ts';
import { runGit } from './run-git.ts';

/** The name that git would give a commit's author. */
export const gitUserName = (root: string): string | undefined =>
  process.env.GIT_AUTHOR_NAME || gitSetting(root, 'user', 'name');

/** Starting git costs every write some milliseconds, so plain settings are read here. */
export function gitSetting(root: string, section: string, key: string): string | undefined {
  const askGit = (): string | undefined =>
    runGit(root, ['config', '--get', `${section}.${key}`], { timeout: 5000 })
      .stdout?.toString()
      .trim() || undefined;
  if (process.env.GIT_CONFIG_COUNT || process.env.GIT_CONFIG_PARAMETERS) return askGit();
  // Includes, escapes, continued lines, and a key on its section's line.
  const needsGit = new RegExp(
    String.raw`^\s*\[include|^\s*${key}\b.*\\|\\$|^\s*\[${section}\][ \t]*\w`,
    'im',
  );
  for (const file of settingsFiles(root)) {
    const text = attempt(() => readFileText(file));
    if (typeof text !== 'string') continue;
    if (needsGit.test(text)) return askGit();
    const value = valueIn(text, section, key);
    if (value) return value;
  }
  return undefined;
}

export const personalGitFile = (name: string): string =>
  join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', name);

/** The one that wins comes first. */
function settingsFiles(root: string): string[] {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_NOSYSTEM, GIT_CONFIG_SYSTEM } = process.env;
  const git = findGitFolders(root);
  const personal = [join(homedir(), '.gitconfig'), personalGitFile('config')];
  return [
    ...(git ? [join(git.own, 'config.worktree'), join(git.shared, 'config')] : []),
    ...(GIT_CONFIG_GLOBAL === undefined ? personal : [GIT_CONFIG_GLOBAL]),
    ...(GIT_CONFIG_NOSYSTEM ? [] : [GIT_CONFIG_SYSTEM ?? '/etc/gitconfig']),
  ];
}

function valueIn(settings: string, section: string, key: string): string | undefined {
  const parts = settings
    .split(/^[ \t]*(?=\[)/m)
    .filter((part) => part.toLowerCase().startsWith(`[${section}]`));
  const line = new RegExp(String.raw`^[ \t]*${key}[ \t]*=((?:"[^"\n]*"|[^"#;\n])*)`, 'gim');
  return [...parts.join('\n').matchAll(line)].at(-1)?.[1]?.replaceAll('"', '').trim();
}
