// The warning for a record that is claimed, started or finished before what it depends on.

import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import { linkPhrases } from '../kinds/link-names.ts';
import { standingOfState } from '../kinds/standing.ts';
import { OPEN_DEPENDENCIES } from '../kinds/triggers.ts';
import { Graph, graphOf } from '../links/graph.ts';
import { Standings } from '../links/standings.ts';
import { keyOf, listed, refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { own } from '../util/value.ts';
import type { Operation } from './operation.ts';

const severityFor = ({ kind }: StoredRecord): string =>
  own(kind.check?.rules ?? {}, OPEN_DEPENDENCIES) ?? 'warning';

export function noteProgress(operation: Operation, before: StoredRecord, after: StoredRecord): void {
  const standing = standingOfState(after);
  if ((standing === 'active' || standing === 'done') && standing !== standingOfState(before))
    operation.advances.push({ record: after, deed: `move to ${after.state}` });
}

export function warnOfOpenDependencies(operation: Operation): void {
  const { draft } = operation;
  const noted = operation.advances.splice(0).filter(({ record }) => severityFor(record) !== 'off');
  const byKey = new Map(noted.map((one) => [keyOf(one.record), one]));
  if (
    !mayDepend(
      draft,
      [...byKey.values()].map(({ record }) => record),
    )
  )
    return;
  const standings = new Standings(graphOf(draft));
  for (const { record, deed } of byKey.values()) {
    const open = standings.blockersOf(standings.find(record));
    if (!open.length) continue;
    const which = `${open.length > 1 ? 'records that are' : 'a record that is'} still open:${listed(open)}`;
    if (severityFor(record) === 'error')
      throw new DocketryError('blocked', `${refOf(record)} cannot ${deed}: it depends on ${which}`);
    draft.notices.push(`${refOf(record)} depends on ${which}`);
  }
}

/** The whole graph takes a reading of every record, so first look at these records' own links. */
function mayDepend(draft: Draft, records: readonly StoredRecord[]): boolean {
  if (!records.length) return false;
  const isStatedByOthers = (kind: Kind): boolean =>
    linkPhrases(kind).some(({ type, isInverse }) => isInverse && type === 'depends_on');
  if (records.some(({ kind, follows }) => follows || isStatedByOthers(kind))) return true;
  return new Graph(draft, records).links.some(({ from, type }) => from && type === 'depends_on');
}
