// Boards and trackers name states of their own, and only the name says what one means.
import type { StateSpec } from '../../kinds/schema.ts';
import { unhyphenated } from '../../text/slug.ts';

type Meaning = Pick<NonNullable<StateSpec>, 'closed' | 'means'>;

const MEANINGS: [RegExp, Meaning][] = [
  [/^(blocked|waiting|stuck)/, { means: 'blocked' }],
  [/^(onhold|hold|paused|parked|deferred|postponed|someday|icebox)/, { means: 'parked' }],
  [/^(cancell?ed|wont(do|fix)|rejected|dropped|abandoned|duplicate)/, { closed: true, means: 'dropped' }],
  [/^(deployed|released|published)$/, { closed: true }],
];

export function meaningOf(name: string): Meaning | undefined {
  const word = unhyphenated(name);
  return MEANINGS.find(([pattern]) => pattern.test(word))?.[1];
}
