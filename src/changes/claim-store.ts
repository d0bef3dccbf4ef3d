// Claims are kept beside git's own files, one file each, so that all the worktrees of a clone see them. Outside a
// repository, or where a sandbox forbids writing to `.git`, they are kept in the workspace's state folder.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { UNIT_SORTS, type Unit } from '../syntax/units.ts';
import { attempt, DocketryError, inFile, messageOf, systemCode } from '../util/errors.ts';
import { fnv1a } from '../util/hash.ts';
import { isMapping, toList, toText, type Value } from '../util/value.ts';
import { confine } from '../workspace/confine.ts';
import { isFolder, readFileText, readFolder } from '../workspace/disk.ts';
import { findGitFolders } from '../workspace/git-folders.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { afterwards } from './apply.ts';
import { ignoreInGit } from './commit.ts';
import { acquireLock } from './lock.ts';
import { ownerForNewIn } from './owner.ts';
import { patiently, removeFile, writeNewFile } from './write-files.ts';

/** How a claim names its record. */
export interface Pointer {
  ref: string;
  title: string;
  /** For an entry with no id: the part of the outline around it, and which unit of that it is. */
  place?: { units: Unit[]; at: number } | undefined;
}

export interface StoredClaim extends Pointer {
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
  const stored = typeof text === 'string' ? parseMapping(text) : {};
  const { version, actor, time, root, movedFrom, replaced } = stored;
  const pointer = toPointer(stored);
  if (version !== 1 || !pointer || typeof actor !== 'string' || typeof root !== 'string') return undefined;
  if (typeof time !== 'string' || Number.isNaN(Date.parse(time)) || !isMapping(replaced)) return undefined;
  const from = typeof movedFrom === 'string' ? movedFrom : undefined;
  return { ...pointer, actor, time, root, movedFrom: from, replaced, file };
}

export const parsePointer = (text: string): Pointer | undefined => toPointer(parseMapping(text));

function toPointer({ ref, title, place }: Record<string, Value>): Pointer | undefined {
  if (typeof ref !== 'string') return undefined;
  if (!isMapping(place)) return { ref, title: toText(title) };
  const units = toList(place.units)
    .filter(isMapping)
    .map(
      ({ is, text, level, name, entry }): Unit => ({
        is: UNIT_SORTS.find((sort) => sort === is) ?? 'prose',
        text: toText(text),
        gap: '',
        level: Number(level),
        name: toText(name),
        entry: isMapping(entry) ? { title: toText(entry.title), birth: toText(entry.birth) } : undefined,
      }),
    );
  return { ref, title: toText(title), place: { units, at: Number(place.at) } };
}

function parseMapping(text: string): Record<string, Value> {
  try {
    const value: unknown = JSON.parse(text);
    return isMapping(value) ? value : {};
  } catch (error) {
    if (error instanceof SyntaxError) return {};
    throw error;
  }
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
