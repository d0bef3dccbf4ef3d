// What the usual names of states mean. A name that is not here is an open state, after those that are.

import type { StateSpec } from '../kinds/schema.ts';

/** In the order of a record's life. */
const GROUPS: [string, StateSpec][] = [
  [
    'draft predraft drafts idea ideation new proposed proposal provisional open todo to-do backlog planned pending submitted exploring reported triage investigating ongoing unpublished',
    {},
  ],
  [
    'wip in-progress work-in-progress doing started implementing identified monitoring review in-review under-review active-review awaiting-review discussion in-discussion under-discussion last-call mitigated',
    { means: 'active' },
  ],
  ['blocked waiting', { means: 'blocked' }],
  [
    'accepted approved adopted agreed decided ratified active current implementable living published publish stable committed merged',
    { means: 'settled' },
  ],
  ['deferred postponed stagnant on-hold paused dormant parked shelved inactive stalled', { means: 'parked' }],
  [
    'implemented done final finalized finished complete completed resolved fixed closed released recommended shipped delivered',
    { closed: true },
  ],
  [
    'rejected declined denied withdrawn abandoned cancelled canceled dropped wontfix wont-fix wont-do duplicate expired superseded superceded replaced moved deprecated obsolete obsoleted discontinued retired removed reverted archived archive',
    { closed: true, means: 'dropped' },
  ],
];

export const KNOWN_STATES: ReadonlyMap<string, StateSpec> = new Map(
  GROUPS.flatMap(([names, spec]) => names.split(' ').map((name) => [name, spec] as const)),
);

export const isStateName = (name: string): boolean => KNOWN_STATES.has(name);

export const isFirstState = (name: string): boolean => KNOWN_STATES.get(name) === GROUPS[0]?.[1];

/** Where a state comes in the list: an unknown one after those in which work goes on. */
export function rankOfState(name: string): number {
  const rank = GROUPS.findIndex(([, spec]) => spec === KNOWN_STATES.get(name));
  return rank === -1 ? 1.5 : rank;
}
