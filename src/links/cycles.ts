import type { Draft } from '../changes/draft.ts';
import { fieldOf } from '../kinds/kind.ts';
import { latest } from '../storage/collection.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import type { Graph } from './graph.ts';
import { graphOf } from './graph.ts';
import { type Edge, linkTypeIn, ORDERED_TYPES } from './link.ts';
import { describePath, shortestPath } from './walk.ts';

/** Refuses a link to the record itself, and one that would close a cycle. */
export function assertNoCycle(graph: Graph, { from, type, to }: Edge): void {
  if (from === to)
    throw new DocketryError(
      'not-allowed',
      `A record cannot link to itself: ${describePath([from, to].map(refOf))}`,
    );
  if (!ORDERED_TYPES.includes(type)) return;
  const back = shortestPath(to, from, (record) => graph.from(record, type).map((edge) => edge.to));
  if (back)
    throw new DocketryError(
      'not-allowed',
      `That would make a cycle of ${type}: ${describePath([from, ...back].map(refOf))}`,
    );
}

/** Refuses a cycle or a self-link made by setting the `changed` fields, such as `depends_on`. */
export function assertNoNewCycle(draft: Draft, record: StoredRecord, changed: readonly string[]): void {
  const types = changed.flatMap(
    (name) => fieldOf(record.kind, name)?.link ?? linkTypeIn(record.kind, name) ?? [],
  );
  if (!types.length) return;
  const graph = graphOf(draft);
  for (const edge of graph.from(latest(draft, record)))
    if (types.some((type) => type === edge.type)) assertNoCycle(graph, edge);
}
