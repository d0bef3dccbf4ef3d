import { Draft } from '../../changes/draft.ts';
import { kindsAsked } from '../../insights/select-records.ts';
import { type OverviewRecord, toOverviewRecord } from '../../insights/survey.ts';
import { graphOf } from '../../links/graph.ts';
import { type Edge, ORDERED_TYPES } from '../../links/link.ts';
import { scopeOf } from '../../links/link-scope.ts';
import { Standings } from '../../links/standings.ts';
import { dependencyOrder, reach } from '../../links/walk.ts';
import { holdersToShow } from '../../query/claims/holders.ts';
import { findRecord } from '../../query/find-record.ts';
import { gather } from '../../query/gather-records.ts';
import { type FilterOptions, parseFilter } from '../../query/parse-filter.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { Warning } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** With `where`, only the records that match are drawn, and the one that it starts from. */
export interface GraphOptions extends FilterOptions {
  /** Start from this record, and go both ways. Default: every record that has a link. */
  ref?: string | undefined;
  /** How many links away to go. */
  depth?: number | undefined;
}

export interface RecordGraph {
  /** The ref that it starts from, if any. */
  start: string | null;
  nodes: OverviewRecord[];
  edges: { from: string; type: string; to: string }[];
  /** Each is a list of refs that ends where it began. */
  cycles: string[][];
  warnings: Warning[];
}

export function getGraph(workspace: Workspace, { ref, depth, where }: GraphOptions = {}): RecordGraph {
  const draft = new Draft(workspace);
  const start = ref === undefined ? undefined : findRecord(draft, ref);
  const { records, warnings } = gather(draft, undefined, { isWanted: () => true });
  const { graph } = new Standings(graphOf(draft));
  const holders = holdersToShow(workspace);
  const targets =
    (type?: string) =>
    (record: StoredRecord): StoredRecord[] =>
      graph.from(record, type).map(({ to }) => to);
  const sources = (record: StoredRecord): StoredRecord[] => graph.to(record).map(({ from }) => from);
  const linked = records.filter((record) => graph.from(record).length || graph.to(record).length);
  const tops = linked.filter((record) => !graph.to(record).length);
  const nodes = new Set(
    start
      ? [...reach([start], targets(), depth).keys(), ...reach([start], sources, depth).keys()]
      : depth
        ? reach(tops, targets(), depth).keys()
        : linked,
  );
  const { test } = parseFilter(
    scopeOf(draft, () => graph, holders),
    kindsAsked(workspace, undefined),
    where,
  );
  const isShown = (record: StoredRecord): boolean => record === start || test(record);
  for (const record of nodes) if (!isShown(record)) nodes.delete(record);
  const edges: Edge[] = [...nodes].flatMap((record) => graph.from(record).filter(({ to }) => nodes.has(to)));
  return {
    start: start ? refOf(start) : null,
    nodes: [...nodes].map((one) => toOverviewRecord({ holders }, one)),
    edges: edges.map(({ from, type, to }) => ({ from: refOf(from), type, to: refOf(to) })),
    cycles: ORDERED_TYPES.flatMap((type) => dependencyOrder(start ? nodes : linked, targets(type)).cycles)
      .filter((cycle) => cycle.some(isShown))
      .map((cycle) => cycle.map(refOf)),
    warnings: [...warnings, ...graph.warnings],
  };
}
