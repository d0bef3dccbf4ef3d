// Which kinds there are, told from the names of folders.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from '../util/words.ts';
import {
  builtInFolder,
  type Origin,
  type TemplateFolder,
  templateFolders,
} from '../workspace/template-folders.ts';
import { KIND_FILE, type Workspace } from '../workspace/workspace.ts';

export const KIND_NAME = /^[a-z][a-z\d_-]*$/;

/**
 * In a pack or the personal folder, a folder with no kind.yaml only adds files to a kind of that name.
 * It serves many workspaces, and is no mistake in those that lack the kind.
 */
function namesIn({ origin, absolute, subfolders }: TemplateFolder): string[] {
  const isShared = origin === 'pack' || origin === 'personal';
  return subfolders.filter(
    (name) => KIND_NAME.test(name) && (!isShared || existsSync(join(absolute, name, KIND_FILE))),
  );
}

interface Names {
  all: string[];
  served: string[];
  user: string[];
  added: string[];
}

const known = new WeakMap<Workspace, Names>();

function namesOf(workspace: Workspace): Names {
  const names = known.get(workspace) ?? findNames(workspace);
  known.set(workspace, names);
  return names;
}

function findNames(workspace: Workspace): Names {
  const from = (...origins: Origin['origin'][]): string[] => [
    ...new Set(
      templateFolders(workspace).flatMap((one) => (origins.includes(one.origin) ? namesIn(one) : [])),
    ),
  ];
  const builtIn = from('built-in');
  const user = from('workspace', 'pack');
  const added = [...new Set([...user, ...from('personal')])].filter((name) => !builtIn.includes(name));
  const all = [...builtIn, ...added].sort(compareText);
  return { all, user, added, served: all.filter((name) => workspace.onlyKinds?.includes(name) ?? true) };
}

export const builtInKindNames = (): string[] => namesIn(builtInFolder());

/** The kinds that the workspace serves. */
export const kindNames = (workspace: Workspace): string[] => namesOf(workspace).served;

/** Also those that `onlyKinds` leaves out, which the others may still refer to. */
export const allKindNames = (workspace: Workspace): string[] => namesOf(workspace).all;

/** The kinds that the workspace has chosen: those in its templates folder, and those of its packs. */
export const userKindNames = (workspace: Workspace): string[] => namesOf(workspace).user;

/** The kinds that are not built in, in the order of their folders. */
export const addedKindNames = (workspace: Workspace): string[] => namesOf(workspace).added;
