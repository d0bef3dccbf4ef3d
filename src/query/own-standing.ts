// Where a record stands by its own kind and state, before its dates and links are considered.

import { type State, stateOf } from '../kinds/kind.ts';
import { ROLES, type Role } from '../kinds/schema.ts';
import type { StoredRecord } from '../storage/record.ts';
import { fill } from '../templates/compile.ts';
import { toText } from '../util/value.ts';

/** What a record's state, dates and links mean for someone who wants to work on it. */
export type Standing = 'open' | 'active' | 'blocked' | 'parked' | 'settled' | 'done' | 'dropped';

export function roleOf({ kind, fields }: Pick<StoredRecord, 'kind' | 'fields'>): Role {
  if (!kind.role) return kind.states.some(isClosing) ? 'work' : 'note';
  const role = fill(kind, kind.role, fields);
  return isRole(role) ? role : 'note';
}

const isClosing = (state: State): boolean => state.closed === true;
const isRole = (text: string): text is Role => ROLES.some((role) => role === text);

/** Whether a record can ever be finished or decided. One that cannot, such as a journal, blocks nothing. */
export function canEnd({ kind, state }: StoredRecord, role: Role): boolean {
  return role === 'work' || (state !== null && (role !== 'note' || kind.states.some(isClosing)));
}

export const isOver = (standing: Standing): boolean =>
  standing === 'done' || standing === 'dropped' || standing === 'settled';

export function ownStanding({ kind, state: name }: StoredRecord, role: Role): Standing {
  const state = stateOf(kind, name);
  if (state?.closed) return state.means === 'dropped' ? 'dropped' : 'done';
  // A decision counts as made if it has no state, or a state that its kind does not declare.
  return state?.means ?? (!state && role === 'decision' ? 'settled' : 'open');
}

/** What the record's `blocks` field says is in its way. Text such as "none" or "n/a" does not count. */
export function obstacleIn({ kind, fields }: StoredRecord): string | undefined {
  const field = kind.fields.find(({ blocks }) => blocks);
  const text = field && toText(fields[field.name]);
  return text && !/^\W*(none|nothing|n\/a)?\W*$/i.test(text.slice(0, 40)) ? text : undefined;
}
