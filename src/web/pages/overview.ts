// The overview, with what only a live page can show: claims, running builds and history.
import { toBlocked } from '../../insights/blocked.ts';
import { newestFirst } from '../../insights/columns.ts';
import { overdueReason, staleReason } from '../../insights/lateness.ts';
import {
  buildOverview,
  LIST_LENGTH,
  stepsOf,
  toMention,
  trackedRecords,
} from '../../insights/overview/build-overview.ts';
import { dateIn } from '../../insights/survey.ts';
import { latest } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { compareText } from '../../util/words.ts';
import type { Listed, OverviewView } from '../protocol/replies.ts';
import { recentActivity } from './activity.ts';
import { claimOn, ownDate } from './cards.ts';
import type { Snapshot } from './snapshot.ts';
import { withNames } from './wording.ts';

const MOST = { claims: 20, groups: 12 };

export async function overviewPage(snapshot: Snapshot): Promise<OverviewView> {
  const { survey, holders } = snapshot;
  const work = survey.records.filter((record) => survey.isOpenWork(record));
  const running = work.filter(({ kind }) => kind.stepField);
  const records = trackedRecords(survey);
  // What is claimed or running has a list of its own.
  const startable = records.filter((record) => !record.kind.stepField && !holders.holdOn(record));
  const { items, links, ...overview } = await buildOverview(survey, records, { startable });

  const listed = (
    records: StoredRecord[],
    reasonFor: (record: StoredRecord) => string | undefined,
  ): Listed => ({
    count: records.length,
    rows: records
      .slice(0, LIST_LENGTH)
      .map((record) => ({ ...toMention(record), reason: reasonFor(record) ?? '' })),
  });
  const late = work
    .filter((record) => overdueReason(survey, record))
    .sort((a, b) => compareText(dateIn(a, 'due') ?? '', dateIn(b, 'due') ?? ''));

  return {
    ...overview,
    groups: overview.groups.slice(0, MOST.groups),
    overdue: listed(late, (record) => overdueReason(survey, record)),
    blocked: listed(
      work.filter((record) => survey.standingOf(record) === 'blocked'),
      (record) => withNames(snapshot, toBlocked(survey, record).reason),
    ),
    newest: survey.records.some((record) => survey.roleOf(record) === 'work')
      ? undefined
      : { rows: listed(newestFirst(survey.records, ownDate), ownDate).rows },
    claims: work
      .filter((record) => holders.holdOn(record))
      .slice(0, MOST.claims)
      .flatMap((record) => {
        const claim = claimOn(snapshot, record);
        return claim ? { ...toMention(record), claim } : [];
      }),
    running: running.slice(-LIST_LENGTH).map((record) => ({
      ...toMention(record),
      steps: stepsOf(latest(survey.draft, record)),
      silence: staleReason(survey, record),
    })),
    activity: recentActivity(snapshot),
  };
}
