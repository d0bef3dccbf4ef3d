// The warning for a record that is started or finished before what it depends on.
import type { Draft } from '../changes/draft.ts';
import { stateOf } from '../kinds/kind.ts';
import { OPEN_DEPENDENCIES } from '../kinds/triggers.ts';
import { Graph, graphOf } from '../links/graph.ts';
import { canEnd, isOver, ownStanding, roleOf } from '../query/own-standing.ts';
import { keyOf, listed, refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { own } from '../util/value.ts';

const advanced = new WeakMap<Draft, StoredRecord[]>();

function stageOf({ kind, state: name }: StoredRecord): 'started' | 'finished' | undefined {
  const state = stateOf(kind, name);
  if (state?.closed) return state.means === 'dropped' ? undefined : 'finished';
  return state?.means === 'active' ? 'started' : undefined;
}

const severityFor = ({ kind }: StoredRecord): string =>
  own(kind.check?.rules ?? {}, OPEN_DEPENDENCIES) ?? 'warning';

/** The test waits for the end of the operation, which may finish a record together with what it depends on. */
export function noteProgress(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  if (!stageOf(after) || stageOf(after) === stageOf(before) || severityFor(after) === 'off') return;
  const records = advanced.get(draft) ?? [];
  records.push(after);
  advanced.set(draft, records);
}

export function warnOfOpenDependencies(draft: Draft): void {
  const records = advanced.get(draft) ?? [];
  advanced.delete(draft);
  if (!mayDepend(draft, records)) return;
  const keys = new Set(records.map(keyOf));
  const graph = graphOf(draft);
  for (const record of new Set(graph.edges.map(({ from }) => from))) {
    if (!keys.has(keyOf(record))) continue;
    const open = graph
      .from(record, 'depends_on')
      .map(({ to }) => to)
      .filter(isOpen);
    if (!open.length) continue;
    const which = `${open.length > 1 ? 'records that are' : 'a record that is'} still open:${listed(open)}`;
    if (severityFor(record) === 'error')
      throw new DocketryError(
        'blocked',
        `${refOf(record)} cannot move to ${record.state}: it depends on ${which}`,
      );
    draft.notices.push(`${refOf(record)} depends on ${which}`);
  }
}

function isOpen(record: StoredRecord): boolean {
  const role = roleOf(record);
  return canEnd(record, role) && !isOver(ownStanding(record, role));
}

/** The whole graph takes a reading of every record, so first look at these records' own links. */
function mayDepend(draft: Draft, records: readonly StoredRecord[]): boolean {
  if (!records.length) return false;
  if (records.some(({ kind, follows }) => follows || kind.links?.inverse?.depends_on)) return true;
  return new Graph(draft, records).links.some(({ from, type }) => from && type === 'depends_on');
}
