import fs, { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decode } from '../syntax/text-file.ts';
import { ABSENT, attempt, DocketryError, messageOf, systemCode, tolerate } from '../util/errors.ts';
import { checkoutOf } from '../workspace/checkout.ts';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type ActorOptions, namedActor, resolveActor } from './actor.ts';
import { afterwards, apply, verify } from './apply.ts';
import { assertWithinBoundaries } from './boundaries.ts';
import type { Change, FolderChange } from './change.ts';
import { Draft } from './draft.ts';
import { acquireLock } from './lock.ts';
import { withModesKept } from './modes.ts';
import { canGiveTo, ownerForNewIn } from './owner.ts';
import { describeRecovery, findCutOffWrite, recover } from './recover.ts';
import { folderChanges } from './whole-folder.ts';
import { removeEmptyFolders, writeNewFile } from './write-files.ts';

export interface WriteOptions extends ActorOptions {
  /** Plan and check the changes, and write nothing. */
  dryRun?: boolean | undefined;
  /** The name that history gives as the source of the write. Default: `library`. */
  via?: string | undefined;
  /** If it is aborted before the write begins, nothing is written and the call rejects with its reason. */
  signal?: AbortSignal | undefined;
}

export interface FileChange {
  op: 'create' | 'edit' | 'move' | 'delete';
  path: string;
  /** Where a moved file was. */
  from?: string;
  /** In a dry run, the file's text as it is now. */
  before?: string;
  /** In a dry run, the file's text as it would be. */
  after?: string;
  /** In a dry run, set for a file that is not text, and so has no `before` or `after`. */
  binary?: true;
}

export interface WriteResult {
  root: string;
  changes: FileChange[];
  dryRun?: true;
  /** What the user should know, although the write went ahead. */
  notices?: string[];
  /** What followed from the write, such as another record's new state. */
  news?: string[];
  /** The files that were to be made, but are there already and were left alone. */
  kept?: string[];
}

export interface Plan<T> {
  /** One line for the history. */
  summary: string;
  result: T;
  /** The kind whose record is being created, for the wording of a failure. */
  creates?: string;
  /** For an undo or a redo, whose changes come from history and not from the draft. */
  undo?: Reversal;
}

export interface Reversal {
  step: number;
  redoes?: number | undefined;
  changes: Change[];
  folders: FolderChange[];
  /** The folders to remove afterwards if nothing is left in them, each after its parent. */
  emptied: string[];
}

/** Takes the lock, has `planner` edit a draft, and applies the result. Every operation writes through here. */
export async function commit<T extends object>(
  workspace: Workspace,
  options: WriteOptions,
  planner: (draft: Draft) => Plan<T>,
): Promise<WriteResult & T> {
  options.signal?.throwIfAborted();
  const actor = namedActor(options);
  let planned: Planned<T> | undefined;
  const plan = (): Planned<T> => {
    const draft = new Draft(workspace, { actor, defaultActor: options.defaultActor });
    const made = planner(draft);
    const folders = made.undo?.folders ?? folderChanges(draft);
    const changes = made.undo?.changes ?? changesOf(draft, folders);
    planned = {
      ...made,
      changes,
      folders,
      notices: [...draft.notices, ...replacementNotices(workspace, changes)],
      news: draft.news,
      kept: draft.kept,
      emptied: made.undo?.emptied ?? draft.emptied,
    };
    return planned;
  };
  const state = confine(workspace, STATE_FOLDER);

  // Taking the lock creates the state folder, and a refused command must leave nothing behind. So where that folder
  // does not exist yet, plan once without the lock first.
  let preview: Planned<T> | undefined;
  if (options.dryRun || !fs.existsSync(state)) {
    const refusal = attempt(() => {
      preview = plan();
      verify(workspace, preview.changes);
      const cutOff = options.dryRun && findCutOffWrite(workspace);
      if (cutOff) preview.notices.unshift(cutOff.message);
    });
    // If the folder has appeared meanwhile, the plan may have seen half of another process's write.
    if (options.dryRun || !fs.existsSync(state)) {
      if (refusal) throw refusal;
      if (preview && (options.dryRun || !preview.changes.length))
        return describe(workspace, preview, options);
    } else preview = undefined;
  }
  let release: (() => void) | undefined;
  let recovered: string | undefined;
  try {
    release = await acquireLock(confine(workspace, `${STATE_FOLDER}/lock`));
    ignoreInGit(state);
    options.signal?.throwIfAborted();
    const recovery = recover(workspace);
    recovered = recovery && describeRecovery(recovery);
    const isFirstWrite = !fs.existsSync(join(state, 'history'));
    const final = preview && isFirstWrite ? preview : plan();
    if (recovered) final.notices.unshift(recovered);
    const { summary, changes, folders, undo } = final;
    if (changes.length)
      apply(workspace, {
        via: options.via ?? 'library',
        actor: resolveActor(workspace, options),
        summary,
        changes,
        folders: folders.length ? folders : undefined,
        undoes: undo?.step,
        redoes: undo?.redoes,
      });
    afterwards(() => removeEmptyFolders(workspace, final.emptied));
    return describe(workspace, final, options);
  } catch (error) {
    // The message names the file, which only a plan knows. In a read-only folder the lock fails first, so plan now.
    const failure = systemCode(error)
      ? writeFailure(workspace, planned ?? (release ? { changes: [] } : plan()), error)
      : error;
    // The rollback stands although this write is refused, and there is no other chance to say so.
    if (recovered && failure instanceof DocketryError) failure.message += `\n${recovered}`;
    throw failure;
  } finally {
    afterwards(() => release?.());
  }
}

