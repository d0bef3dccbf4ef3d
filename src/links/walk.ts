// Graph walks. They do not recurse, because a chain of dependencies can be thousands deep.

import type { Draft } from '../changes/draft.ts';
import { fieldOf } from '../kinds/kind.ts';
import { latest } from '../storage/collection.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { type Graph, graphOf } from './graph.ts';
import { type Edge, linkTypeIn, ORDERED_TYPES } from './link.ts';

const MOST_CYCLES = 20;

/** Sorts the nodes so that each comes after those that it leads to. Also gives the first few cycles, as `[a, b, a]`. */
export function dependencyOrder<Node>(
  nodes: Iterable<Node>,
  next: (node: Node) => readonly Node[],
): { order: Node[]; cycles: Node[][] } {
  const order: Node[] = [];
  const cycles: Node[][] = [];
  const isOpen = new Map<Node, boolean>();
  const stack: { node: Node; others: readonly Node[]; seen: number }[] = [];
  const enter = (node: Node): void => {
    isOpen.set(node, true);
    stack.push({ node, others: next(node), seen: 0 });
  };
  for (const start of nodes) {
    if (!isOpen.has(start)) enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const other = top.others[top.seen++];
      if (other === undefined) {
        isOpen.set(top.node, false);
        order.push(top.node);
        stack.pop();
      } else if (!isOpen.has(other)) {
        enter(other);
      } else if (isOpen.get(other) && cycles.length < MOST_CYCLES) {
        const trail = stack.map(({ node }) => node);
        cycles.push([...trail.slice(trail.indexOf(other)), other]);
      }
    }
  }
  return { order, cycles };
}

/** Every node within `depth` steps, nearest first, with the node that it was reached from. */
export function reach<Node>(
  starts: readonly Node[],
  next: (node: Node) => readonly Node[],
  depth = Infinity,
): Map<Node, Node | undefined> {
  const reached = new Map<Node, Node | undefined>(starts.map((start) => [start, undefined]));
  for (let level = starts, steps = 0; level.length && steps < depth; steps++) {
    level = level.flatMap((node) =>
      next(node).filter((other) => !reached.has(other) && reached.set(other, node)),
    );
  }
  return reached;
}

function shortestPath<Node>(
  start: Node,
  goal: Node,
  next: (node: Node) => readonly Node[],
): Node[] | undefined {
  const reached = reach([start], next);
  if (!reached.has(goal)) return undefined;
  const path: Node[] = [];
  for (let node: Node | undefined = goal; node !== undefined; node = reached.get(node)) path.push(node);
  return path.reverse();
}

/** `a → b → c`, with the middle of a long one left out. */
export function describePath(names: readonly string[]): string {
  const shown =
    names.length > 14 ? [...names.slice(0, 8), `(${names.length - 12} more)`, ...names.slice(-4)] : names;
  return shown.join(' → ');
}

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
