// Lays out the links between records as a graph that reads from left to right.

import { isOver } from '../survey.ts';
import type { GraphLayout, Item, ItemLink } from './model.ts';

/** Past this, layout gets slow and nobody can read the result. */
const MOST = { nodes: 40, edges: 80 };
const BOX = { width: 208, height: 52 };
const DRAWN_TYPES = ['depends_on', 'implements', 'extends', 'supersedes', 'parent'];

export async function layOutGraph(items: Item[], links: ItemLink[]): Promise<GraphLayout | undefined> {
  const edges = links.filter(([from, type, to]) => from !== to && DRAWN_TYPES.includes(type));
  if (!edges.length) return undefined;
  const isLinked = items.map(() => false);
  for (const [from, , to] of edges) isLinked[from] = isLinked[to] = true;
  const linked = items.filter(({ index }) => isLinked[index]);
  const chosen = choose(linked, edges);
  const drawn = edges.filter(([from, , to]) => chosen.has(from) && chosen.has(to)).slice(0, MOST.edges);

  const { Graph, layout } = await import('@dagrejs/dagre');
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 48, marginx: 4, marginy: 4 });
  const nodes = linked.filter(({ index }) => chosen.has(index));
  for (const { index } of nodes) graph.setNode(`n${index}`, { ...BOX });
  // What must come first goes on the left.
  for (const [from, , to] of drawn) graph.setEdge(`n${to}`, `n${from}`, {});
  // A tree is laid out with no crossing lines at once, so skip the slow search for a better order.
  const isTree = new Set(drawn.map(([from]) => from)).size === drawn.length;
  layout(graph, { disableOptimalOrderHeuristic: isTree });

  const { width = 0, height = 0 } = graph.graph();
  const cornerOf = (index: number): { x: number; y: number } => {
    const { x = 0, y = 0 } = graph.node(`n${index}`);
    return { x: Math.round(x - BOX.width / 2), y: Math.round(y - BOX.height / 2) };
  };
  return {
    width: Math.ceil(width),
    height: Math.ceil(height),
    nodes: nodes.map((item) => ({ ...item, ...cornerOf(item.index) })),
    edges: drawn.map(([from, type, to]) => ({
      type,
      path: curveThrough(graph.edge(`n${to}`, `n${from}`).points ?? [], cornerOf(to), cornerOf(from)),
    })),
    omitted: linked.length - nodes.length,
    omittedLinks: edges.length - drawn.length,
  };
}

/** Chooses the items to draw, up to the limit: each open item with those linked to it, nearest first, then the rest. */
function choose(linked: readonly Item[], edges: readonly ItemLink[]): Set<number> {
  const [froms, tos] = [edges.map(([from]) => from), edges.map(([, , to]) => to)];
  const chosen = new Set<number>();
  for (const { index } of linked.filter(({ standing }) => !isOver(standing)).concat(linked)) {
    if (chosen.size >= MOST.nodes - 1) break;
    const near = new Set(chosen.has(index) ? [] : [index]);
    for (const next of near) {
      if (chosen.add(next).size === MOST.nodes) break;
      for (let at = froms.indexOf(next); at !== -1; at = froms.indexOf(next, at + 1))
        near.add(tos[at] ?? next);
      for (let at = tos.indexOf(next); at !== -1; at = tos.indexOf(next, at + 1)) near.add(froms[at] ?? next);
    }
  }
  return chosen;
}

interface Point {
  x: number;
  y: number;
}

/** An SVG path from the side of one box to the side of the other. It is horizontal at each point of `route`. */
function curveThrough(route: Point[], tail: Point, head: Point): string {
  const isForward = tail.x < head.x;
  const sideOf = ({ x, y }: Point, isRight: boolean): Point => ({
    x: x + (isRight ? BOX.width : 0),
    y: y + BOX.height / 2,
  });
  const points = [
    sideOf(tail, isForward),
    ...(route.length > 3 ? route.slice(1, -1) : []),
    sideOf(head, !isForward),
  ];
  return points
    .map(({ x, y }, index) => {
      const before = points[index - 1];
      const middle = before && Math.round((before.x + x) / 2);
      return before
        ? `C${middle} ${Math.round(before.y)} ${middle} ${Math.round(y)} ${Math.round(x)} ${Math.round(y)}`
        : `M${x} ${y}`;
    })
    .join('');
}
