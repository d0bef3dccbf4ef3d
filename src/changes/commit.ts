import fs from 'node:fs';
import { join } from 'node:path';
import { decode } from '../syntax/encoding.ts';
import { attempt, DocketryError, messageOf, systemCode } from '../util/errors.ts';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type ActorOptions, actAs, namedActor, resolveActor } from './actor.ts';
import { afterwards, apply, recover, verify } from './apply.ts';
import type { Change } from './change.ts';
import { Draft } from './draft.ts';
import { acquireLock } from './lock.ts';
import { replacementNotices } from './notices.ts';
import { ownerForNewIn } from './owner.ts';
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
  /** For an undo, which replays stored bytes and has no use for the draft. */
  undo?: { step: number; redoes?: number | undefined; changes: Change[]; emptied: string[] };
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
    const draft = new Draft(workspace);
    actAs(draft, { actor, defaultActor: options.defaultActor });
    const made = planner(draft);
    const changes = made.undo?.changes ?? draft.changes();
    planned = {
      ...made,
      changes,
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
    });
    // If the folder has appeared meanwhile, the plan may have seen half of another process's write.
    if (options.dryRun || !fs.existsSync(state)) {
      if (refusal) throw refusal;
      if (preview && (options.dryRun || !preview.changes.length))
        return describe(workspace, preview, options);
    } else preview = undefined;
  }
  let release: (() => void) | undefined;
  try {
    release = await acquireLock(confine(workspace, `${STATE_FOLDER}/lock`));
    ignoreInGit(state);
    options.signal?.throwIfAborted();
    recover(workspace);
    const isFirstWrite = !fs.existsSync(join(state, 'history'));
    const final = preview && isFirstWrite ? preview : plan();
    const { summary, changes, undo } = final;
    if (changes.length)
      apply(workspace, {
        via: options.via ?? 'library',
        actor: resolveActor(workspace, options),
        summary,
        changes,
        undoes: undo?.step,
        redoes: undo?.redoes,
      });
    afterwards(() => removeEmptyFolders(workspace, final.emptied));
    return describe(workspace, final, options);
  } catch (error) {
    // The message names the file, which only a plan knows. In a read-only folder the lock fails first, so plan now.
    throw systemCode(error)
      ? writeFailure(workspace, planned ?? (release ? { changes: [] } : plan()), error)
      : error;
  } finally {
    afterwards(() => release?.());
  }
}

type Planned<T> = Plan<T> & {
  changes: Change[];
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
