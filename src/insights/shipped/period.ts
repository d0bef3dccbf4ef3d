// Where a stretch of history starts or ends: at a date, a tag or commit, or a file's last change.

import { lastCommit, parentsOf, resolveCommit } from '../../git/commits.ts';
import { type Repository, SHALLOW_CLONE } from '../../git/repository.ts';
import { parseDate } from '../../kinds/fields/values.ts';
import { existingPath } from '../../storage/loose-file.ts';
import { readWeekday } from '../../util/date-words.ts';
import { addDays, dayOf, readMoment, today } from '../../util/dates.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface Point {
  /** For people: `2031-03-02`, `v1.2 (2031-03-02)`. */
  label: string;
  day: string;
  /** Undefined if the history had not begun. */
  commit: string | undefined;
  /** Set if the commit was asked for, and not the day. */
  isExact?: boolean;
}

/** For a period that has no start. */
export const THE_START: Point = { label: 'the start', day: '1970-01-02', commit: undefined };

/** The first and last day that a text names. Undefined if it is no date. */
export function readDays(text: string): [string, string] | undefined {
  const moment = readMoment(text);
  if (moment && 'days' in moment) return moment.days;
  const day = attempt(() => parseDate('since', text));
  if (typeof day !== 'string') return undefined;
  // History lies behind, so `monday` is the last one.
  const past = day > today() && readWeekday(text.toLowerCase()) !== undefined ? addDays(day, -7) : day;
  return [past, past];
}

/** A day counts whole: a period starts before it, and ends after it. */
export function findPoint(
  workspace: Workspace,
  repository: Repository,
  name: 'since' | 'until',
  given: string,
  last = 'HEAD',
): Point {
  const days = readDays(given);
  const newest = (filters: string[]): string | undefined =>
    repository.hasCommits ? lastCommit(repository, last, filters) : undefined;
  if (days) {
    const day = name === 'since' ? days[0] : days[1];
    const eve = name === 'since' ? addDays(day, -1) : day;
    return { label: day, day, commit: newest([`--until=${eve} 23:59:59`, '--']) };
  }
  const revision = resolveCommit(repository, given);
  const path = revision ? undefined : existingPath(workspace, given);
  const commit = path ? newest(['--', `:(literal)${path}`]) : revision;
  if (!commit) {
    // A date that is nearly right is best explained as a date.
    if (/^\d+[-/]\d/.test(given)) parseDate(name, given);
    const reason = path
      ? 'git has no commit of that file'
      : (repository.problem ??
        'Expected a date as YYYY-MM-DD, a range such as last_week, a tag, a commit or a file');
    throw new DocketryError('invalid-value', `Invalid ${name} ${quoted(given)}. ${reason}`);
  }
  // Where a shallow clone's history is cut off, the commit seems to add every file.
  if (path && repository.isShallow && !parentsOf(repository, commit).length)
    repository.problem ??= SHALLOW_CLONE;
  const [seconds] = repository.lines(['log', '-1', '--format=%ct', commit, '--']);
  const day = dayOf(Number(seconds) * 1000);
  return { label: `${path ? `the last change to ${path}` : given} (${day})`, day, commit, isExact: true };
}
