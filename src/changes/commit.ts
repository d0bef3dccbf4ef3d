import fs, { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decode } from '../syntax/text-file.ts';
import { ABSENT, attempt, DocketryError, messageOf, systemCode, tolerate } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { checkoutOf } from '../workspace/checkout.ts';
import { confine } from '../workspace/confine.ts';
import { withPlopfile } from '../workspace/plopfile.ts';
import { type AskTrust, assertTrusted, withTrust } from '../workspace/trust.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type ActorOptions, namedActor, resolveActor } from './actor.ts';
import { afterwards, apply, verify } from './apply.ts';
import { assertWithinBoundaries } from './boundaries.ts';
import type { Change, FolderChange } from './change.ts';
import { type CommandOptions, type CommandRun, type QueuedCommand, runCommands } from './commands.ts';
import { Draft } from './draft.ts';
import { acquireLock } from './lock.ts';
import { withModesKept } from './modes.ts';
import { canGiveTo, ownerForNewIn } from './owner.ts';
import { describeRecovery, findCutOffWrite, recover } from './recover.ts';
import { folderChanges } from './whole-folder.ts';
import { removeEmptyFolders, writeNewFile } from './write-files.ts';

export interface WriteOptions extends ActorOptions, CommandOptions {
  /** Plan and check the changes, and write nothing. */
  dryRun?: boolean | undefined;
  /** The name that history gives as the source of the write. Default: `library`. */
  via?: string | undefined;
  /** If it is aborted before the write begins, nothing is written and the call rejects with its reason. */
  signal?: AbortSignal | undefined;
  /** Called if the write needs trust that the workspace lacks. On true, the trust is recorded and the write goes on. */
  askTrust?: AskTrust | undefined;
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
  /** What was run after the write. If one has failed, the files are written all the same. */
  commands?: CommandRun[];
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

type Planner<T> = (draft: Draft) => Plan<T> | Promise<Plan<T>>;

/** Takes the lock, has `planner` edit a draft, and applies the result. Every operation writes through here. */
export async function commit<T extends object>(
  workspace: Workspace,
  options: WriteOptions,
  planner: Planner<T>,
): Promise<WriteResult & T> {
  const planned = await withTrust(workspace, options.askTrust, () =>
    withPlopfile(workspace, () => write(workspace, options, planner)),
  );
  if (!planned.commands.length) return describe(workspace, planned, options);
  // The lock is free by now, so a command may be slow, and may call docketry.
  const { commands, news } = await runCommands(workspace, planned.commands, options);
  return { ...describe(workspace, { ...planned, news: [...planned.news, ...news] }, options), commands };
}

async function write<T>(
  workspace: Workspace,
  options: WriteOptions,
  planner: Planner<T>,
): Promise<Planned<T>> {
  options.signal?.throwIfAborted();
  const actor = namedActor(options);
  let planned: Planned<T> | undefined;
  const plan = async (): Promise<Planned<T>> => {
    const draft = new Draft(workspace, { actor, defaultActor: options.defaultActor });
    // Each `await` forgets what git has said, so there is none without need.
    const making = planner(draft);
    const made = making instanceof Promise ? await making : making;
    if (draft.formatters.size) await draft.settle(options.signal);
    const folders = made.undo?.folders ?? folderChanges(draft);
    const changes = made.undo?.changes ?? changesOf(draft, folders);
    const commands = changes.length ? [...draft.commands.values()] : [];
    if (commands[0] && !options.dryRun)
      assertTrusted(workspace, `This would run the command ${quoted(commands[0].name)}`);
    planned = {
      ...made,
      changes,
      folders,
      commands,
      actor: changes.length && !options.dryRun ? resolveActor(workspace, options) : '',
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
    // If the folder has appeared meanwhile, the plan may have seen half of another process's write.
    const stands = (): boolean => options.dryRun || !fs.existsSync(state);
    try {
      preview = await plan();
      verify(workspace, preview.changes);
      const cutOff = options.dryRun && findCutOffWrite(workspace);
      if (cutOff) preview.notices.unshift(cutOff.message);
    } catch (error) {
      if (stands() || !(error instanceof DocketryError)) throw error;
    }
    if (!stands()) preview = undefined;
    else if (preview && (options.dryRun || !preview.changes.length)) return preview;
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
    const final = preview && isFirstWrite ? preview : await plan();
    options.signal?.throwIfAborted();
    if (recovered) final.notices.unshift(recovered);
    const { summary, changes, folders, undo } = final;
    if (changes.length)
      apply(workspace, {
        via: options.via ?? 'library',
        actor: final.actor,
        summary,
        changes,
        folders: folders.length ? folders : undefined,
        undoes: undo?.step,
        redoes: undo?.redoes,
      });
    afterwards(() => removeEmptyFolders(workspace, final.emptied));
    return final;
  } catch (error) {
    // The message names the file, which only a plan knows. In a read-only folder the lock fails first, so plan now.
    const failure = systemCode(error)
      ? writeFailure(workspace, planned ?? (release ? { changes: [] } : await plan()), error)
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
  commands: QueuedCommand[];
  actor: string;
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
