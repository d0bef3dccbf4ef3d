// Boards and trackers invent their own states, so what a state such as "On hold" means is inferred from its name.

import { kebabCase, unhyphenated } from '../../util/slug.ts';
import type { Heading } from '../markdown/headings.ts';
import type { EntryState } from './entry-format.ts';

interface Meaning {
  closed?: boolean;
  means?: 'blocked' | 'parked' | 'dropped';
}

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

/** The open state that a heading such as "Waiting on others" or "On hold" stands for. */
export function stateOfHeading(title: string, states: readonly EntryState[]): EntryState | undefined {
  const [first = '', second = ''] = kebabCase(title).split('-');
  const isWhole = (pattern: RegExp): boolean =>
    [first, first + second].some((word) => pattern.exec(word)?.[0] === word);
  const means = MEANINGS.find(([pattern]) => isWhole(pattern))?.[1].means;
  const open = states.filter(({ closed, means: its }) => !closed && its);
  return open.find(({ name }) => name === first) ?? open.find((state) => state.means === means);
}

/** Gives the state that the headings above an offset stand for. The offsets must come in order. */
export function stateUnder(
  headings: readonly Heading[],
  states: readonly EntryState[],
): (offset: number) => string | undefined {
  const ahead = headings.toReversed();
  const byLevel: (string | undefined)[] = [];
  return (offset) => {
    for (let next = ahead.at(-1); next && next.start < offset; next = ahead.at(-1)) {
      byLevel.length = next.level;
      byLevel.push(stateOfHeading(next.title, states)?.name);
      ahead.pop();
    }
    return byLevel.findLast(Boolean);
  };
}
