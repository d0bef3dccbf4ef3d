import * as z from 'zod/mini';
import { getBrief } from '../../api/read/get-brief.ts';
import { getChangelog } from '../../api/read/get-changelog.ts';
import { getContext } from '../../api/read/get-context.ts';
import { getGraph } from '../../api/read/get-graph.ts';
import { getStatus } from '../../api/read/get-status.ts';
import { listClaims } from '../../api/read/list-claims.ts';
import { listDueForReview } from '../../api/read/list-due-for-review.ts';
import { listGaps } from '../../api/read/list-gaps.ts';
import { listHistory } from '../../api/read/list-history.ts';
import { listNext, listWaves } from '../../api/read/list-next.ts';
import type { ActorOptions } from '../../changes/actor.ts';
import type { FilterOptions } from '../../query/parse-filter.ts';
import { DocketryError } from '../../util/errors.ts';
import { counted } from '../../util/words.ts';
import { claimLine } from '../../views/claims.ts';
import { briefView, changelogView, contextLine, statusView } from '../../views/overview.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { pageOfRecords } from '../chosen-fields.ts';
import { type Paging, page, recordLine, summary, within, withWarnings } from '../replies.ts';
import { defineTool, optionalText, paging, type Reply, texts } from '../tool.ts';

interface Input extends Paging, FilterOptions {
  subject?: string | undefined;
  kind?: string | undefined;
  depth?: number | undefined;
  fields?: string[] | undefined;
}

const VIEWS = {
  status(workspace) {
    const status = getStatus(workspace);
    return summary(status, withWarnings(status.warnings, statusView(status)));
  },
  next(workspace, input, actor) {
    const { limit = 5, offset = 0 } = input;
    const found = listNext(workspace, {
      ...actor,
      kind: input.kind,
      where: input.where,
      limit: offset + limit,
    });
    return pageOfRecords(
      workspace,
      found,
      input,
      (record) => `${recordLine(workspace, record)}: ${record.reason}`,
    );
  },
  waves(workspace, input) {
    const { held, ...found } = listWaves(workspace, input);
    const { text, data } = pageOfRecords(
      workspace,
      found,
      { ...input, reserved: 1500 },
      (record) => `wave ${record.wave}: ${recordLine(workspace, record)}`,
    );
    return { text, data: { ...data, held: within(1500, held) } };
  },
  context: (workspace, input) =>
    pageOfRecords(
      workspace,
      getContext(workspace, input.subject, { where: input.where }),
      input,
      contextLine,
    ),
  gaps(workspace, input) {
    const { gaps, warnings } = listGaps(workspace, input.subject ?? '');
    return page('gaps', gaps, input, ({ path, files }) => `${path}/ (${files})`, warnings);
  },
  graph(workspace, input) {
    const { nodes, edges, cycles, warnings } = getGraph(workspace, {
      ref: input.subject,
      depth: input.depth,
      where: input.where,
    });
    const titles = new Map(
      nodes.map(({ ref, title, state }) => [ref, `${ref} "${title}"${state ? ` [${state}]` : ''}`]),
    );
    const { text, data } = page(
      'edges',
      edges,
      { ...input, reserved: 1500 },
      ({ from, type, to }) => `${titles.get(from)} ${type} ${titles.get(to)}`,
      warnings,
    );
    return { text, data: { ...data, cycles: within(1500, cycles) } };
  },
  changelog(workspace, input) {
    const changelog = getChangelog(workspace, { since: input.subject, where: input.where });
    return summary(changelog, withWarnings(changelog.warnings, changelogView(changelog)));
  },
  shipped(workspace, { subject, where }) {
    const changelog = getChangelog(workspace, { since: subject, where, shipped: true });
    return summary(changelog, withWarnings(changelog.warnings, changelogView(changelog)));
  },
  brief(workspace) {
    const brief = getBrief(workspace);
    return summary(brief, briefView(brief));
  },
  review: (workspace, input) =>
    pageOfRecords(workspace, listDueForReview(workspace, input), input, (record) => {
      const { field, days } = record.review;
      const last = days === null ? 'never' : `${counted(days, 'day')} ago`;
      return recordLine(workspace, record) + (field ? ` (${field}: ${last})` : '');
    }),
  history: (workspace, input) =>
    page(
      'history',
      listHistory(workspace),
      input,
      ({ step, time, via, actor, summary, undone }) =>
        `${step} ${time} ${via}${actor ? `, ${actor}` : ''}: ${summary}${undone ? ' (undone)' : ''}`,
    ),
  claims(workspace, input) {
    const { claims, warnings } = listClaims(workspace, input);
    return page('claims', claims, input, claimLine, warnings);
  },
} satisfies Record<string, (workspace: Workspace, input: Input, actor: ActorOptions) => Reply>;

/** The views that take each of these arguments. */
const TAKEN_BY = {
  where: ['next', 'waves', 'context', 'graph', 'changelog', 'shipped'],
  fields: ['next', 'waves', 'context', 'review'],
};

export const overviewTool = defineTool({
  name: 'get_overview',
  description:
    'status: progress; what is overdue, blocked or stale. next: what to do now. waves: parallel work. ' +
    'context: rules, decisions and work for a code path or topic; call it before you change code. ' +
    'gaps: code that no record mentions. graph: links. changelog: finished work. shipped: commits. brief: an initiative. ' +
    'review: what is due. history: writes. claims: who holds what.',
  effect: 'reads',
  input: {
    view: z.enum(Object.keys(VIEWS) as (keyof typeof VIEWS)[]),
    subject: optionalText('context, gaps: path or topic. graph: ref. changelog, shipped: date or tag'),
    kind: optionalText(),
    where: texts,
    fields: texts,
    depth: z.optional(z.int().check(z.gte(1))),
    ...paging,
  },
  run(workspace, input, options) {
    for (const [name, views] of Object.entries(TAKEN_BY))
      if (name in input && !views.includes(input.view))
        throw new DocketryError('usage', `Only these views take ${name}: ${views.join(', ')}`);
    return VIEWS[input.view](workspace, input, options);
  },
});
