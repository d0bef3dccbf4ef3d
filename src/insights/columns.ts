// The columns of a board: a kind's states, and the records in each.
import { type Kind, stateOf } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import { capitalize, spaced } from '../util/words.ts';
import type { Standing } from './standing.ts';

export interface Heading {
  /** The state. Empty for the records that have none. */
  name: string;
  label: string;
  standing: Standing;
}

export function headingOfState(kind: Kind, name: string): Heading {
  const { label = '', closed, means = closed ? 'done' : 'open' } = stateOf(kind, name) ?? {};
  // A label may begin with an emoji, where the page has an icon of its own.
  const words = label.replace(/^[^\p{L}\p{N}]+/u, '').replaceAll('_', ' ');
  return { name, label: capitalize(words || spaced(name)) || 'No state', standing: means };
}

/** Every state that the kind declares, in its order, and then any other that a record is in. */
export function columnsOf(
  kind: Kind,
  records: readonly StoredRecord[],
): (Heading & { records: StoredRecord[] })[] {
  if (!kind.states.length)
    throw new DocketryError(
      'usage',
      `The kind '${kind.name}' has no states, so it has no board. It can be listed`,
    );
  const byState = groupBy(records, ({ state }) => state ?? '');
  return [...new Set([...kind.states.map(({ name }) => name), ...byState.keys()])].map((name) => ({
    ...headingOfState(kind, name),
    records: byState.get(name) ?? [],
  }));
}
