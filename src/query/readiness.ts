import { stateOf } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { canEnd, isOver, ownStanding, roleOf } from './own-standing.ts';

/** Whether a child still holds its parent up. One that can never be finished, such as a note, does not. */
function isUnfinished(child: StoredRecord): boolean {
  const role = roleOf(child);
  return canEnd(child, role) && !isOver(ownStanding(child, role));
}

/** A parent is ready when none of its children is unfinished, and not all of them were dropped. */
export const isReady = (children: readonly StoredRecord[]): boolean =>
  !children.some(isUnfinished) &&
  children.some(({ kind, state }) => stateOf(kind, state)?.means !== 'dropped');
