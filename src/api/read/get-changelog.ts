import { Repository } from '../../git/repository.ts';
import { type Blocked, toBlocked } from '../../insights/blocked.ts';
import { EARLIER, finishDater } from '../../insights/finish-dates.ts';
import { surveyFilter } from '../../insights/select-records.ts';
import {
  defaultSince,
  findPeriod,
  type Shipped,
  type ShippedOptions,
  shippedIn,
} from '../../insights/shipped/find-shipped.ts';
import { readDays, THE_START } from '../../insights/shipped/period.ts';
import { finishedAt, isFinished } from '../../insights/shipped/records-at.ts';
import { type OverviewRecord, roleOf, Survey, toOverviewRecord } from '../../insights/survey.ts';
import { headingFor } from '../../kinds/kind.ts';
import { addDays, today } from '../../util/dates.ts';
import type { Warning } from '../../util/errors.ts';
import { compareText } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface ChangelogOptions extends ShippedOptions {
  /**
   * A date, or a range such as `last_week`, whose first day counts. Default: a week ago, yesterday for a standup, and
   * no limit with `where` or `until`. A tag, a commit or a file implies `shipped`.
   */
  since?: string | undefined;
  /** Also say what is in progress and what is blocked. */
  standup?: boolean | undefined;
  /** Also say what git's history has. The period then starts at the status file's last change, if there is one. */
  shipped?: boolean | undefined;
}

export interface Changelog {
  since: string;
  /** Newest first. `date` is empty for a record that is surely in the period, although nothing gives its day. */
  finished: (OverviewRecord & { date: string; group: string })[];
  /** The refs of finished records that nothing gives a date for. */
  undated: string[];
  active?: OverviewRecord[];
  blocked?: Blocked[];
  shipped?: Omit<Shipped, 'warnings'>;
  warnings: Warning[];
}

/** The work that was finished, and the decisions that were made, on or after a day. */
export function getChangelog(workspace: Workspace, options: ChangelogOptions = {}): Changelog {
  const asked = options.since ?? (options.standup ? addDays(today(), -1) : undefined);
  const [firstDay] = readDays(asked ?? defaultSince(options) ?? THE_START.day) ?? [];
  const survey = new Survey(workspace);
  const gitLog = new Repository(workspace.root);
  const isFromGit = options.shipped || options.until || !firstDay;
  const period = isFromGit ? findPeriod(workspace, gitLog, { ...options, since: asked }) : undefined;
  const [wasFinished, isFinishedBy] = [period?.start, period?.end].map((point) =>
    point?.isExact && point.commit ? finishedAt(survey, gitLog, point.commit) : undefined,
  );
  const history = period && shippedIn(survey, gitLog, period, options);
  const since = period?.start.day ?? firstDay ?? THE_START.day;
  const isEndless = since === THE_START.day;
  const repository = new Repository(workspace.root);
  const dateOf = finishDater(workspace, repository, since);
  const records = survey.records.filter(surveyFilter(survey, options));
  const end = period?.end;
  const finished: Changelog['finished'] = [];
  const undated: string[] = [];
  for (const record of records) {
    if (roleOf(record) === 'note' || !isFinished(survey, record)) continue;
    // Where an end of the period is a commit, the records as they were there decide, and not their dates.
    const [isEarlier, isInTime] = [wasFinished?.(record), isFinishedBy?.(record)];
    if (isEarlier || isInTime === false) continue;
    const date = dateOf(record) ?? '';
    const isAfterStart = isEarlier === false || isEndless || date >= since;
    const isBeforeEnd = isInTime || !end || (date !== '' && date < addDays(end.day, end.isExact ? 0 : 1));
    if (isAfterStart && isBeforeEnd) {
      const group = headingFor(record.kind);
      finished.push({ ...toOverviewRecord(survey, record), date: date === EARLIER ? '' : date, group });
    } else if (!date) undated.push(survey.refOf(record));
  }
  finished.sort((a, b) => compareText(b.date, a.date));
  const work = records.filter((record) => survey.isOpenWork(record));
  // Git that cannot be used at all is no loss while every record has its date.
  const gitWarnings =
    undated.length || repository.hasCommits
      ? repository.warnings('Some finished work could not be dated')
      : [];
  return {
    since: isEndless ? (finished.findLast(({ date }) => date)?.date ?? today()) : since,
    finished,
    undated,
    ...(options.standup && {
      active: work
        .filter((record) => survey.isInProgress(record))
        .map((one) => toOverviewRecord(survey, one)),
      blocked: work
        .filter((record) => survey.standingOf(record) === 'blocked')
        .map((record) => toBlocked(survey, record)),
    }),
    ...(history && { shipped: withoutWarnings(history) }),
    warnings: [...survey.warnings, ...gitWarnings, ...(history?.warnings ?? [])],
  };
}

const withoutWarnings = ({ warnings: _, ...shipped }: Shipped): Omit<Shipped, 'warnings'> => shipped;
