import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { isInside, realPath } from './confine.ts';
import { findUpward, isFolder, resolveUserPath } from './disk.ts';
import {
  CONFIG_VARIABLE,
  configNotFound,
  DEFAULT_AREAS,
  defaultConfigPath,
  EXECUTION_SYSTEM_KINDS,
  readExecutionSystem,
} from './execution-system.ts';
import { isLinkedWorktree } from './git-folders.ts';
import { readSettings } from './settings.ts';
import { type Area, SETTINGS_FILE, type Workspace } from './workspace.ts';

export interface WorkspaceOptions {
  /** The workspace's folder. Without it, the workspace is looked for from `cwd`. */
  root?: string | undefined;
  /** An execution-system-mcp JSON file that names the folder and its areas. */
  config?: string | undefined;
  /** Folders outside the workspace where records may be kept. */
  allow?: readonly string[] | undefined;
  cwd?: string | undefined;
}

export interface Purpose {
  /** The kinds that the request names. */
  kinds?: readonly string[];
  /** Whether the folder that we stand in is in use. Asked when the request names no kind. */
  isInUse?: (local: Workspace) => boolean;
  /** Refuse to guess the folder: a server is started from wherever its client happens to be. */
  mustBeConfigured?: boolean;
  /** `root` may be a folder that the first write creates. */
  mayCreateRoot?: boolean;
}

export function locateWorkspace(options: WorkspaceOptions, purpose: Purpose = {}): Workspace {
  const cwd = resolve(options.cwd ?? '.');
  const allowed = [...(options.allow ?? []), ...(process.env.DOCKETRY_ALLOW?.split(delimiter) ?? [])]
    .filter(Boolean)
    .map((folder) => resolveUserPath(cwd, folder));
  const open = ({
    root,
    areas,
    ...source
  }: {
    root: string;
    areas?: Area[];
    configFile?: string;
  }): Workspace => {
    const settings = readSettings(root);
    return {
      root,
      allowed,
      ...source,
      ...settings,
      areas: areas ?? settings.areas ?? DEFAULT_AREAS.map((name) => ({ name, kebab: kebabCase(name) })),
    };
  };

  if (options.root !== undefined) {
    const root = resolveUserPath(cwd, options.root);
    if (options.root && (isFolder(root) || (purpose.mayCreateRoot && !existsSync(root))))
      return open({ root });
    throw new DocketryError('invalid-config', `Workspace folder not found at ${options.root ? root : "''"}`);
  }
  const config = options.config || process.env[CONFIG_VARIABLE];
  if (config) return open(readExecutionSystem(resolveUserPath(cwd, config)));

  // The search ends at a worktree's root: the settings above it may be those of another checkout.
  const hasSettings = (folder: string): boolean => existsSync(join(folder, SETTINGS_FILE));
  const nearest = findUpward(cwd, (folder) => hasSettings(folder) || isLinkedWorktree(folder));
  if (nearest && hasSettings(nearest)) return open({ root: nearest });

  const local = open({ root: findUpward(cwd, (folder) => existsSync(join(folder, '.git'))) ?? cwd });
  if (!existsSync(defaultConfigPath())) {
    if (purpose.mustBeConfigured)
      throw configNotFound(
        defaultConfigPath(),
        `To serve ${local.root}, run docketry init there, or give it as --root`,
      );
    return local;
  }

  // From elsewhere, a personal system takes only its own kinds: a team's decision must not land there.
  const personal = readExecutionSystem(defaultConfigPath());
  if (isInside(realPath(personal.root), realPath(cwd))) return open(personal);
  const { kinds = [], isInUse } = purpose;
  const isLocal = kinds.length
    ? kinds.some((kind) => !EXECUTION_SYSTEM_KINDS.includes(kind))
    : isInUse?.(local);
  return isLocal ? local : { ...open(personal), onlyKinds: EXECUTION_SYSTEM_KINDS };
}
