import { shorten } from '../../util/words.ts';
import { isOver } from '../standing.ts';
import type { Item, ItemLink, Model } from './model.ts';

export interface Drawing {
  width: number;
  height: number;
  nodes: (Item & { x: number; y: number; label: string; caption: string })[];
  edges: { path: string; type: string }[];
  /** How many linked records, and how many links, there was no room for. */
  omitted: number;
  omittedLinks: number;
  /** Whether it can shrink to the page's width and still be read. */
  mayShrink: boolean;
}

/** Past this, layout gets slow and nobody can read the result. */
const MOST = { nodes: 40, edges: 80 };
const BOX = { width: 208, height: 52 };
const DRAWN_TYPES = ['depends_on', 'implements', 'extends', 'supersedes', 'parent'];

/** The links as a graph that reads from left to right, open work first. */
export async function drawLinks({ items, links }: Model): Promise<Drawing | undefined> {
  const edges = links.filter(({ from, type, to }) => from !== to && DRAWN_TYPES.includes(type));
  if (!edges.length) return undefined;
  const isLinked = items.map(() => false);
  for (const { from, to } of edges) isLinked[from] = isLinked[to] = true;
  const linked = items.filter(({ key }) => isLinked[key]);
  const chosen = choose(linked, edges);
  const drawn = edges.filter(({ from, to }) => chosen.has(from) && chosen.has(to)).slice(0, MOST.edges);

  const { Graph, layout } = await import('@dagrejs/dagre');
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 48, marginx: 4, marginy: 4 });
  const nodes = linked.filter(({ key }) => chosen.has(key));
  for (const { key } of nodes) graph.setNode(`n${key}`, { ...BOX });
  // What must come first goes on the left.
  for (const { from, to } of drawn) graph.setEdge(`n${to}`, `n${from}`, {});
  // A tree is laid out with no crossing lines at once, so skip the slow search for a better order.
  const isTree = new Set(drawn.map(({ from }) => from)).size === drawn.length;
  layout(graph, { disableOptimalOrderHeuristic: isTree });

  const { width = 0, height = 0 } = graph.graph();
  const cornerOf = (key: number): { x: number; y: number } => {
    const { x = 0, y = 0 } = graph.node(`n${key}`);
    return { x: Math.round(x - BOX.width / 2), y: Math.round(y - BOX.height / 2) };
  };
  return {
    width: Math.ceil(width),
    height: Math.ceil(height),
    nodes: nodes.map((item) => ({
      ...item,
      ...cornerOf(item.key),
      label: shorten(item.title, 25),
      caption: shorten(`${item.ref} · ${item.state}`, 32),
    })),
    edges: drawn.map(({ from, type, to }) => ({
      type,
      path: curveThrough(graph.edge(`n${to}`, `n${from}`).points ?? [], cornerOf(to), cornerOf(from)),
    })),
    omitted: linked.length - nodes.length,
    omittedLinks: edges.length - drawn.length,
    mayShrink: width < 1450,
  };
}

/** Chooses the items to draw, up to the limit: each open item with those linked to it, nearest first, then the rest. */
function choose(linked: readonly Item[], edges: readonly ItemLink[]): Set<number> {
  const [froms, tos] = [edges.map(({ from }) => from), edges.map(({ to }) => to)];
  const chosen = new Set<number>();
  for (const { key } of linked.filter(({ standing }) => !isOver(standing)).concat(linked)) {
    if (chosen.size >= MOST.nodes - 1) break;
    const near = new Set(chosen.has(key) ? [] : [key]);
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
