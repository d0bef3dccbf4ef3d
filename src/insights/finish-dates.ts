// When a record was finished. Many formats do not say, so git, the undo history and the file's time are fallbacks.

import { statSync } from 'node:fs';
import { readHistory } from '../changes/history.ts';
import { type Repository, SHALLOW_CLONE } from '../git/repository.ts';
import { stateOf } from '../kinds/kind.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { localDate } from '../util/dates.ts';
import { attempt } from '../util/errors.ts';
import { once } from '../util/value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { dateIn, roleOf } from './survey.ts';

/** The date that the record itself gives. */
export function statedFinish(record: StoredRecord): string | undefined {
  const { kind, state } = record;
  const stamped = dateIn(record, stateOf(kind, state)?.stamp);
  if (stamped) return stamped;
  for (const { closed, stamp } of kind.states)
    if (closed && dateIn(record, stamp)) return dateIn(record, stamp);
  const touched = dateIn(record, kind.fields.find(({ touch }) => touch)?.name);
  return (
    touched ??
    (roleOf(record) === 'decision' ? (dateIn(record, 'date') ?? dateIn(record, 'created')) : undefined)
  );
}

/** Stands for any day before the period that was asked about. */
export const EARLIER = '0000-00-00';

const dayOf = (seconds: string | undefined): string => localDate(new Date(Number(seconds) * 1000));

/**
 * Gives a function that finds the day on which a record was finished, or undefined if nothing can tell. If git is the
 * cause, `repository.problem` is set. A date before `since` need not be exact.
 */
export function finishDater(
  workspace: Workspace,
  repository: Repository,
  since: string,
): (record: StoredRecord) => string | undefined {
  const committed = once(() => commitDates(repository, since));
  const uncommitted = once(() => new Set(repository.uncommitted()));
  const history = once(() => {
    const steps = attempt(() =>
      Array.from(readHistory(workspace), ({ time, summary, isUndone }) => ({ time, summary, isUndone })),
    );
    return Array.isArray(steps)
      ? steps.filter(({ isUndone, summary }) => !isUndone && summary.startsWith('move '))
      : [];
  });
  const moved = (record: StoredRecord): string | undefined => {
    const step = history().find(({ summary }) => summary.includes(`${refOf(record)} `));
    return step && localDate(new Date(step.time));
  };
  const modified = (path: string): string =>
    localDate(statSync(`${workspace.root}/${path}`, { throwIfNoEntry: false })?.mtime ?? new Date());
  const blames = new Map<string, (string | undefined)[]>();

  const dateOfFile = (record: StoredRecord): string | undefined => {
    const { path } = record;
    const dates = committed();
    // Cloning resets every file's time, so use it only for a file that is known to be uncommitted.
    if (dates && (!dates.has(path) || uncommitted().has(path))) return modified(path);
    return dates?.get(path) ?? moved(record);
  };
  const dateOfLine = (path: string, line: number): string | undefined => {
    if (!committed()?.has(path)) return undefined;
    if (!blames.has(path)) blames.set(path, lineDates(repository, path, since));
    return blames.get(path)?.[line - 1];
  };

  return (record) => {
    const { path, line } = record;
    // An entry's state is on its first line, or on the second below a row of dashes.
    const date =
      statedFinish(record) ??
      (line
        ? (moved(record) ?? dateOfLine(path, line + Number(record.text.startsWith('---'))))
        : dateOfFile(record));
    if (!date && repository.isShallow && committed()?.has(path)) repository.problem ??= SHALLOW_CLONE;
    return date;
  };
}

/** The day of each tracked file's last commit, where git can tell. Undefined if it cannot even list them. */
function commitDates(repository: Repository, since: string): Map<string, string | undefined> | undefined {
  const tracked = repository.hasCommits ? repository.text(['ls-files', '-z']) : '';
  if (repository.problem) return undefined;
  if (!tracked) return new Map();
  // Looking for renames reads the files' contents, which a partial clone lacks.
  const flags = ['--format=%x00/%ct %P', '--name-only', '-z', '--no-renames', '--relative', '--root'];
  const log = repository.text(['log', `--since=${since} 00:00`, ...flags]);
  const dates = new Map(tracked.split('\0').map((path) => [path, log === undefined ? undefined : EARLIER]));
  for (const commit of log?.split('\0/').slice(1).reverse() ?? []) {
    const [header = '', ...paths] = commit.split(/\0\n?/);
    const [time, parent] = header.split(' ');
    // Where a shallow clone's history is cut off, the commit seems to add every file.
    const day = repository.isShallow && !parent ? undefined : dayOf(time);
    for (const path of paths) if (dates.has(path)) dates.set(path, day);
  }
  return dates;
}

/** The day on which each line of a file was last changed, where git can tell. */
function lineDates(repository: Repository, path: string, since: string): (string | undefined)[] {
  // Stop at `since`, so that git does not need older versions, which a partial clone lacks.
  const flags = ['--line-porcelain', '--no-root', `--since=${since} 00:00`];
  const lines = repository.text(['blame', ...flags, '--', path])?.split(/\n\t[^\n]*/) ?? [];
  return lines.slice(0, -1).map((facts) => {
    const day = dayOf(/\ncommitter-time (\d+)/.exec(facts)?.[1]);
    const isCutOff = repository.isShallow && facts.includes('\nboundary\n');
    return isCutOff && day >= since ? undefined : day;
  });
}
