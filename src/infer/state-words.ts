// The usual names of states, for a new kind. Any other name is an open state, after those that are.

import type { StateSpec } from '../kinds/schema.ts';
import { STATE_WORDS } from '../syntax/entries/state-words.ts';

export const KNOWN_STATES: ReadonlyMap<string, StateSpec> = new Map(
  STATE_WORDS.flatMap(([names, spec]) => names.split(' ').map((name) => [name, spec] as const)),
);

export const isStateName = (name: string): boolean => KNOWN_STATES.has(name);

export const isFirstState = (name: string): boolean => KNOWN_STATES.get(name) === STATE_WORDS[0]?.[1];

/** Where a state comes in the list: an unknown one after those in which work goes on. */
export function rankOfState(name: string): number {
  const rank = STATE_WORDS.findIndex(([, spec]) => spec === KNOWN_STATES.get(name));
  return rank === -1 ? 1.5 : rank;
}
