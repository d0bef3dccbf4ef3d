// The folders in which kinds and partials are looked for, and how far each is trusted.

import { existsSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { BUILT_IN_KINDS } from '../package.ts';
import { DocketryError, inFile } from '../util/errors.ts';
import { confine, isInside, realPath } from './confine.ts';
import { readFolder, userFolder } from './disk.ts';
import { KIND_FILE, type Pack, USER_KINDS, type Workspace } from './workspace.ts';

export interface Origin {
  origin: 'workspace' | 'pack' | 'personal' | 'built-in';
  /** The pack's name, as docketry.yaml writes it. */
  pack?: string;
}

export interface TemplateFolder extends Origin {
  /** As messages name it: from the workspace's root if it is inside, else absolute. */
  path: string;
  absolute: string;
  /** The names of the folders in it. */
  subfolders: string[];
  /** Whether a file in it may be used at all. One that may not is treated as absent. */
  offers(file: string): boolean;
  /** Where to read a path in it. Refuses one that a symbolic link takes out of bounds. */
  reach(path: string): string;
}

const known = new WeakMap<Workspace, TemplateFolder[]>();

/** In the order in which they are searched. */
export function templateFolders(workspace: Workspace): TemplateFolder[] {
  const absent = workspace.gitPacks?.find(({ isFetched }) => !isFetched);
  if (absent)
    throw new DocketryError(
      'invalid-config',
      `The pack ${absent.name} has not been fetched. Run docketry update`,
    );
  const folders = known.get(workspace) ?? [
    {
      ...openFolder('workspace', join(workspace.root, USER_KINDS), USER_KINDS),
      reach: (path: string) => confine(workspace, `${USER_KINDS}/${path}`),
    },
    ...(workspace.packs ?? []).map((pack) => packFolder(workspace, pack)),
    // Its links are followed anywhere: they are the user's own, and dotfile managers make them.
    ...personalFolder(),
    builtInFolder(),
  ];
  known.set(workspace, folders);
  return folders;
}

export const builtInFolder = (): TemplateFolder => openFolder('built-in', BUILT_IN_KINDS);

function openFolder(origin: Origin['origin'], absolute: string, path = absolute): TemplateFolder {
  const entries = existsSync(absolute) ? inFile(absolute, () => readFolder(absolute)) : [];
  return {
    origin,
    path,
    absolute,
    subfolders: entries.filter((entry) => !entry.isFile()).map((entry) => entry.name),
    offers: () => true,
    reach: (inside) => `${absolute}${sep}${inside}`,
  };
}

function personalFolder(): TemplateFolder[] {
  const folder = userFolder();
  return folder ? [openFolder('personal', join(folder, 'templates'))] : [];
}

function packFolder({ root }: Workspace, { name, folder }: Pack): TemplateFolder {
  const base = [root, realPath(root)].find((one) => isInside(one, folder));
  const path = base === undefined ? folder : relative(base, folder).split(sep).join('/') || '.';
  const bounds = realPath(folder);
  const isElsewhere = !isInside(realPath(root), bounds);
  return {
    ...openFolder('pack', folder, path),
    pack: name,
    // Otherwise a cloned repository could list ~/.config as a pack, and take any file there for a template.
    offers: (file) =>
      !isElsewhere ||
      /(\.hbs|\/extra-fields\.yaml)$/.test(file) ||
      existsSync(join(folder, file.split('/')[0] ?? '', KIND_FILE)),
    reach(inside) {
      const real = realPath(join(folder, inside));
      if (isInside(bounds, real)) return real;
      throw new DocketryError('invalid-kind', `It leads to ${real}, outside the pack '${name}'`);
    },
  };
}
