import { commit, type WriteOptions } from '../../changes/commit.ts';
import { addLink } from '../../engine/add-link.ts';
import { finalizeRecord, type RecordResult } from '../../engine/finalize-records.ts';
import { removeLinks } from '../../engine/remove-links.ts';
import { graphOf } from '../../links/graph.ts';
import { parseLinkType } from '../../links/link.ts';
import { findRecord } from '../../query/find-record.ts';
import { refOf } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface LinkResult extends RecordResult {
  link: { from: string; type: string; to: string };
}

/** Links one record to another, in the place that its format has for it. A link that is there already changes nothing. */
export function linkRecords(
  workspace: Workspace,
  fromRef: string,
  typeName: string,
  toRef: string,
  options: WriteOptions = {},
): Promise<LinkResult> {
  return commit(workspace, options, (draft) => {
    const edge = {
      from: findRecord(draft, fromRef),
      type: parseLinkType(typeName),
      to: findRecord(draft, toRef),
    };
    const graph = graphOf(draft);
    const link = { from: refOf(edge.from), type: edge.type, to: refOf(edge.to) };
    if (!graph.from(edge.from, edge.type).some(({ to }) => to === edge.to)) addLink(draft, graph, edge);
    return {
      result: { ...finalizeRecord(draft, edge.from), link },
      summary: `link ${Object.values(link).join(' ')}`,
    };
  });
}

/** Takes a link out of every place that has it. The target need not exist any more. */
export function unlinkRecords(
  workspace: Workspace,
  fromRef: string,
  typeName: string,
  toRef: string,
  options: WriteOptions = {},
): Promise<LinkResult> {
  return commit(workspace, options, (draft) => {
    const [from, type] = [findRecord(draft, fromRef), parseLinkType(typeName)];
    const own = graphOf(draft).links.filter((link) => link.from === from && link.type === type);
    const dangling = own.filter(
      (link) => !link.to && (link.written.to === toRef || link.written.to.endsWith(`:${toRef}`)),
    );
    const to = dangling.length ? undefined : findRecord(draft, toRef);
    const found = to ? own.filter((link) => link.to === to) : dangling;
    if (!found.length) {
      const others = [...new Set(own.map((link) => (link.to ? refOf(link.to) : link.written.to)))].join(', ');
      throw new DocketryError(
        'not-found',
        `${refOf(from)} has no ${type} link to ${quoted(toRef)}${others && `, only to ${others}`}`,
      );
    }
    removeLinks(draft, found);
    const link = { from: refOf(from), type, to: to ? refOf(to) : toRef };
    return {
      result: { ...finalizeRecord(draft, from), link },
      summary: `unlink ${Object.values(link).join(' ')}`,
    };
  });
}
