import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { attempt } from '../util/errors.ts';
import { readFileText } from './disk.ts';
import { findGitFolders } from './git-folders.ts';

/** Includes, escapes, continued lines, and a key on its section's line. */
const NEEDS_GIT = /^\s*\[include|^\s*name\b.*\\|\\$|^\s*\[user\][ \t]*\w/im;

/** The name that git would give a commit's author. Starting git costs every write some milliseconds, so plain settings are read here. */
export function gitUserName(root: string): string | undefined {
  const { env } = process;
  if (env.GIT_AUTHOR_NAME) return env.GIT_AUTHOR_NAME;
  if (env.GIT_CONFIG_COUNT || env.GIT_CONFIG_PARAMETERS) return askGit(root);
  for (const file of settingsFiles(root)) {
    const text = attempt(() => readFileText(file));
    if (typeof text !== 'string') continue;
    if (NEEDS_GIT.test(text)) return askGit(root);
    const name = nameIn(text);
    if (name) return name;
  }
  return undefined;
}

/** The one that wins comes first. */
function settingsFiles(root: string): string[] {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_NOSYSTEM, GIT_CONFIG_SYSTEM, XDG_CONFIG_HOME } = process.env;
  const git = findGitFolders(root);
  const personal = [
    join(homedir(), '.gitconfig'),
    join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'config'),
  ];
  return [
    ...(git ? [join(git.own, 'config.worktree'), join(git.shared, 'config')] : []),
    ...(GIT_CONFIG_GLOBAL === undefined ? personal : [GIT_CONFIG_GLOBAL]),
    ...(GIT_CONFIG_NOSYSTEM ? [] : [GIT_CONFIG_SYSTEM ?? '/etc/gitconfig']),
  ];
}

function nameIn(settings: string): string | undefined {
  const sections = settings.split(/^[ \t]*(?=\[)/m).filter((section) => /^\[user\]/i.test(section));
  const values = [...sections.join('\n').matchAll(/^[ \t]*name[ \t]*=((?:"[^"\n]*"|[^"#;\n])*)/gim)];
  return values.at(-1)?.[1]?.replaceAll('"', '').trim();
}

function askGit(root: string): string | undefined {
  const { stdout } = spawnSync('git', ['-C', root, 'config', '--get', 'user.name'], {
    // Windows looks for a program in the working folder first, where a cloned repository could have put one.
    cwd: dirname(process.execPath),
    encoding: 'utf8',
    timeout: 5000,
    windowsHide: true,
  });
  return stdout?.trim() || undefined;
}
