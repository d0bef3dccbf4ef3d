import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { NodePlopAPI } from 'plop';
import { isInside } from '../workspace/confine.ts';
import { findUpward } from '../workspace/disk.ts';
import type { WorkspaceOptions } from '../workspace/locate.ts';
import { SETTINGS_FILE } from '../workspace/workspace.ts';
import { plopFlag } from './command-line.ts';

const PLOPFILES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `plopfile.${extension}`);

const holdsAny = (folder: string, names: string[]): boolean =>
  names.some((name) => existsSync(join(folder, name)));

/** plop gives the plopfile's folder when it was given none, and only a chosen folder should end the search. */
export function workspaceOptions(plop: NodePlopAPI): WorkspaceOptions {
  const base = plop.getDestBasePath();
  if (plopFlag('dest') !== undefined) return { root: base };
  const plopfile = plopFlag('plopfile');
  if (plopfile === undefined || dirname(resolve(plopfile)) !== base)
    return holdsAny(base, PLOPFILES) ? { cwd: base } : { root: base };

  // With nothing to mark the workspace, tools/generators.mjs must not start a second one in tools/.
  const cwd = resolve(plopFlag('cwd') ?? '.');
  const isMarked = findUpward(base, (folder) => holdsAny(folder, [SETTINGS_FILE, '.git']));
  return { cwd: !isMarked && isInside(cwd, base) ? cwd : base };
}
