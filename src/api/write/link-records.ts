import { commit, type WriteOptions } from '../../changes/commit.ts';
import { finalizeRecord, type RecordResult } from '../../engine/finalize-records.ts';
import { addLink, addOuterLink, removeLinks } from '../../engine/links.ts';
import { Operation } from '../../engine/operation.ts';
import { findTarget, isOuter, soughtTarget } from '../../links/find-target.ts';
import { graphOf } from '../../links/graph.ts';
import { parseLinkType } from '../../links/link.ts';
import { isSameTarget, outerRef, outerTargetOf, writtenRef } from '../../links/outer-targets.ts';
import { findRecord } from '../../query/find-record.ts';
import { placeOf, refOf } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface LinkResult extends RecordResult {
  link: { from: string; type: string; to: string };
}

/**
 * Links a record to another, or to a file, a folder, a commit or a URL, in the place that its format has for it. A link
 * that is there already changes nothing.
 */
export function linkRecords(
  workspace: Workspace,
  fromRef: string,
  typeName: string,
  toRef: string,
  options: WriteOptions = {},
): Promise<LinkResult> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    const [from, type, to] = [findRecord(draft, fromRef), parseLinkType(typeName), findTarget(draft, toRef)];
    const graph = graphOf(draft);
    const link = { from: refOf(from), type, to: isOuter(to) ? outerRef(workspace, to) : refOf(to) };
    if (isOuter(to)) addOuterLink(draft, graph, { from, type, to });
    else if (!graph.from(from, type).some((edge) => edge.to === to))
      addLink(operation, graph, { from, type, to });
    return {
      result: { ...finalizeRecord(operation, from), link },
      summary: `link ${Object.values(link).join(' ')}`,
    };
  });
}

/** An entry's ref is stored with its place, and printed without. */
const spellings = (ref: string): string[] => [ref, ref.replace(/~\w{6}$/, '')];

/** Takes a link out of every place that has it. One of its ends need not exist any more. */
export function unlinkRecords(
  workspace: Workspace,
  fromRef: string,
  typeName: string,
  toRef: string,
  options: WriteOptions = {},
): Promise<LinkResult> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    const type = parseLinkType(typeName);
    const ofType = graphOf(draft).links.filter((link) => link.type === type);
    const orphans = ofType.filter((link) => !link.from && spellings(link.written.from).includes(fromRef));
    const from = orphans.length ? undefined : findRecord(draft, fromRef);
    const own = from ? ofType.filter((link) => link.from === from) : orphans;
    const source = from ? refOf(from) : fromRef;
    const sought = soughtTarget(draft, toRef);
    const loose = own.filter((link) => {
      const target = sought && outerTargetOf(draft, link);
      if (target && isSameTarget(target, sought)) return true;
      return (
        !link.to &&
        spellings(link.written.to).some(
          (to) => [toRef, `[[${toRef}]]`].includes(to) || to.endsWith(`:${toRef}`),
        )
      );
    });
    const to = loose.length ? undefined : (sought ?? findTarget(draft, toRef));
    const record = to && !isOuter(to) ? to : undefined;
    const found = record ? own.filter((link) => link.to === record) : loose;
    if (!found.length) {
      const others = [
        ...new Set(own.map((link) => (link.to ? refOf(link.to) : writtenRef(draft, link)))),
      ].join(', ');
      throw new DocketryError(
        'not-found',
        `${source} has no ${type} link to ${quoted(toRef)}${others && `, only to ${others}`}`,
      );
    }
    removeLinks(operation, found);
    const link = { from: source, type, to: record ? refOf(record) : toRef };
    const remaining = from ?? record;
    if (!remaining)
      throw new DocketryError(
        'not-found',
        `Neither end of the link is a record. Delete it from ${placeOf(found[0] ?? { path: '' })}`,
      );
    return {
      result: { ...finalizeRecord(operation, remaining), link },
      summary: `unlink ${Object.values(link).join(' ')}`,
    };
  });
}
