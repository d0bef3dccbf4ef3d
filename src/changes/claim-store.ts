// Claims are kept beside git's own files, one file each, so that all the worktrees of a clone see them. Outside a
// repository, or where a sandbox forbids writing to `.git`, they are kept in the workspace's state folder.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, DocketryError, inFile, messageOf, systemCode } from '../util/errors.ts';
import { fnv1a } from '../util/hash.ts';
import { isMapping, type Value } from '../util/value.ts';
import { confine } from '../workspace/confine.ts';
import { isFolder, readFileText, readFolder } from '../workspace/disk.ts';
import { findGitFolders } from '../workspace/git-folders.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { afterwards } from './apply.ts';
import { ignoreInGit } from './commit.ts';
import { acquireLock } from './lock.ts';
import { ownerForNewIn } from './owner.ts';
import { patiently, removeFile, writeNewFile } from './write-files.ts';

export interface StoredClaim {
  ref: string;
  title: string;
  actor: string;
  /** An ISO timestamp. */
  time: string;
  /** The real path of the workspace in which the claim was made. */
  root: string;
  /** The state that the claim moved the record from, if it moved it. */
  movedFrom?: string | undefined;
  /** The fields that the claim changed, as they were before. Null for one that was not set. */
  replaced: Record<string, Value>;
}

export interface KeptClaim extends StoredClaim {
  file: string;
}

const localFolder = (workspace: Workspace): string => confine(workspace, `${STATE_FOLDER}/claims`);

function sharedFolder(workspace: Workspace): string | undefined {
  const git = findGitFolders(workspace.root);
  // One repository may hold several workspaces.
  return (
    git && join(git.shared, 'docketry', git.prefix ? `claims-${fnv1a(git.prefix).toString(36)}` : 'claims')
  );
}

const foldersOf = (workspace: Workspace): string[] =>
  [sharedFolder(workspace) ?? [], localFolder(workspace)].flat();

/** Newest first. */
export function readClaims(workspace: Workspace): KeptClaim[] {
  const files = foldersOf(workspace).flatMap((folder) =>
    inFile(folder, () => readFolder(folder))
      .filter(({ name }) => name.endsWith('.json'))
      .map(({ name }) => join(folder, name)),
  );
  return files
    .flatMap((file) => readClaim(file) ?? [])
    .sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
}

/** A damaged claim counts for nothing. The record itself still shows who it is assigned to. */
function readClaim(file: string): KeptClaim | undefined {
  const text = attempt(() => readFileText(file));
  let stored: unknown;
  try {
    stored = typeof text === 'string' ? JSON.parse(text) : undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  if (!isMapping(stored) || stored.version !== 1) return undefined;
  const { ref, title, actor, time, root, movedFrom, replaced } = stored;
  if (typeof ref !== 'string' || typeof actor !== 'string' || typeof root !== 'string') return undefined;
  if (typeof time !== 'string' || Number.isNaN(Date.parse(time)) || !isMapping(replaced)) return undefined;
  const from = typeof movedFrom === 'string' ? movedFrom : undefined;
  return { ref, title: String(title), actor, time, root, movedFrom: from, replaced, file };
}

export interface ClaimWriter {
  add(claim: StoredClaim): void;
  remove(claim: KeptClaim): void;
  /** What the user should know about where the claims are kept. */
  notices: string[];
}

const DENIED = ['EACCES', 'EPERM', 'EROFS'];

/**
 * Runs `task` while no other process, in any worktree, can claim. The workspace's own lock is taken inside this one.
 * Called without a writer, `task` must be a dry run.
 */
export async function withClaimsLocked<T>(
  workspace: Workspace,
  task: (writer?: ClaimWriter) => Promise<T>,
): Promise<T> {
  // Taking the lock creates folders, and a refused command must leave nothing behind.
  const isFirst = (): boolean => !foldersOf(workspace).some(isFolder);
  if (isFirst())
    await task().catch((error: unknown) => {
      // Without the lock, it may have seen half of another process's write.
      if (isFirst() && !(error instanceof DocketryError && error.code === 'conflict')) throw error;
    });
  let release: (() => void) | undefined;
  try {
    const locked = await lockClaims(workspace);
    release = locked.release;
    return await task({
      add: (claim) => writeClaim(locked.folder, claim),
      remove: ({ file }) => removeFile(file),
      notices: locked.notices,
    });
  } catch (cause) {
    const code = systemCode(cause);
    if (!code) throw cause;
    const message = `Failed to store the claim: ${messageOf(cause)}`;
    throw new DocketryError(DENIED.includes(code) ? 'permission-denied' : 'write-failed', message, { cause });
  } finally {
    afterwards(() => release?.());
  }
}

async function lockClaims(
  workspace: Workspace,
): Promise<{ folder: string; release: () => void; notices: string[] }> {
  const shared = sharedFolder(workspace);
  try {
    if (shared) return { folder: shared, release: await acquireLock(join(shared, 'lock')), notices: [] };
  } catch (error) {
    if (!DENIED.includes(systemCode(error) ?? '')) throw error;
  }
  const folder = localFolder(workspace);
  const release = await acquireLock(join(folder, 'lock'));
  afterwards(() => ignoreInGit(confine(workspace, STATE_FOLDER)));
  const notices = shared ? [`${shared} cannot be written, so other worktrees do not see this claim`] : [];
  return { folder, release, notices };
}

function writeClaim(folder: string, claim: StoredClaim): void {
  const file = join(folder, `${Date.now().toString(36)}-${fnv1a(claim.ref).toString(36)}.json`);
  const temporary = join(folder, 'new.tmp');
  const text = `${JSON.stringify({ version: 1, ...claim })}\n`;
  writeNewFile(temporary, [Buffer.from(text)], { owner: ownerForNewIn(folder), flush: false });
  patiently(() => renameSync(temporary, file));
}
