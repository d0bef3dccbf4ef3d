// Finds a pack by looking at folders alone. Node's resolver would obey `exports`, and loading would run code.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DocketryError } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { isInside, realPath } from './confine.ts';
import { findUpward, isFolder, resolveUserPath } from './disk.ts';
import { KIND_FILE, type Pack } from './workspace.ts';

const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w-][\w.~-]*$/;

/** A name that could be either is an installed package first, and else a folder of the workspace. */
export function findPack(root: string, name: string): Pack {
  const refuse = (problem: string): DocketryError =>
    new DocketryError('invalid-config', `The pack ${quoted(name)} ${problem}`);
  if (!name.trim() || name.includes('\0')) throw refuse('must name a folder or an npm package');

  const mayBePackage = PACKAGE_NAME.test(name);
  const installed = mayBePackage ? findPackage(root, name) : undefined;
  const base = installed ?? resolveUserPath(root, name);
  if (!isFolder(base)) {
    throw refuse(
      mayBePackage
        ? `is not installed, and is not a folder in ${root}. Install it with npm, or take it out of 'packs'`
        : `was not found: ${base} is not a folder`,
    );
  }

  const templates = join(base, 'templates');
  // With a kind.yaml, it is a kind that is named "templates".
  if (!isFolder(templates) || existsSync(join(templates, KIND_FILE))) {
    if (installed) throw refuse(`has no templates folder of kinds in ${installed}`);
    if (existsSync(join(base, KIND_FILE))) throw refuse('is one kind. Name the folder that holds it');
    return { name, folder: base };
  }
  if (!isInside(realPath(base), realPath(templates)))
    throw refuse(`has a templates folder that leads to ${realPath(templates)}, outside the pack`);
  return { name, folder: templates };
}

function findPackage(root: string, name: string): string | undefined {
  const packageIn = (folder: string): string => join(folder, 'node_modules', name);
  const holder = findUpward(realPath(root), (folder) => isFolder(packageIn(folder)));
  return holder && packageIn(holder);
}
