import { type Blocked, toBlocked } from '../../insights/blocked.ts';
import { addUpProgress, descendantsOf } from '../../insights/family.ts';
import { overdueReason, staleReason } from '../../insights/lateness.ts';
import { pageAge } from '../../insights/overview/page-age.ts';
import {
  type Boxes,
  type OverviewRecord,
  roleOf,
  type Suggestion,
  Survey,
  toOverviewRecord,
} from '../../insights/survey.ts';
import { dependencyOrder, describePath } from '../../links/walk.ts';
import { isClosed, refOf, type StoredRecord } from '../../storage/record.ts';
import type { Warning } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface KindStatus {
  kind: string;
  total: number;
  open: number;
  /** How many records are in each state that has any. */
  states: Record<string, number>;
  boxes: Boxes;
}

export interface SpecStatus extends OverviewRecord {
  /** The records that implement it. */
  parts: { done: number; total: number };
  /** Theirs, or its own if it has no parts. */
  boxes: Boxes;
}

export interface Status {
  kinds: KindStatus[];
  specs: SpecStatus[];
  /** The open records that have children and no parent. Absent if there are none. */
  parents?: SpecStatus[];
  active: OverviewRecord[];
  overdue: Suggestion[];
  blocked: Blocked[];
  stale: Suggestion[];
  notices: string[];
  warnings: Warning[];
}

export function getStatus(workspace: Workspace): Status {
  const survey = new Survey(workspace);
  const { records, warnings } = survey;
  const work = records.filter((record) => survey.isOpenWork(record));
  const withReason = (reasonFor: (record: StoredRecord) => string | undefined): Suggestion[] =>
    work.flatMap((record) => {
      const reason = reasonFor(record);
      return reason ? Object.assign(toOverviewRecord(survey, record), { reason }) : [];
    });
  const { cycles } = dependencyOrder(work, (record) => survey.blockersOf(record));
  const page = pageAge(workspace);
  const parents = work.flatMap((record) => parentStatus(survey, record) ?? []);
  return {
    kinds: [...groupBy(records, (record) => record.kind)].map(([kind, ofKind]) => {
      const counts = groupBy(ofKind, (record) => record.state);
      const names = [...new Set([...kind.states.map(({ name }) => name), ...counts.keys()])];
      const states = Object.fromEntries(
        names.flatMap((name) => (name && counts.has(name) ? [[name, counts.get(name)?.length ?? 0]] : [])),
      );
      return {
        kind: kind.name,
        total: ofKind.length,
        open: ofKind.filter((record) => !isClosed(record)).length,
        states,
        boxes: sumBoxes(survey, ofKind),
      };
    }),
    specs: records.flatMap((record) => (roleOf(record) === 'spec' && specStatus(survey, record)) || []),
    ...(parents.length && { parents }),
    active: records
      .filter((record) => survey.isOpenWork(record) || survey.holders.holdOn(record))
      .filter((record) => survey.isInProgress(record))
      .map((one) => toOverviewRecord(survey, one)),
    overdue: withReason((record) => overdueReason(survey, record)),
    blocked: work
      .filter((record) => survey.standingOf(record) === 'blocked')
      .map((record) => toBlocked(survey, record)),
    stale: withReason((record) => staleReason(survey, record)),
    notices: [
      ...cycles.map((cycle) => `A cycle of depends_on: ${describePath(cycle.map(refOf))}`),
      ...page.notices,
    ],
    warnings: [...warnings, ...page.warnings],
  };
}

function specStatus(survey: Survey, record: StoredRecord): SpecStatus | undefined {
  const parts = survey.partsDone(record);
  const boxes = sumBoxes(survey, [record]);
  return parts.total || boxes.total ? { ...toOverviewRecord(survey, record), parts, boxes } : undefined;
}

function parentStatus(survey: Survey, record: StoredRecord): SpecStatus | undefined {
  const { graph } = survey;
  if (!graph.to(record, 'parent').length || graph.from(record, 'parent').length) return undefined;
  const progress = addUpProgress(record, descendantsOf(graph, record), survey);
  return { ...toOverviewRecord(survey, record), ...progress };
}

function sumBoxes(survey: Survey, records: readonly StoredRecord[]): Boxes {
  const sum = { ticked: 0, total: 0 };
  for (const record of records) {
    const boxes = survey.boxesOf(record);
    sum.ticked += boxes?.ticked ?? 0;
    sum.total += boxes?.total ?? 0;
  }
  return sum;
}
