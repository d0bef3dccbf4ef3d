// What the user has allowed a workspace to run or fetch. It is kept in their own settings, where no clone can put it.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt, DocketryError } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { realPath } from './confine.ts';
import { readFileBytes, readFileText, readFolder, userFolder } from './disk.ts';
import { cloneIdentity } from './git-folders.ts';
import type { Workspace } from './workspace.ts';

const sha256 = (data: string | Buffer): string =>
  lazy.crypto().createHash('sha256').update(data).digest('hex');

/** All that trust is given to. If any of it changes, the trust no longer holds. */
function termsOf({ root, commands = {}, plopfile }: Workspace): string {
  const code = plopfile && attempt(() => readFileBytes(resolve(root, plopfile)));
  return JSON.stringify({
    commands: Object.entries(commands).sort(([one], [other]) => (one < other ? -1 : 1)),
    plopfile: plopfile && [plopfile, Buffer.isBuffer(code) && sha256(code)],
  });
}

/** A clone's folder holds a file for each worktree in which trust was given, since their settings may differ. */
function grantsFolder({ root }: Workspace): string | undefined {
  const folder = userFolder();
  return folder && join(folder, 'trust', sha256(cloneIdentity(root)));
}

export function isTrusted(workspace: Workspace): boolean {
  if (process.env.DOCKETRY_TRUST === '1') return true;
  const folder = grantsFolder(workspace);
  if (!folder) return false;
  const terms = termsOf(workspace);
  return readFolder(folder).some(({ name }) => readFileText(join(folder, name)) === terms);
}

/** Call it before anything is run, loaded or fetched. `need` says what, as in "The generator 'api' runs 'install'". */
export function assertTrusted(workspace: Workspace, need: string): void {
  if (isTrusted(workspace)) return;
  throw new DocketryError(
    'untrusted',
    `${need}, which needs your trust. Read docketry.yaml, and then run docketry trust in ${workspace.root}`,
  );
}

export function grantTrust(workspace: Workspace): void {
  const folder = grantsFolder(workspace);
  if (!folder)
    throw new DocketryError(
      'invalid-config',
      'There is no home folder to keep trust in. Set XDG_CONFIG_HOME',
    );
  const file = join(folder, `${sha256(realPath(workspace.root))}.json`);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, termsOf(workspace));
}

/** For every worktree of the clone. */
export function revokeTrust(workspace: Workspace): void {
  const folder = grantsFolder(workspace);
  if (folder) rmSync(folder, { recursive: true, force: true });
}
