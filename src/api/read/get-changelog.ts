import { Repository } from '../../git/repository.ts';
import { type Blocked, toBlocked } from '../../insights/blocked.ts';
import { finishDater } from '../../insights/finish-dates.ts';
import { surveyFilter } from '../../insights/select-records.ts';
import { findShipped, type Shipped, type ShippedOptions } from '../../insights/shipped/find-shipped.ts';
import { readDays } from '../../insights/shipped/period.ts';
import { type OverviewRecord, roleOf, toOverviewRecord } from '../../insights/standing.ts';
import { Survey } from '../../insights/survey.ts';
import { headingFor } from '../../kinds/kind.ts';
import { addDays, today } from '../../util/dates.ts';
import type { Warning } from '../../util/warning.ts';
import { compareText } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface ChangelogOptions extends ShippedOptions {
  /**
   * A date, or a range such as `last_week`, whose first day counts. Default: a week ago, or yesterday for a standup. A
   * tag, a commit or a file implies `shipped`.
   */
  since?: string | undefined;
  /** Also say what is in progress and what is blocked. */
  standup?: boolean | undefined;
  /** Also say what git's history has. The period then starts at the status file's last change, if there is one. */
  shipped?: boolean | undefined;
}

export interface Changelog {
  since: string;
  /** Newest first. */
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
  const given = options.since ?? addDays(today(), options.standup ? -1 : -7);
  const [firstDay] = readDays(given) ?? [];
  const survey = new Survey(workspace);
  const isFromGit = options.shipped || options.until || !firstDay;
  const history = isFromGit
    ? findShipped(survey, options.standup ? { ...options, since: given } : options)
    : undefined;
  const since = history?.since ?? firstDay ?? given;
  const repository = new Repository(workspace.root);
  const dateOf = finishDater(workspace, repository, since);
  const records = survey.records.filter(surveyFilter(survey, options));
  const over = records
    .filter((record) => roleOf(record) !== 'note' && ['done', 'settled'].includes(survey.standingOf(record)))
    .map((record) => ({
      ...toOverviewRecord(record),
      date: dateOf(record) ?? '',
      group: headingFor(record.kind),
    }));
  const work = records.filter((record) => survey.isOpenWork(record));
  const undated = over.filter(({ date }) => !date).map(({ ref }) => ref);
  // Git that cannot be used at all is no loss while every record has its date.
  const gitWarnings =
    undated.length || repository.hasCommits
      ? repository.warnings('Some finished work could not be dated')
      : [];
  return {
    since,
    finished: over
      .filter(({ date }) => date >= since && date <= (history?.until ?? date))
      .sort((a, b) => compareText(b.date, a.date)),
    undated,
    ...(options.standup && {
      active: work.filter((record) => survey.standingOf(record) === 'active').map(toOverviewRecord),
      blocked: work
        .filter((record) => survey.standingOf(record) === 'blocked')
        .map((record) => toBlocked(survey, record)),
    }),
    ...(history && { shipped: withoutWarnings(history) }),
    warnings: [...survey.warnings, ...gitWarnings, ...(history?.warnings ?? [])],
  };
}

const withoutWarnings = ({ warnings: _, ...shipped }: Shipped): Omit<Shipped, 'warnings'> => shipped;
