// When a record was finished. Many formats do not say, so git, the undo history and the file's time stand in.
import { statSync } from 'node:fs';
import { attempt } from '../errors.ts';
import { stateOf } from '../kinds/kind.ts';
import { listHistory } from '../operations/undo.ts';
import { git } from '../records/git.ts';
import { refOf, type StoredRecord } from '../records/record.ts';
import { localDate } from '../text/dates.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { dateIn, roleOf } from './standing.ts';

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

/** Undefined when nothing can tell. A date before `since` need not be exact. */
export function finishDater(
  workspace: Workspace,
  since: string,
): (record: StoredRecord) => string | undefined {
  const { root } = workspace;
  const ask = (...args: string[]): string | undefined => git(root, args)?.toString();
  const dayOf = (seconds: string | undefined): string => localDate(new Date(Number(seconds) * 1000));
  const committed = once(() => {
    const dates = new Map(
      ask('ls-files')
        ?.split('\n')
        .map((path) => [path, '0000-00-00']),
    );
    const commits =
      ask('log', `--since=${since} 00:00`, '--format=%x00%ct', '--name-only', '--relative')?.split('\0') ??
      [];
    for (const [time, ...paths] of commits.reverse().map((commit) => commit.split('\n')))
      for (const path of paths) dates.set(path, dayOf(time));
    for (const path of ask('diff', '--name-only', '--relative', 'HEAD')?.split('\n') ?? [])
      dates.delete(path);
    return dates;
  });
  const history = once(() => {
    const steps = attempt(() => listHistory(workspace));
    return Array.isArray(steps)
      ? steps.filter(({ undone, summary }) => !undone && summary.startsWith('move '))
      : [];
  });
  const blames = new Map<string, string[]>();
  const modified = (path: string): string =>
    localDate(statSync(`${root}/${path}`, { throwIfNoEntry: false })?.mtime ?? new Date());

  return (record) => {
    const { path, line } = record;
    const stated = statedFinish(record);
    if (stated) return stated;
    if (!line) return committed().get(path) ?? modified(path);
    const moved = history().find(({ summary }) => summary.includes(`${refOf(record)} `));
    if (moved) return localDate(new Date(moved.time));
    if (!blames.has(path))
      blames.set(
        path,
        ask('blame', '--line-porcelain', '--', path)?.match(/(?<=^committer-time )\d+/gm) ?? [],
      );
    // The state is on the first line, or on the second below a row of dashes.
    const blamed = blames.get(path)?.[line - 1 + Number(record.text.startsWith('---'))];
    return blamed && dayOf(blamed);
  };
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
