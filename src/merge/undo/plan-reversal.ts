// The changes that take a step of history back, for an undo or a redo, and leave all later work as it is.

import { isSameActor } from '../../changes/actor.ts';
import { verify } from '../../changes/apply.ts';
import { type Change, invert, invertFolders, isRename, sameBytes } from '../../changes/change.ts';
import type { Reversal } from '../../changes/commit.ts';
import { Draft } from '../../changes/draft.ts';
import type { PastStep } from '../../changes/history.ts';
import { modeOf } from '../../changes/modes.ts';
import { pathAfter, type Reversible, stepsAfter, writesInForce } from '../../changes/reverse-step.ts';
import { changedSince, foldCase } from '../../changes/write-files.ts';
import { readText, writeText } from '../../syntax/text-file.ts';
import { attempt, DocketryError, inFile } from '../../util/errors.ts';
import { confine } from '../../workspace/confine.ts';
import { readFileBytes } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { allVersions, mapVersions, pickText } from '../versions.ts';
import { assertNothingDepends } from './later-work.ts';
import { TextReverter } from './revert-text.ts';

/** Refuses, naming what is in the way, if later work has changed the same lines or depends on the write. */
export function planReversal(workspace: Workspace, target: Reversible): Reversal {
  const reverser = new Reverser(workspace, target);
  const changes = reverser.plan();
  assertNothingDepends(workspace, target, { changes, later: reverser.later, restored: reverser.restored });
  const folders = invertFolders(target.folders);
  const emptied = [...new Set([...target.newFolders, ...folders.flatMap(({ from }) => from ?? [])])].sort();
  return { step: target.step, redoes: target.undoes, changes, folders, emptied };
}

class Reverser {
  /** Oldest first. */
  readonly later: PastStep[];
  /** The files that get back the very bytes that they had. */
  readonly restored = new Set<string>();
  private readonly draft: Draft;
  private readonly target: Reversible;
  private readonly inverse: Change[];
  private readonly leaving: Set<string>;

  constructor(workspace: Workspace, target: Reversible) {
    this.draft = new Draft(workspace);
    this.target = target;
    this.later = stepsAfter(workspace, target);
    this.inverse = invert(target.changes);
    this.leaving = new Set(
      this.inverse.flatMap(({ op, path, from }) => (op === 'delete' ? path : (from ?? []))).map(foldCase),
    );
  }

  plan(): Change[] {
    const all = this.inverse.map((change) => this.withModeNow(this.rebase(change), change));
    const changes = all.filter(({ op, before, after }) => op !== 'edit' || !sameBytes(before, after));
    const [first] = all;
    if (first && !changes.length) throw this.refusal(changedSince(first.path, 'edited'), first.path);
    const refusal = attempt(() => verify(this.draft.workspace, changes));
    if (!(refusal instanceof DocketryError)) return changes;
    const named = changes.find(({ path }) => refusal.message.startsWith(`${path} has been `));
    throw this.refusal(refusal, named?.path);
  }

  /** One change of the inverse, as it must be made to the files as they are now. */
  private rebase(change: Change): Change {
    const { op, from: source = change.path } = change;
    const at = op === 'create' ? source : pathAfter(source, this.later);
    const path = at && this.destinationOf(change, at);
    if (!at || !path || (op !== 'create' && !this.draft.exists(at)))
      throw this.refusal(changedSince(source, 'moved or deleted'), source);
    const placed = { ...change, path, from: change.from && at };
    if (isRename(change)) return placed;

    const isFree = op === 'create' && this.leaving.has(foldCase(at));
    const now = isFree ? undefined : inFile(at, () => readFileBytes(confine(this.draft.workspace, at)));
    if (!now || sameBytes(now, change.before)) {
      this.restored.add(path);
      return placed;
    }
    const after = this.merge(change, at, now);
    if (after) return { ...placed, op: op === 'move' ? op : 'edit', before: now, after };
    const isClear = (bytes: Buffer): boolean =>
      sameBytes(bytes, change.before) || !!this.merge(change, at, bytes);
    const isCause = (later: Change): boolean =>
      (!later.before || isClear(later.before)) && !(later.after && isClear(later.after));
    throw this.refusal(changedSince(at, op === 'create' ? 'created' : 'edited'), at, isCause);
  }

  /** For a file that is now `at`. A rename and a later move change different parts of its path, so they merge too. */
  private destinationOf({ op, path, from = path }: Change, at: string): string | undefined {
    if (at === from) return path;
    if (op === 'edit') return at;
    const parts = mapVersions({ base: from, ours: at, theirs: path }, (one) => one.split('/'));
    const isAlike = allVersions(parts).every(({ length }) => length === parts.base.length);
    if (op !== 'move' || !isAlike || this.target.folders?.some((folder) => folder.path)) return undefined;
    const merged = parts.base.map((_part, index) => pickText(mapVersions(parts, (all) => all[index] ?? '')));
    return merged.includes(undefined) || merged.join('/') === at ? undefined : merged.join('/');
  }

  private merge({ op, before, after }: Change, path: string, now: Buffer): Buffer | undefined {
    const bytes = attempt(() => {
      const reverter = new TextReverter(this.draft, path);
      const [written, old] = [before, after].map((one) => one && readText(one));
      const others = this.inverse.flatMap((other) => (other.op === op ? other.path : []));
      const empty = before && after ? undefined : reverter.withoutRecords(written ?? old ?? '', others);
      const [base, theirs] = [written ?? empty, old ?? empty];
      if (base === undefined || theirs === undefined) return undefined;
      const text = reverter.revert({ base, ours: readText(now), theirs });
      return text === undefined ? undefined : writeText(text, now);
    });
    return bytes instanceof DocketryError ? undefined : bytes;
  }

  /** A file keeps the mode that it has now. It gets back a looser one only if nothing about it has changed. */
  private withModeNow(change: Change, { mode: written, newMode: old }: Change): Change {
    const found =
      change.op === 'create' ? undefined : modeOf(this.draft.workspace, change.from ?? change.path);
    if (found === undefined) return change;
    const mode = found & 0o777;
    const isAsWritten = mode === written && (isRename(change) || this.restored.has(change.path));
    return { ...change, mode, newMode: old === undefined || isAsWritten ? old : mode & old };
  }

  /** Adds the later write that is in the way, if it was a write and not an edit by hand. */
  private refusal(
    error: DocketryError,
    path: string | undefined,
    isCause: (change: Change) => boolean = () => true,
  ): DocketryError {
    if (error.code !== 'conflict' || path === undefined) return error;
    const since = this.target.redoneIn ?? this.target.step;
    for (const { step, redoneIn = step, actor, summary, changes } of writesInForce(this.draft.workspace)) {
      if (redoneIn <= since) break;
      if (!changes.some((one) => (one.path === path || one.from === path) && isCause(one))) continue;
      const by = actor && !isSameActor(actor, this.target.actor) ? `, by ${actor}` : '';
      return new DocketryError('conflict', `${error.message}. In the way is step ${step}${by}: ${summary}`);
    }
    return error;
  }
}
