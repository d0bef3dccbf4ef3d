/// <reference types="node" preserve="true" />

import { readText } from '../syntax/text-file.ts';
import { attempt } from '../util/errors.ts';
import { surplus } from '../util/value.ts';
import type { Owner } from './owner.ts';

/**
 * One file to create, edit, move or delete. `before` and `after` are its whole bytes. A move that has neither only
 * renames the file, whatever it holds.
 */
export interface Change {
  op: 'create' | 'edit' | 'move' | 'delete';
  path: string;
  /** Where a moved file was. */
  from?: string | undefined;
  before?: Buffer | undefined;
  after?: Buffer | undefined;
  /** The permissions of the file as it was, or of a new one that can be run. */
  mode?: number | undefined;
  /** Its permissions afterwards, where they differ. */
  newMode?: number | undefined;
  /** Set on a move to where git ignores the file, from where it did not. Its undo shows git nothing new. */
  hides?: boolean | undefined;
  /** The owner of the file as it was. `apply` fills it in. */
  owner?: Owner | undefined;
}

export const isRename = ({ op, before }: Change): boolean => op === 'move' && !before;

/** A whole folder that moves, or with only `from` goes, or with only `path` comes back. Its files are changes of their own. */
export interface FolderChange {
  from?: string | undefined;
  path?: string | undefined;
  mode: number;
  owner?: Owner | undefined;
}

export const invertFolders = (folders: readonly FolderChange[] = []): FolderChange[] =>
  folders.map((folder) => ({ ...folder, from: folder.path, path: folder.from }));

const OPPOSITE = { create: 'delete', edit: 'edit', move: 'move', delete: 'create' } as const;

export function invert(changes: readonly Change[]): Change[] {
  return changes.toReversed().map((change) => ({
    op: OPPOSITE[change.op],
    path: change.from ?? change.path,
    from: change.from === undefined ? undefined : change.path,
    before: change.after,
    after: change.before,
    mode: change.newMode ?? change.mode,
    newMode: change.newMode === undefined ? undefined : change.mode,
    owner: change.owner,
  }));
}

/** The net effect of all the changes on one path. `before` or `after` is undefined where there is no file. */
export type Step = Pick<Change, 'path' | 'before' | 'after' | 'mode' | 'owner'>;

export function toSteps(changes: readonly Change[]): Step[] {
  const steps = new Map<string, Step>();
  for (const { path, from = path, before, mode } of changes) {
    if (before) steps.set(from, { path: from, before, mode });
  }
  for (const { path, after, mode, newMode = mode, owner } of changes) {
    if (after) steps.set(path, { path, before: steps.get(path)?.before, after, mode: newMode, owner });
  }
  return [...steps.values()];
}

/** How many bytes a step adds to its path. It is negative where the file shrinks or goes. */
export function growthOf({ before, after }: Step): number {
  return (after?.length ?? 0) - (before?.length ?? 0);
}

/** Whether a step removes its file, or any line of it. */
export function losesText({ before, after }: Step): boolean {
  if (!before || !after) return !after;
  const kept = new Set(after.toString('latin1').split('\n'));
  return (
    before.length > after.length ||
    before
      .toString('latin1')
      .split('\n')
      .some((line) => !kept.has(line))
  );
}

type Edit = Pick<Change, 'before' | 'after'>;

/** Whether a line that leaves one file arrives in the other. It may be reworded on the way, as a finished task is. */
export function movesText(source: Edit, target: Edit): boolean {
  const { gained } = wordsOf(target);
  return wordsOf(source).lost.some(
    (line) => line.filter((word) => gained.has(word)).length * 2 > line.length,
  );
}

/** The words of each line that an edit takes out, and the words that it adds. Each edit is compared with many. */
const known = new WeakMap<Edit, { lost: string[][]; gained: Set<string> }>();

function wordsOf(edit: Edit): { lost: string[][]; gained: Set<string> } {
  let words = known.get(edit);
  if (!words) {
    const [before, after] = [linesIn(edit.before), linesIn(edit.after)];
    const lost = surplus(before, after).map(wordsIn);
    words = { lost, gained: new Set(surplus(surplus(after, before).flatMap(wordsIn), lost.flat())) };
    known.set(edit, words);
  }
  return words;
}

function linesIn(bytes: Buffer | undefined): string[] {
  const text = bytes && attempt(() => readText(bytes));
  return typeof text === 'string' ? text.split('\n') : [];
}

const wordsIn = (line: string): string[] => line.toLowerCase().match(/[\p{L}\p{N}\p{So}]+/gu) ?? [];

export function sameBytes(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}
