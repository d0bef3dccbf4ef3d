// Packs that are a git repository at a tag: how one is named, the commit that it is pinned to, and where its files are.

import { join } from 'node:path';
import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { DocketryError, inFile } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { isMapping, own } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { readFileText } from './disk.ts';
import { findGitFolders } from './git-folders.ts';
import { type GitPack, STATE_FOLDER } from './workspace.ts';

export const PINS_FILE = '.docketry/packs.yaml';

const GIT_URL = /^(?:git\+)?((?:(?:https?|ssh|git|file):\/\/|\w[\w.-]*@\w[\w.-]*:)[^#]+)(?:#(.*))?$/s;

/** Undefined for a name that is not a URL. */
export function gitPackNamed(root: string, name: string): Omit<GitPack, 'isFetched'> | undefined {
  const [, url, tag] = GIT_URL.exec(name) ?? [];
  if (url === undefined) return undefined;
  if (!tag || /[\p{Cc} ~^:?*[\\]/u.test(tag))
    throw new DocketryError('invalid-config', `The pack ${quoted(name)} needs a tag, as in ${url}#v1.0.0`);
  return { name, url, tag, commit: pinOf(root, name) };
}

function pinOf(root: string, name: string): string | undefined {
  const stored = inFile(PINS_FILE, () => parseYaml(readFileText(join(root, PINS_FILE)) ?? '').value);
  const pin = isMapping(stored) && isMapping(stored.packs) ? own(stored.packs, name) : undefined;
  if (pin === undefined || (typeof pin === 'string' && /^[\da-f]{40}$/.test(pin))) return pin;
  throw new DocketryError('invalid-config', `In ${PINS_FILE}, ${quoted(name)} must have a whole commit id`);
}

export function pinsText(packs: readonly GitPack[]): string {
  const pins = Object.fromEntries(packs.map(({ name, commit }) => [name, commit]));
  const yaml = lazy.yaml().stringify({ version: 1, packs: pins }, { lineWidth: 0 });
  return `# The commit of each pack from git. \`docketry update\` writes this file: commit it.\n${yaml}`;
}

/** Holds a folder for each commit that has been fetched. A clone's worktrees share it, and git tracks none of it. */
export function packStore(root: string): string {
  const git = findGitFolders(root);
  return git ? join(git.shared, 'docketry', 'packs') : join(root, STATE_FOLDER, 'packs');
}
