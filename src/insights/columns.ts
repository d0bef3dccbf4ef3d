// The columns of a board: a kind's states, and the records in each.
import { type Kind, stateOf } from '../kinds/kind.ts';
import { isClosing, type Standing, standingOfState } from '../kinds/standing.ts';
import type { StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import { capitalize, compareText, spaced } from '../util/words.ts';
import { statedFinish } from './finish-dates.ts';

export interface Heading {
  /** The state. Empty for the records that have none. */
  name: string;
  label: string;
  standing: Standing;
}

export function headingOfState(kind: Kind, name: string): Heading {
  const label = stateOf(kind, name)?.label ?? '';
  const standing = name ? standingOfState({ kind, state: name, fields: {} }) : 'open';
  // A label may begin with an emoji, where the page has an icon of its own.
  const words = label.replace(/^[^\p{L}\p{N}]+/u, '').replaceAll('_', ' ');
  return { name, label: capitalize(words || spaced(name)) || 'No state', standing };
}

/**
 * Every state that the kind declares, in its order, and then any other that a record is in. Unless the records
 * `areSorted`, a closed column has the last to be finished on top, since it only grows.
 */
export function columnsOf(
  kind: Kind,
  records: readonly StoredRecord[],
  areSorted: boolean,
): (Heading & { records: StoredRecord[] })[] {
  if (!kind.states.length)
    throw new DocketryError(
      'usage',
      `The kind '${kind.name}' has no states, so it has no board. It can be listed`,
    );
  const byState = groupBy(records, ({ state }) => state ?? '');
  return [...new Set([...kind.states.map(({ name }) => name), ...byState.keys()])].map((name) => {
    const own = byState.get(name) ?? [];
    const heading = headingOfState(kind, name);
    const isTurned = !areSorted && isClosing(heading.standing);
    return { ...heading, records: isTurned ? newestFirst(own, statedFinish) : own };
  });
}

/** Of records with the same date, or with none, the later in the list comes first. */
export function newestFirst(
  records: readonly StoredRecord[],
  dateOf: (record: StoredRecord) => string | undefined,
): StoredRecord[] {
  return records
    .map((record) => ({ record, date: dateOf(record) ?? '' }))
    .reverse()
    .sort((a, b) => compareText(b.date, a.date))
    .map(({ record }) => record);
}
