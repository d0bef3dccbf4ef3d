// The status page's model and drawing, with what only a live page can use: claims, running builds and history.
import { toBlocked } from '../../insights/blocked.ts';
import { newestFirst } from '../../insights/columns.ts';
import { overdueReason, staleReason } from '../../insights/lateness.ts';
import { drawLinks } from '../../insights/report/drawing.ts';
import { buildModel, stepsOf } from '../../insights/report/model.ts';
import { dateIn } from '../../insights/standing.ts';
import { suggest } from '../../insights/suggest.ts';
import { steppedField } from '../../kinds/triggers.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { refresh } from '../../storage/refresh.ts';
import { compareText } from '../../util/words.ts';
import type { Listed, OverviewView } from '../protocol/replies.ts';
import { recentActivity } from './activity.ts';
import { claimOn, ownDate, toCard } from './cards.ts';
import type { Snapshot } from './snapshot.ts';
import { withNames } from './wording.ts';

const MOST = { rows: 6, claims: 20, groups: 12 };

export async function overviewPage(snapshot: Snapshot): Promise<OverviewView> {
  const { workspace, survey, holders } = snapshot;
  const model = buildModel(workspace, undefined, survey);
  const work = survey.records.filter((record) => survey.isOpenWork(record));
  const stepped = new Set([...new Set(work.map(({ kind }) => kind))].filter(steppedField));
  const running = work.filter(({ kind }) => stepped.has(kind));
  const isFree = (record: StoredRecord | undefined): boolean =>
    record !== undefined && !stepped.has(record.kind) && !holders.holdOn(record);
  // What is claimed or running has a list of its own.
  const next = model.pending.every(({ ref }) => isFree(snapshot.withRef(ref)))
    ? model.pending
    : suggest(survey, work.filter(isFree), { limit: MOST.rows });

  const listed = (
    records: StoredRecord[],
    reasonFor: (record: StoredRecord) => string | undefined,
  ): Listed => ({
    count: records.length,
    rows: records
      .slice(0, MOST.rows)
      .map((record) => ({ ...toCard(snapshot, record), reason: reasonFor(record) ?? '' })),
  });
  const listedByRef = (reasons: Map<string, string>): Listed => {
    const records = [...reasons.keys()].flatMap((ref) => snapshot.withRef(ref) ?? []);
    return { rows: listed(records, (record) => reasons.get(survey.refOf(record))).rows };
  };
  const late = work
    .filter((record) => overdueReason(survey, record))
    .sort((a, b) => compareText(dateIn(a, 'due') ?? '', dateIn(b, 'due') ?? ''));
  const drawing = await drawLinks(model);

  return {
    progress: model.progress,
    tallies: model.tallies,
    groups: model.cards.slice(0, MOST.groups),
    next: listedByRef(new Map(next.map(({ ref, reason }) => [ref, reason]))),
    overdue: listed(late, (record) => overdueReason(survey, record)),
    blocked: listed(
      work.filter((record) => survey.standingOf(record) === 'blocked'),
      (record) => withNames(snapshot, toBlocked(survey, record).reason),
    ),
    shipped: listedByRef(new Map(model.shipped.map(({ ref, note }) => [ref, note]))),
    newest: survey.records.some((record) => survey.roleOf(record) === 'work')
      ? undefined
      : { rows: listed(newestFirst(survey.records, ownDate), ownDate).rows },
    claims: work
      .filter((record) => holders.holdOn(record))
      .slice(0, MOST.claims)
      .flatMap((record) => {
        const claim = claimOn(snapshot, record);
        return claim ? { ...toCard(snapshot, record), claim } : [];
      }),
    running: running.slice(-MOST.rows).map((record) => ({
      ...toCard(snapshot, record),
      steps: stepsOf(refresh(survey.draft, record)),
      silence: staleReason(survey, record),
    })),
    activity: recentActivity(snapshot),
    graph: drawing,
  };
}
