import { Draft } from '../../changes/draft.ts';
import { graphOf } from '../../links/graph.ts';
import { findRecord } from '../../query/find-record.ts';
import { bodyOf, type DocketRecord, refOf, toRecord } from '../../storage/record.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface Link {
  type: string;
  ref: string;
}

export interface FullRecord extends DocketRecord {
  body: string;
  links: { out: Link[]; in: Link[] };
}

/** One record with its body, what it refers to, and what refers to it. */
export function getRecord(workspace: Workspace, ref: string): FullRecord {
  const draft = new Draft(workspace);
  const record = findRecord(draft, ref);
  const graph = graphOf(draft);
  const dangling = graph.links.filter((link) => link.from === record && !link.to);
  const out = [
    ...graph.from(record).map(({ type, to }) => ({ type, ref: refOf(to) })),
    ...dangling.map(({ type, written }) => ({ type, ref: written.to })),
  ];
  const incoming = graph.to(record).map(({ type, from }) => ({ type, ref: refOf(from) }));
  return { ...toRecord(record), body: bodyOf(record), links: { out, in: incoming } };
}
