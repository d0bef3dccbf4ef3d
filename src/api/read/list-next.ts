import { dateIn, type OverviewRecord, type Suggestion, toOverviewRecord } from '../../insights/standing.ts';
import { Survey } from '../../insights/survey.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { dependencyOrder, reach } from '../../links/walk.ts';
import type { Listing } from '../../query/gather-records.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { daysBetween } from '../../util/dates.ts';
import { own, toText } from '../../util/value.ts';
import { capitalize, counted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { type Blocked, toBlocked } from './get-status.ts';

export interface NextOptions {
  kind?: string | undefined;
  /** Default: 5. */
  limit?: number | undefined;
}

const PRIORITY_POINTS: Record<string, number> = {
  critical: 45,
  urgent: 45,
  p0: 45,
  high: 25,
  p1: 25,
  low: -10,
  p3: -10,
};
const ACTIVE_POINTS = 30;
const STARTABLE = ['open', 'active'];

/** The open work that can start now, most worth doing first. */
export function listNext(workspace: Workspace, options: NextOptions = {}): Listing<Suggestion> {
  if (options.kind) loadKind(workspace, options.kind);
  const survey = new Survey(workspace);
  return { records: suggest(survey, survey.records, options), warnings: survey.warnings };
}

export function suggest(
  survey: Survey,
  among: readonly StoredRecord[],
  { kind, limit = 5 }: NextOptions,
): Suggestion[] {
  const waiting = (record: StoredRecord): readonly StoredRecord[] => survey.waitingFor(record);
  // A whole, such as a project with open actions, is offered through its parts.
  const ready = among.filter(
    (record) =>
      STARTABLE.includes(survey.standingOf(record)) &&
      (kind === undefined || kind === record.kind.name) &&
      survey.isOpenWork(record) &&
      (kind !== undefined || !survey.partsOf(record).some((part) => survey.isOpenWork(part))),
  );
  // For ranking, a record that waits along two paths may count twice. The reason gives the true count.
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
      ...toOverviewRecord(record),
      reason: reasonFor(survey, record, reach([record], waiting).size - 1),
    }));
}

/** A part with no due date or priority of its own takes that of its whole. */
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
      `${/\d/.test(priority) ? priority : priority.toLowerCase()} priority`,
    unblocks > 0 && `unblocks ${counted(unblocks, 'record')}`,
  ];
  return capitalize(reasons.filter(Boolean).join(', ') || 'nothing blocks it');
}

export interface Waves extends Listing<OverviewRecord & { wave: number }> {
  /** The refs of each wave. What is in one wave can run side by side once the earlier ones are done. */
  waves: string[][];
  /** Open work in no wave, because it waits for something that no wave finishes. */
  held: Blocked[];
}

export function listWaves(workspace: Workspace, { kind }: Pick<NextOptions, 'kind'> = {}): Waves {
  if (kind) loadKind(workspace, kind);
  const survey = new Survey(workspace);
  const work = new Set(
    survey.records.filter((record) => survey.isOpenWork(record) && survey.standingOf(record) !== 'parked'),
  );
  const needs = (record: StoredRecord): StoredRecord[] => {
    const parents = survey.parentsOf(record).filter((parent) => survey.isOpenWork(parent));
    const inherited =
      survey.standingOf(record) === 'blocked' ? parents.flatMap((parent) => survey.blockersOf(parent)) : [];
    const parts = survey.partsOf(record).filter((part) => work.has(part));
    return [...survey.blockersOf(record), ...inherited.filter((other) => other !== record), ...parts];
  };
  const waveOf = new Map<StoredRecord, number>();
  for (const record of dependencyOrder(work, needs).order) {
    const before = needs(record);
    const isStuck =
      !work.has(record) ||
      survey.isBlockedInItself(record) ||
      (!before.length && survey.standingOf(record) === 'blocked');
    // What is in a cycle, or is held, has no wave to come after.
    const wave = before.reduce((latest, other) => Math.max(latest, waveOf.get(other) ?? Infinity), 0) + 1;
    if (!isStuck && wave < Infinity) waveOf.set(record, wave);
  }
  const wanted = [...work].filter((record) => [undefined, record.kind.name].includes(kind));
  const records = wanted
    .flatMap((record) =>
      waveOf.has(record) ? { ...toOverviewRecord(record), wave: waveOf.get(record) ?? 0 } : [],
    )
    .sort((a, b) => a.wave - b.wave);
  const waves: string[][] = Array.from({ length: records.at(-1)?.wave ?? 0 }, () => []);
  for (const { wave, ref } of records) waves[wave - 1]?.push(ref);
  return {
    records,
    waves,
    held: wanted.filter((record) => !waveOf.has(record)).map((record) => toBlocked(survey, record)),
    warnings: survey.warnings,
  };
}