function changesOf(draft: Draft, folders: readonly FolderChange[]): Change[] {
  const changes = draft.changes();
  assertWithinBoundaries(draft, changes);
  const checkout = checkoutOf(draft);
  for (const change of changes)
    if (change.from && checkout.ignores(change.path) && !checkout.ignores(change.from)) change.hides = true;
  return withModesKept(draft.workspace, changes, folders);
}

type Planned<T> = Plan<T> & {
  changes: Change[];
  folders: FolderChange[];
  notices: string[];
  news: string[];
  kept: string[];
  emptied: string[];
};

export function ignoreInGit(state: string): void {
  const file = join(state, '.gitignore');
  const existing = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!existing || (existing.isFile() && !existing.size))
    writeNewFile(file, [Buffer.from('*\n')], { owner: ownerForNewIn(state), flush: false });
}

function describe<T>(workspace: Workspace, planned: Planned<T>, { dryRun }: WriteOptions): WriteResult & T {
  const changes = planned.changes.map(({ op, path, from, before, after }) => ({
    op,
    path,
    ...(from && { from }),
    ...(dryRun && textsOf(before, after)),
  }));
  const { notices, news, kept } = planned;
  return {
    root: workspace.root,
    ...planned.result,
    changes,
    ...(dryRun && { dryRun }),
    ...(notices.length && { notices }),
    ...(news.length && { news }),
    ...(kept.length && { kept }),
  };
}

function textsOf(before?: Buffer, after?: Buffer): Pick<FileChange, 'before' | 'after' | 'binary'> {
  const texts = attempt(() => ({
    ...(before && { before: decode(before) }),
    ...(after && { after: decode(after) }),
  }));
  return texts instanceof DocketryError ? { binary: true } : texts;
}

function writeFailure(
  workspace: Workspace,
  { creates, changes }: Pick<Planned<unknown>, 'creates' | 'changes'>,
  cause: unknown,
): DocketryError {
  if (!['EACCES', 'EPERM', 'EROFS'].includes(systemCode(cause) ?? '')) {
    const task = creates ? `create ${creates} file` : 'write the change';
    return new DocketryError('write-failed', `Failed to ${task}: ${messageOf(cause)}`, { cause });
  }
  const message = creates
    ? `Permission denied creating ${creates} at ${join(workspace.root, changes[0]?.path ?? '')}`
    : `Permission denied, so nothing was changed: ${messageOf(cause)}`;
  return new DocketryError('permission-denied', message, { cause });
}

/**
 * An edit replaces a file with a new one, so that nobody sees it half written. These notices tell the user what the
 * new file cannot keep: hard links, and sometimes the owner or the mode.
 */
function replacementNotices(workspace: Workspace, changes: readonly Change[]): string[] {
  return changes.flatMap(({ path, from = path, before, after, mode = 0, newMode = mode }) => {
    const stats =
      before && after && tolerate([...ABSENT, 'EACCES'], () => statSync(resolve(workspace.root, from)));
    if (!stats) return [];
    const notices: string[] = [];
    if (mode & ~newMode)
      notices.push(
        `${path} gets the mode ${newMode.toString(8)}, to keep the text that it receives as private as it was`,
      );
    if (stats.nlink > 1) notices.push(`${path} is split from its other hard links, which keep the old text`);
    if (!canGiveTo(stats))
      notices.push(`${path} gets a new owner or group, since only root can keep the ones that it had`);
    return notices;
  });
}
