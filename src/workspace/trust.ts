// What the user has allowed a workspace to run or fetch. It is kept in their own settings, where no clone can put it.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { attempt, DocketryError } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { realPath } from './confine.ts';
import { readFileBytes, readFileText, readFolder, trustFolder } from './disk.ts';
import { cloneIdentity } from './git-folders.ts';
import type { Command, Workspace } from './workspace.ts';

const sha256 = (data: string | Buffer): string =>
  lazy.crypto().createHash('sha256').update(data).digest('hex');

/** All that trust is given to. If any of it changes, the trust no longer holds. */
export interface TrustTerms {
  commands: Record<string, Command>;
  plopfile?: string;
  /** Those from git. */
  packs: string[];
}

export function trustTerms({ commands = {}, plopfile, gitPacks = [] }: Workspace): TrustTerms {
  return { commands, ...(plopfile && { plopfile }), packs: gitPacks.map(({ name }) => name) };
}

/** The terms as they are stored, with what the plopfile holds. */
function grantFor(workspace: Workspace): string {
  const { commands, ...terms } = trustTerms(workspace);
  const { root, plopfile } = workspace;
  const code = plopfile && attempt(() => readFileBytes(resolve(root, plopfile)));
  const grant = JSON.stringify({
    ...terms,
    commands: Object.entries(commands).sort(([one], [other]) => (one < other ? -1 : 1)),
    code: Buffer.isBuffer(code) ? sha256(code) : undefined,
  });
  return `${grant}\n`;
}

/** A clone's folder holds a file for each worktree in which trust was given, since their settings may differ. */
function grantsFolder({ root }: Workspace): string | undefined {
  const folder = trustFolder();
  return folder && join(folder, sha256(cloneIdentity(root)));
}

export const isTrusted = (workspace: Workspace): boolean =>
  process.env.DOCKETRY_TRUST === '1' || isGranted(workspace);

export function isGranted(workspace: Workspace): boolean {
  const folder = grantsFolder(workspace);
  if (!folder) return false;
  const grant = grantFor(workspace);
  return readFolder(folder).some(({ name }) => readFileText(join(folder, name)) === grant);
}

/** Call it before anything is run, loaded or fetched. `need` says what, as in "The generator 'api' runs 'install'". */
export function assertTrusted(workspace: Workspace, need: string): void {
  if (isTrusted(workspace)) return;
  throw new DocketryError(
    'untrusted',
    `${need}, which needs your trust. Read docketry.yaml, and then run docketry trust in ${workspace.root}`,
  );
}

/** Shows the user what trust would allow, and gives their answer. Only a front end with a person at it has one. */
export type AskTrust = (workspace: Workspace) => Promise<boolean>;

/** Does a task. If that is refused for want of trust, and the user then gives it, does it again. */
export async function withTrust<T>(
  workspace: Workspace,
  ask: AskTrust | undefined,
  task: () => T | Promise<T>,
): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (!(error instanceof DocketryError && error.code === 'untrusted' && (await ask?.(workspace))))
      throw error;
    grantTrust(workspace);
    return task();
  }
}

/** For people to read. Where one argument ends is plain, and no character can hide another. */
export function commandLine(args: readonly string[]): string {
  const escaped = (text: string): string =>
    JSON.stringify(text).replace(
      /[\p{C}\p{Zl}\p{Zp}]/gu,
      (one) => `\\u{${one.codePointAt(0)?.toString(16)}}`,
    );
  return args.map((text) => (/^[\w@%+=:,./{}#-]+$/.test(text) ? text : escaped(text))).join(' ');
}

export function grantTrust(workspace: Workspace): void {
  const folder = grantsFolder(workspace);
  if (!folder)
    throw new DocketryError(
      'invalid-config',
      'There is no home folder to keep trust in. Set XDG_CONFIG_HOME',
    );
  const file = join(folder, `${sha256(realPath(workspace.root))}.json`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(file, grantFor(workspace));
}

/** For every worktree of the clone. */
export function revokeTrust(workspace: Workspace): void {
  const folder = grantsFolder(workspace);
  if (folder) rmSync(folder, { recursive: true, force: true });
}
