// What Shipped: the pull requests and commits of a period, with the records that each touched.

import { posix } from 'node:path';
import { changedPaths, lastCommit, resolveCommit } from '../../git/commits.ts';
import { readLog } from '../../git/log.ts';
import { Repository, SHALLOW_CLONE } from '../../git/repository.ts';
import type { FilterOptions } from '../../query/parse-filter.ts';
import { COMMIT_TYPES, type CommitType, describeCommit } from '../../syntax/commit-message.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { addDays, dayOf, today } from '../../util/dates.ts';
import { DocketryError, type Warning } from '../../util/errors.ts';
import { groupBy, toList } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { surveyFilter } from '../select-records.ts';
import type { Survey } from '../survey.ts';
import { groupCommits, type Landing } from './group-commits.ts';
import { findPoint, type Point, THE_START } from './period.ts';
import { statusFiles } from './status-file.ts';
import { type Touch, TouchFinder } from './touched-records.ts';

export interface ShippedOptions extends FilterOptions {
  /** A date, a range, a tag, a commit, or a file for its last change. Default: the status file, or else a week ago. */
  since?: string | undefined;
  /** The same, for the end. Default: the commit that is checked out. */
  until?: string | undefined;
}

export interface ShippedChange {
  title: string;
  type: CommitType;
  scope?: string;
  breaking: boolean;
  pullRequest: number | null;
  /** The merge or squashed commit, or the one commit. */
  commit: string;
  /** The day on which it reached this branch. */
  date: string;
  authors: string[];
  commits: { hash: string; subject: string }[];
  /** How many files it changed, and the folders that have the most of them. */
  files: number;
  folders: string[];
  records: { ref: string; title: string; state: string | null; touch: Touch }[];
}

export interface Shipped {
  /** The first and last day. */
  since: string;
  until?: string;
  /** The start and end as people would name them, such as `v1.2 (2031-03-02)`. */
  from: string;
  to?: string;
  /** Newest first. */
  changes: ShippedChange[];
  warnings: Warning[];
}

export interface Period {
  start: Point;
  end: Point | undefined;
  /** The last commit that counts. */
  last: string | undefined;
}

/** A week is the default only where nothing else narrows the question. */
export const defaultSince = ({ until, where }: ShippedOptions): string | undefined =>
  until || toList(where).length ? undefined : addDays(today(), -7);

/** `shownIn` is the file of a view. By default the period then starts at that file's last change. */
export function findPeriod(
  workspace: Workspace,
  repository: Repository,
  options: ShippedOptions,
  shownIn?: string,
): Period {
  const end = options.until ? findPoint(workspace, repository, 'until', options.until) : undefined;
  const last = end ? end.commit : lastCounted(repository, shownIn);
  const hasChanged = (path: string): unknown =>
    last && lastCommit(repository, last, ['--', `:(literal)${path}`]);
  const given =
    options.since ?? (shownIn ? [shownIn] : statusFiles(workspace)).find(hasChanged) ?? defaultSince(options);
  return { start: given ? findPoint(workspace, repository, 'since', given, last) : THE_START, end, last };
}

export function findShipped(survey: Survey, options: ShippedOptions, shownIn?: string): Shipped {
  const { workspace } = survey.draft;
  const repository = new Repository(workspace.root);
  return shippedIn(survey, repository, findPeriod(workspace, repository, options, shownIn), options, shownIn);
}

export function shippedIn(
  survey: Survey,
  repository: Repository,
  { start, end, last }: Period,
  options: FilterOptions,
  shownIn?: string,
): Shipped {
  const test = surveyFilter(survey, { where: options.where, isShared: shownIn !== undefined });
  const commits = last ? readLog(repository, start.commit, last) : [];
  // Where a shallow clone's history is cut off, the commit seems to add every file.
  const cutOff = repository.isShallow ? commits.filter(({ parents }) => !parents.length) : [];
  for (const commit of cutOff) commit.files = [];
  if (cutOff.length) repository.problem ??= SHALLOW_CLONE;
  const finder = new TouchFinder(survey, repository, commits);
  const changes = groupCommits(commits, last ?? '').flatMap((landing) => {
    const paths = [...new Set(landing.commits.flatMap(({ files }) => files.map(({ path }) => path)))];
    // In a workspace below the top of its repository, a change with no files was made elsewhere.
    if (paths.length ? paths.every((path) => path === shownIn) : repository.prefix) return [];
    const touched = [...finder.recordsOf(landing)];
    if (toList(options.where).length && !touched.some(([record]) => test(record))) return [];
    const records = touched.map(([record, touch]) => {
      const { title, state } = record;
      return { ref: survey.refOf(record), title, state, touch };
    });
    return { ...describeLanding(landing), files: paths.length, folders: mainFolders(paths), records };
  });
  // A view keeps the text that it has, rather than lose what only this clone lacks.
  if (shownIn && repository.problem)
    throw new DocketryError('unreadable', `Cannot tell what shipped: ${repository.problem}`);
  return { ...periodOf(start, end), changes, warnings: warningsOf(repository) };
}

/** A commit cannot list itself, so those that only bring a view and other Markdown up to date wait for a later one. */
function lastCounted(repository: Repository, shownIn: string | undefined): string | undefined {
  let last = resolveCommit(repository, 'HEAD');
  while (last && shownIn) {
    const parent = resolveCommit(repository, `${last}^`);
    const paths = parent ? changedPaths(repository, parent, last) : [];
    if (!paths.includes(shownIn) || !paths.every(isMarkdown)) break;
    last = parent;
  }
  return last;
}

const periodOf = (
  start: Point,
  end: Point | undefined,
): Pick<Shipped, 'since' | 'until' | 'from' | 'to'> => ({
  since: start.day,
  from: start.label,
  ...(end && { until: end.day, to: end.label }),
});

function warningsOf(repository: Repository): Warning[] {
  if (repository.problem || repository.hasCommits)
    return repository.warnings('What shipped may be incomplete');
  return [{ path: '.git', message: 'There is no git history here, so nothing has shipped' }];
}

/** A pull request whose title has no type takes the weightiest one of its commits. */
function describeLanding({
  head,
  request,
  commits,
  time,
}: Landing): Omit<ShippedChange, 'files' | 'folders' | 'records'> {
  const parts = commits.map(describeCommit);
  const own = describeCommit({
    subject: request?.title || commits[0]?.subject || head.subject,
    body: head.body,
  });
  const stated = parts.filter(({ title }, index) => title !== commits[index]?.subject);
  const type =
    own.type === 'other' ? COMMIT_TYPES.find((one) => stated.some((part) => part.type === one)) : undefined;
  return {
    title: own.title.trim(),
    type: type ?? own.type,
    ...(own.scope && { scope: own.scope }),
    breaking: [own, ...parts].some(({ isBreaking }) => isBreaking),
    pullRequest: request?.number ?? null,
    commit: head.hash,
    date: dayOf(time),
    authors: [...new Set(commits.map(({ author }) => author))],
    commits: commits.map(({ hash, subject }) => ({ hash, subject })),
  };
}

const MOST_FOLDERS = 3;

function mainFolders(paths: readonly string[]): string[] {
  return [...groupBy(paths, (path) => posix.dirname(path).split('/', 2).join('/'))]
    .filter(([folder]) => folder !== '.')
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST_FOLDERS)
    .map(([folder]) => folder);
}
