// What a state means. Every layer asks here, so that "done" or "dropped" is one thing in every kind.

import { isArchive, type Meaning, usualMeaning } from '../syntax/entries/state-words.ts';
import { fill } from '../templates/compile.ts';
import { unhyphenated } from '../util/slug.ts';
import { type Fields, own } from '../util/value.ts';
import { type Kind, stateOf } from './kind.ts';
import { ROLES, type Role } from './schema.ts';

/** What a record's state, dates and links mean for someone who wants to work on it. */
export type Standing = 'open' | 'active' | 'blocked' | 'parked' | 'settled' | 'done' | 'dropped';

interface Stated {
  kind: Kind;
  state: string | null;
  fields: Fields;
}

export function roleOf({ kind, fields }: Omit<Stated, 'state'>): Role {
  if (!kind.role) return hasEnd(kind) ? 'work' : 'note';
  const role = fill(kind, kind.role, fields);
  return ROLES.find((one) => one === role) ?? 'note';
}

const hasEnd = ({ states }: Kind): boolean => states.some(({ closed }) => closed);

/** Whether a record can ever be finished or decided. One that cannot, such as a journal, blocks nothing. */
export function canEnd(record: Stated, role = roleOf(record)): boolean {
  return role === 'work' || (record.state !== null && (role !== 'note' || hasEnd(record.kind)));
}

export const isOver = (standing: Standing): boolean =>
  standing === 'done' || standing === 'dropped' || standing === 'settled';

export const isClosing = (standing: Standing): boolean => standing === 'done' || standing === 'dropped';

const toStanding = ({
  closed,
  means,
}: {
  closed?: boolean | undefined;
  means?: Standing | undefined;
}): Standing => (closed ? (means === 'dropped' ? means : 'done') : (means ?? 'open'));

/** A state that the kind does not declare, such as Withdrawn, means what the word usually does. */
export function standingOfState(record: Stated): Standing {
  const { kind, state } = record;
  const declared = stateOf(kind, state);
  if (declared) return toStanding(declared);
  const role = roleOf(record);
  const meaning: Meaning | undefined = state === null ? undefined : usualMeaning(state);
  // A decision counts as made unless its state says otherwise.
  if (!meaning || state === null) return role === 'decision' ? 'settled' : 'open';
  const usual = toStanding(meaning);
  // What was carried out still binds.
  if (role === 'decision' || role === 'rule') return usual === 'done' ? 'settled' : usual;
  if (role === 'work' && isArchive(state)) return 'done';
  // Work that is accepted or approved is still to be done.
  return role === 'work' && usual === 'settled' ? 'open' : usual;
}

const NAMED: Record<string, Standing> = {
  done: 'done',
  complete: 'done',
  completed: 'done',
  finished: 'done',
  inprogress: 'active',
  doing: 'active',
  dropped: 'dropped',
};

/** The standing that a word is a plain name for, in any kind. */
export const standingNamed = (word: string): Standing | undefined => own(NAMED, unhyphenated(word));

/** Whether it is a spec whose state comes from its boxes, and so from those of its parts once it has any. */
export const isSplittable = (record: Stated): boolean =>
  stateOf(record.kind, record.state)?.boxes !== undefined && roleOf(record) === 'spec';
