/// <reference types="node" preserve="true" />

import type { Owner } from './owner.ts';

/** One file to create, edit, move or delete. `before` and `after` are its whole bytes. */
export interface Change {
  op: 'create' | 'edit' | 'move' | 'delete';
  path: string;
  /** Where a moved file was. */
  from?: string | undefined;
  before?: Buffer | undefined;
  after?: Buffer | undefined;
  /** The permissions of the file as it was, or of a new one that can be run. */
  mode?: number | undefined;
  /** The owner of the file as it was. `apply` fills it in. */
  owner?: Owner | undefined;
}

const OPPOSITE = { create: 'delete', edit: 'edit', move: 'move', delete: 'create' } as const;

export function invert(changes: readonly Change[]): Change[] {
  return changes.toReversed().map((change) => ({
    op: OPPOSITE[change.op],
    path: change.from ?? change.path,
    from: change.from === undefined ? undefined : change.path,
    before: change.after,
    after: change.before,
    mode: change.mode,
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
  for (const { path, after, mode, owner } of changes) {
    if (after) steps.set(path, { path, before: steps.get(path)?.before, after, mode, owner });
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

export function sameBytes(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}
