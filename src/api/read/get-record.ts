import { Draft } from '../../changes/draft.ts';
import { addUpProgress, descendantsOf, type Progress } from '../../insights/family.ts';
import { countBoxes } from '../../insights/standing.ts';
import { graphOf } from '../../links/graph.ts';
import { findRecord } from '../../query/find-record.ts';
import { bodyOf, type DocketRecord, refOf, toRecord } from '../../storage/record.ts';
import { readSection } from '../../syntax/markdown/read-section.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface Link {
  type: string;
  ref: string;
}

export interface Child {
  ref: string;
  title: string;
  state: string | null;
  /** 1 for a child, 2 for a child of that. */
  depth: number;
}

export interface FullRecord extends DocketRecord {
  body: string;
  links: { out: Link[]; in: Link[] };
  /** Only for a parent: all the records below it, and their progress added up. */
  children?: Child[];
  progress?: Progress;
}

export interface GetOptions {
  /** A heading, or some of its words. `body` is then only the text of that section. */
  section?: string | undefined;
}

/** One record with its body, what it refers to, and what refers to it. */
export function getRecord(workspace: Workspace, ref: string, { section }: GetOptions = {}): FullRecord {
  const draft = new Draft(workspace);
  const record = findRecord(draft, ref);
  const body = section === undefined ? bodyOf(record) : readSection(bodyOf(record), section);
  const graph = graphOf(draft);
  const dangling = graph.links.filter((link) => link.from === record && !link.to);
  const out = [
    ...graph.from(record).map(({ type, to }) => ({ type, ref: refOf(to) })),
    ...dangling.map(({ type, written }) => ({ type, ref: written.to })),
  ];
  const incoming = graph.to(record).map(({ type, from }) => ({ type, ref: refOf(from) }));
  const full = { ...toRecord(record), body, links: { out, in: incoming } };
  const below = descendantsOf(graph, record);
  if (!below.length) return full;
  const children = below.map(({ record: child, depth }) => ({
    ref: refOf(child),
    title: child.title,
    state: child.state,
    depth,
  }));
  const progress = addUpProgress(record, below, countBoxes);
  // A parent with no boxes of its own has its children in their place.
  const isOwn = progress.parts.total === 0 || (record.fields.progress ?? '0/0') !== '0/0';
  const fields = isOwn
    ? full.fields
    : { ...full.fields, progress: `${progress.parts.done}/${progress.parts.total}` };
  return { ...full, fields, children, progress };
}
