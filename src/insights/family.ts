// The records below a parent, and how far they have come together.

import { isOver, standingOfState } from '../kinds/standing.ts';
import type { Graph } from '../links/graph.ts';
import type { Standings } from '../links/standings.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { Boxes } from './survey.ts';

export interface Descendant {
  record: StoredRecord;
  /** 1 for a child, 2 for a child of that. */
  depth: number;
}

export interface Progress {
  /** The records at the ends of the tree. A closed parent closes all below it, and dropped records do not count. */
  parts: { done: number; total: number };
  /** The checkboxes of the record and of all below it. */
  boxes: Boxes;
}

/** In the order of an outline. Each record comes once, so a cycle that someone wrote by hand ends. */
export function descendantsOf(graph: Graph, root: StoredRecord): Descendant[] {
  const found: Descendant[] = [];
  const seen = new Set([root]);
  const waiting = [{ record: root, depth: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.depth) found.push(next);
    for (const { from } of graph.to(next.record, 'parent').toReversed())
      if (!seen.has(from) && seen.add(from)) waiting.push({ record: from, depth: next.depth + 1 });
  }
  return found;
}

export function addUpProgress(
  root: StoredRecord,
  descendants: readonly Descendant[],
  standings: Standings,
): Progress {
  const parts = { done: 0, total: 0 };
  const boxes = { ticked: 0, total: 0, ...standings.boxesOf(root) };
  // The figure of a split spec is that of its parts already.
  const isSummed = standings.isSplit(root);
  const above: { isDone: boolean; isDropped: boolean }[] = [];
  descendants.forEach(({ record, depth }, index) => {
    const parent = above[depth - 1];
    const isDone = parent?.isDone || isOver(standingOfState(record));
    const isDropped = parent?.isDropped || standingOfState(record) === 'dropped';
    above[depth] = { isDone, isDropped };
    if (isDropped) return;
    // The boxes of a nested entry have been counted with the entry that holds it.
    const own = record.entry?.nestedIn === undefined && !isSummed ? standings.boxesOf(record) : undefined;
    boxes.ticked += own?.ticked ?? 0;
    boxes.total += own?.total ?? 0;
    if ((descendants[index + 1]?.depth ?? 0) > depth) return;
    parts.total++;
    if (isDone) parts.done++;
  });
  return { parts, boxes };
}
