import { Draft } from '../../changes/draft.ts';
import { addUpProgress, descendantsOf, type Progress } from '../../insights/family.ts';
import { type HeldRecord, toHeldRecord } from '../../insights/survey.ts';
import { type Graph, graphOf } from '../../links/graph.ts';
import { outerTargetOf, writtenRef } from '../../links/outer-targets.ts';
import { Standings } from '../../links/standings.ts';
import { holdersToShow } from '../../query/claims/holders.ts';
import { findRecordOrFile } from '../../query/find-record.ts';
import { isReady } from '../../query/own-standing.ts';
import type { LooseFile } from '../../storage/loose-file.ts';
import { bodyOf, refOf } from '../../storage/record.ts';
import { readSection } from '../../syntax/markdown/read-section.ts';
import { groupBy } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface Link {
  type: string;
  /** A record's ref, `file:<path>`, `commit:<hash>` or a URL. A link that dangles is given as it is written. */
  ref: string;
}

export interface Child {
  ref: string;
  title: string;
  state: string | null;
  /** 1 for a child, 2 for a child of that. */
  depth: number;
}

export interface FullRecord extends HeldRecord {
  body: string;
  links: { out: Link[]; in: Link[] };
  /** Only for a parent: all the records below it, their progress added up, and whether its children are finished. */
  children?: Child[];
  progress?: Progress;
  ready?: boolean;
  /** Set for a Markdown file that is no record. Its `kind` is `file`, and its `id` is its path. */
  loose?: true;
}

const distinct = (links: Link[]): Link[] =>
  [...groupBy(links, ({ type, ref }) => `${type} ${ref}`).values()].flatMap(([first]) => first ?? []);

export interface GetOptions {
  /** A heading, or some of its words. `body` is then only the text of that section. */
  section?: string | undefined;
}

/** One record with its body, what it refers to, and what refers to it. A path may name any Markdown file. */
export function getRecord(workspace: Workspace, ref: string, { section }: GetOptions = {}): FullRecord {
  const draft = new Draft(workspace);
  const record = findRecordOrFile(draft, ref);
  const whole = 'kind' in record ? bodyOf(record) : record.body;
  const body = section === undefined ? whole : readSection(whole, section);
  const graph = graphOf(draft);
  if (!('kind' in record)) return describeFile(draft, graph, { ...record, body });
  const standings = new Standings(graph);
  const out = distinct([
    ...graph.from(record).map(({ type, to }) => ({ type, ref: refOf(to) })),
    ...graph.looseEnds(record).map((link) => ({ type: link.type, ref: writtenRef(draft, link) })),
  ]);
  const incoming = graph.to(record).map(({ type, from }) => ({ type, ref: refOf(from) }));
  const full = { ...toHeldRecord(holdersToShow(workspace), record), body, links: { out, in: incoming } };
  const below = descendantsOf(graph, record);
  if (!below.length) return full;
  const children = below.map(({ record: child, depth }) => ({
    ref: refOf(child),
    title: child.title,
    state: child.state,
    depth,
  }));
  const progress = addUpProgress(record, below, standings);
  // A parent with no boxes of its own has its children in their place.
  const isOwn = progress.parts.total === 0 || (record.fields.progress ?? '0/0') !== '0/0';
  const fields = isOwn
    ? full.fields
    : { ...full.fields, progress: `${progress.parts.done}/${progress.parts.total}` };
  const ready = isReady(graph.to(record, 'parent').map(({ from }) => from));
  return { ...full, fields, children, progress, ready };
}

function describeFile(draft: Draft, graph: Graph, { path, title, fields, body }: LooseFile): FullRecord {
  const incoming = graph.links.flatMap((link) =>
    link.from && outerTargetOf(draft, link)?.name === path ? { type: link.type, ref: refOf(link.from) } : [],
  );
  const links = { out: [], in: distinct(incoming) };
  return { kind: 'file', id: path, title, path, state: null, fields, body, links, loose: true };
}
