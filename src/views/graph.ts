import type { RecordGraph } from '../api/read/get-graph.ts';
import { describePath } from '../links/walk.ts';
import { groupBy } from '../util/value.ts';
import { cyan, dim, red } from './style.ts';

/** A deeper branch is continued as a separate tree, so that a long chain does not run off the screen. */
const DEEPEST = 12;

interface Branch {
  ref: string;
  label: string;
  /** Whether it follows links against their direction. Undefined for the start, which does both. */
  isBackward: boolean | undefined;
  margin: string;
  mark: string;
}

export function graphTree({ start, nodes, edges, cycles }: RecordGraph): string {
  const records = new Map(nodes.map((node) => [node.ref, node]));
  const [outgoing, incoming] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  const lines: string[] = [];
  const shown = new Set<string>();
  const keyOf = ({ ref, isBackward }: Pick<Branch, 'ref' | 'isBackward'>): string =>
    `${isBackward ? '<' : '>'}${ref}`;
  const tops = nodes.toSorted((a, b) => Number(incoming.has(a.ref)) - Number(incoming.has(b.ref)));
  const roots: Pick<Branch, 'ref' | 'isBackward'>[] = start
    ? [{ ref: start, isBackward: undefined }]
    : tops.map(({ ref }) => ({ ref, isBackward: false })).reverse();

  for (let root = roots.pop(); root; root = roots.pop()) {
    if (shown.has(keyOf(root))) continue;
    const stack: Branch[] = [{ ...root, label: '', margin: '', mark: '' }];
    if (lines.length) lines.push('');
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      const { ref, label, isBackward, margin, mark } = branch;
      const children = [
        ...(isBackward ? [] : (outgoing.get(ref) ?? [])).map(({ type, to }) => ({
          ref: to,
          label: `${type} → `,
          isBackward: false,
        })),
        ...(isBackward === false ? [] : (incoming.get(ref) ?? [])).map(({ type, from }) => ({
          ref: from,
          label: `← ${type} `,
          isBackward: true,
        })),
      ];
      const isRepeat = shown.has(keyOf(branch)) || (ref === start && mark !== '');
      const isTooDeep = !isRepeat && margin.length >= DEEPEST * 3;
      const aside = !children.length ? '' : isRepeat ? ' (see above)' : isTooDeep ? ' (goes on below)' : '';
      const { title, state } = records.get(ref) ?? {};
      lines.push(
        `${dim(margin + mark + label)}${cyan(ref)} ${title}${dim(`${state ? ` [${state}]` : ''}${aside}`)}`,
      );
      if (aside && isTooDeep) roots.push(branch);
      if (aside) continue;
      shown.add(keyOf(branch));
      const inner = margin + (mark && (mark[0] === '└' ? '   ' : '│  '));
      for (const [index, child] of children.reverse().entries())
        stack.push({ ...child, margin: inner, mark: index ? '├─ ' : '└─ ' });
    }
  }
  return [...lines, ...cycles.map((cycle) => `${red('cycle')}: ${describePath(cycle)}`)].join('\n');
}

/** Nodes get plain ids, so that only labels hold users' text. */
function numbered({ nodes, edges }: RecordGraph): {
  nodes: [string, string][];
  edges: [string, string, string][];
} {
  const ids = new Map(nodes.map(({ ref }, index) => [ref, `n${index}`]));
  return {
    nodes: nodes.map(({ ref, title, state }, index) => [
      `n${index}`,
      `${ref} ${title}${state ? ` (${state})` : ''}`,
    ]),
    edges: edges.map(({ from, type, to }) => [ids.get(from) ?? '', type, ids.get(to) ?? '']),
  };
}

export function graphMermaid(graph: RecordGraph): string {
  const quote = (text: string): string =>
    `"${text.replace(/[^\p{L}\p{N}\p{M} ,.:()/?!-]/gu, (mark) => `#${mark.codePointAt(0)};`)}"`;
  const { nodes, edges } = numbered(graph);
  return [
    'flowchart LR',
    ...nodes.map(([id, label]) => `  ${id}[${quote(label)}]`),
    ...edges.map(([from, type, to]) => `  ${from} -->|${quote(type.replaceAll('_', ' '))}| ${to}`),
  ].join('\n');
}

export function graphDot(graph: RecordGraph): string {
  const quote = (text: string): string =>
    `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;').replaceAll('\n', '\\n')}"`;
  const { nodes, edges } = numbered(graph);
  return [
    'digraph records {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...nodes.map(([id, label]) => `  ${id} [label=${quote(label)}];`),
    ...edges.map(([from, type, to]) => `  ${from} -> ${to} [label=${quote(type)}];`),
    '}',
  ].join('\n');
}

export const GRAPH_FORMATS = { tree: graphTree, mermaid: graphMermaid, dot: graphDot };
