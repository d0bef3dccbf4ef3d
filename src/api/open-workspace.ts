import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { kindsInUse } from '../insights/kinds-in-use.ts';
import { locateWorkspace, type Purpose, type WorkspaceOptions } from '../workspace/locate.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';

/** Finds the workspace for a request. A folder with history is in use even after its last record is gone. */
export function openFor(options: WorkspaceOptions, purpose: Purpose = {}): Workspace {
  const isInUse = (local: Workspace): boolean =>
    existsSync(join(local.root, STATE_FOLDER)) || kindsInUse(local).length > 0;
  return locateWorkspace(options, { isInUse, ...purpose });
}

/**
 * For a process that serves many calls. Each call of the result opens the workspace again, so it sees changed settings
 * and kinds, but records stay in memory while their files are unchanged.
 */
export function workspaceOpener(options: WorkspaceOptions = {}, purpose?: Purpose): () => Workspace {
  const cacheKey = {};
  return () => ({ ...(purpose ? locateWorkspace(options, purpose) : openFor(options)), cacheKey });
}

/** Opens the workspace at `root`, or finds one as the command does. Kinds and settings are read once. */
export function openWorkspace(options: WorkspaceOptions = {}): Workspace {
  return openFor(options);
}
