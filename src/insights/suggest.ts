// Ranks the work that can start now, and says why.

import { dependencyOrder, reach } from '../links/walk.ts';
import type { StoredRecord } from '../storage/record.ts';
import { daysBetween } from '../util/dates.ts';
import { own, toText } from '../util/value.ts';
import { capitalize, counted } from '../util/words.ts';
import { dateIn, type Suggestion, type Survey, toOverviewRecord } from './survey.ts';

const PRIORITY_POINTS: Record<string, number> = {
  critical: 45,
  urgent: 45,
  p0: 45,
  high: 25,
  p1: 25,
  highest: 45,
  lowest: -20,
  a: 45,
  b: 25,
  c: 10,
  low: -10,
  p3: -10,
};
const ACTIVE_POINTS = 30;
const STARTABLE = ['open', 'active'];

export function suggest(
  survey: Survey,
  among: readonly StoredRecord[],
  { kind, limit = 5 }: { kind?: string | undefined; limit?: number | undefined },
): Suggestion[] {
  const waiting = (record: StoredRecord): readonly StoredRecord[] => survey.waitingFor(record);
  // A record with open parts, such as a project with open actions, is not offered. Its parts are.
  const ready = among.filter(
    (record) =>
      STARTABLE.includes(survey.standingOf(record)) &&
      (kind === undefined || kind === record.kind.name) &&
      survey.isOpenWork(record) &&
      !partsInstead(survey, record, kind).length,
  );
  // How many records wait for each one. One that waits along two paths counts twice, which is close enough for
  // ranking. The reason that the user sees has the exact count.
  const behind = new Map<StoredRecord, number>();
  for (const record of dependencyOrder(ready, waiting).order) {
    behind.set(
      record,
      Math.min(
        99,
        waiting(record).reduce((sum, other) => sum + 1 + (behind.get(other) ?? 0), 0),
      ),
    );
  }
  return ready
    .map((record) => ({
      record,
      points: pointsFor(survey, record) + 12 * Math.log2(1 + (behind.get(record) ?? 0)),
    }))
    .sort((a, b) => b.points - a.points)
    .slice(0, limit)
    .map(({ record }) => ({
      ...toOverviewRecord(survey, record),
      reason: reasonFor(survey, record, reach([record], waiting).size - 1),
    }));
}

/** The open parts that are offered in a record's place. Within one kind, those are only its children of that kind. */
function partsInstead(survey: Survey, record: StoredRecord, kind: string | undefined): StoredRecord[] {
  const parts = survey.partsOf(record);
  const isChild = (part: StoredRecord): boolean =>
    survey.graph.from(part, 'parent').some(({ to }) => to === record);
  // A child that waits for its parent would leave neither on offer.
  return parts.filter(
    (part) =>
      survey.isOpenWork(part) &&
      (isChild(part)
        ? (kind ?? part.kind.name) === part.kind.name && !survey.blockersOf(part).includes(record)
        : kind === undefined),
  );
}

/** A record with no due date or priority takes its parent's, as an action takes its project's. */
function urgencyOf(
  survey: Survey,
  record: StoredRecord,
): { days: number | undefined; dueFor: StoredRecord | undefined; priority: string } {
  const line = [record, ...survey.parentsOf(record)];
  const dueFor = line.find((one) => dateIn(one, 'due'));
  const due = dueFor && dateIn(dueFor, 'due');
  const priority = toText(line.find((one) => one.fields.priority)?.fields.priority);
  return { days: due ? daysBetween(survey.today, due) : undefined, dueFor, priority };
}

function pointsFor(survey: Survey, record: StoredRecord): number {
  const { days, priority } = urgencyOf(survey, record);
  const forDue = days === undefined ? 0 : days < 0 ? 100 + Math.min(-days, 30) : 90 / (1 + days / 3);
  return (
    forDue +
    (own(PRIORITY_POINTS, priority.toLowerCase()) ?? 0) +
    (survey.standingOf(record) === 'active' ? ACTIVE_POINTS : 0)
  );
}

function reasonFor(survey: Survey, record: StoredRecord, unblocks: number): string {
  const { days, dueFor, priority } = urgencyOf(survey, record);
  const when =
    days === undefined
      ? ''
      : days < 0
        ? `${counted(-days, 'day')} overdue`
        : days
          ? `due in ${counted(days, 'day')}`
          : 'due today';
  const reasons = [
    when && dueFor && dueFor !== record ? `its ${dueFor.kind.name} is ${when}` : when,
    survey.standingOf(record) === 'active' && 'in progress',
    (own(PRIORITY_POINTS, priority.toLowerCase()) ?? 0) > 0 &&
      (priority.length === 1
        ? `priority ${priority}`
        : `${/\d/.test(priority) ? priority : priority.toLowerCase()} priority`),
    unblocks > 0 && `unblocks ${counted(unblocks, 'record')}`,
  ];
  return capitalize(reasons.filter(Boolean).join(', ') || 'nothing blocks it');
}
