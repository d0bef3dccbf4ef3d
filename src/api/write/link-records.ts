import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { addLink } from '../../engine/add-link.ts';
import { finalizeRecord, type RecordResult } from '../../engine/finalize-records.ts';
import { updateRecord } from '../../engine/update-record.ts';
import { fieldOf } from '../../kinds/kind.ts';
import { graphOf } from '../../links/graph.ts';
import { type KeptLink, parseLinkType } from '../../links/link.ts';
import { fields } from '../../links/stores/fields.ts';
import { findRecord } from '../../query/find-record.ts';
import { pointsAt } from '../../query/ref-fields.ts';
import { placeOf, refOf } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import { groupBy, toList, toText } from '../../util/value.ts';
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
    // Phrases are found by their line, so they go before anything shifts it.
    for (const [store, links] of [...groupBy(found, (link) => link.store)].reverse()) {
      if (store.write)
        store.write(
          draft,
          links.map((old) => ({ old })),
        );
      else for (const link of links) dropFromField(draft, link);
    }
    const link = { from: refOf(from), type, to: to ? refOf(to) : toRef };
    return {
      result: { ...finalizeRecord(draft, from), link },
      summary: `unlink ${Object.values(link).join(' ')}`,
    };
  });
}

function dropFromField(draft: Draft, link: KeptLink): void {
  const { from, to, written } = link;
  const field = from && link.store === fields && fieldOf(from.kind, written.type);
  if (!field)
    throw new DocketryError(
      'not-allowed',
      `The link comes from the order of the entries at ${placeOf(link)}. Move one of them instead`,
    );
  const kept = toList(from.fields[field.name]).filter((id) =>
    to ? !pointsAt(id, to) : `${field.kind}:${toText(id)}` !== written.to,
  );
  updateRecord(draft, from, { fields: { [field.name]: field.many && kept.length ? kept : kept[0] } });
}
