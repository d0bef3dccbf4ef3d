// Reads commits, and finds the two sides of a merge, a rebase or a cherry-pick, whether it is under way or over.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Repository } from './repository.ts';

/** Where two lines of work came together. Each is a commit. */
export interface Meeting {
  /** Undefined if the two have no history in common. */
  base: string | undefined;
  ours: string;
  /** Undefined if the incoming work is in the working folder alone, as after `git merge --squash`. */
  theirs: string | undefined;
}

/** The commit that a name such as `MERGE_HEAD` stands for, if there is one. */
export function commitNamed(repository: Repository, name: string): string | undefined {
  return repository.lines(['rev-list', '--ignore-missing', '--no-walk', name, '--'])[0];
}

export function parentsOf(repository: Repository, commit: string): string[] {
  return repository.lines(['rev-parse', `${commit}^@`]);
}

export function isAncestor(repository: Repository, older: string, newer: string): boolean {
  return repository.text(['rev-list', '-1', older, `^${newer}`, '--']) === '';
}

export function daysBetween(repository: Repository, older: string, newer: string): number {
  const [start, end = start] = repository.lines([
    'log',
    '--no-walk=unsorted',
    '--format=%ct',
    older,
    newer,
    '--',
  ]);
  return (Number(end) - Number(start)) / 86_400;
}

/** The newest commit on the first-parent line from `from` that passes these filters of `git log`. A merge can be it. */
export function lastCommit(
  repository: Repository,
  from: string,
  filters: readonly string[],
): string | undefined {
  const flags = ['-1', '--first-parent', '-m', '-s', '--no-renames', '--format=%H'];
  return repository.lines(['log', ...flags, from, ...filters])[0];
}

/** The files at these paths of the workspace, in a commit. One that is not there is left out. */
export function filesAt(
  repository: Repository,
  commit: string,
  paths: readonly string[],
): Map<string, Buffer> {
  const asked = paths.filter((path) => !path.includes('\n') && !path.startsWith('../'));
  const input = asked.map((path) => `${commit}:${repository.prefix}${path}\n`).join('');
  const output = (input && repository.bytes(['cat-file', '--batch'], input)) || Buffer.alloc(0);
  const files = new Map<string, Buffer>();
  let at = 0;
  for (const path of asked) {
    const start = output.indexOf('\n', at) + 1;
    const [, type, size] = /^[\da-f]+ (\w+) (\d+)\n$/.exec(output.toString('utf8', at, start)) ?? [];
    if (type === 'blob') files.set(path, output.subarray(start, start + Number(size)));
    at = size ? start + Number(size) + 1 : start;
  }
  return files;
}

const pathsIn = (output: string | undefined): string[] => output?.split('\0').filter(Boolean) ?? [];

export function pathsAt(repository: Repository, commit: string, folders: readonly string[]): string[] {
  const pathspecs = folders.filter((folder) => !folder.startsWith('../')).map((folder) => folder || '.');
  return pathsIn(repository.text(['ls-tree', '-r', '-z', '--name-only', commit, '--', ...pathspecs]));
}

export function changedPaths(repository: Repository, from: string, to: string): string[] {
  return pathsIn(repository.text(['diff-tree', '-r', '-z', '--name-only', '--relative', from, to]));
}

/** Whether a rebase or a series of cherry-picks has stopped, and has more commits to bring. */
export function isReplaying(repository: Repository): boolean {
  const flags = ['rebase-merge', 'rebase-apply', 'sequencer'].flatMap((name) => ['--git-path', name]);
  return repository.lines(['rev-parse', ...flags]).some((path) => existsSync(resolve(repository.root, path)));
}

function between(repository: Repository, ours: string, theirs: string | undefined): Meeting {
  return { base: theirs ? repository.lines(['merge-base', ours, theirs])[0] : ours, ours, theirs };
}

/** The meeting that is not committed yet. */
export function currentMeeting(repository: Repository, head: string): Meeting {
  const merged = commitNamed(repository, 'MERGE_HEAD');
  if (merged) return between(repository, head, merged);
  // git leaves REBASE_HEAD behind when a rebase is over.
  const picked =
    commitNamed(repository, 'CHERRY_PICK_HEAD') ??
    (isReplaying(repository) ? commitNamed(repository, 'REBASE_HEAD') : undefined);
  return between(repository, head, picked && tipOfRebased(repository, picked, head));
}

/** The meeting in which this commit brought work onto its first parent. */
export function meetingAt(repository: Repository, commit: string): Meeting | undefined {
  const [ours, merged] = parentsOf(repository, commit);
  if (!ours) return undefined;
  if (merged) return between(repository, ours, merged);
  const later = logOf(repository, ['--first-parent', '--reverse', `${ours}..HEAD`]);
  const run = later[0]?.id === commit ? later : logOf(repository, ['-1', commit]);
  const original = lastOriginal(repository, run);
  if (original) return between(repository, ours, tipOfRebased(repository, original, ours));
  // Without the originals, as in another clone, the replayed commits are those written before the first was applied.
  const [first] = run;
  const end = run.findIndex((one) => one.committer !== first?.committer || one.written >= first.applied);
  return { base: ours, ours, theirs: (end === -1 ? run : run.slice(0, end)).at(-1)?.id ?? commit };
}

/** The meeting that came right after this commit. Undefined if the commit is no longer in the history. */
export function meetingAfter(repository: Repository, commit: string): Meeting | undefined {
  if (commitNamed(repository, 'HEAD') === commit) return currentMeeting(repository, commit);
  const later = logOf(repository, ['--ancestry-path', '--reverse', '--ignore-missing', `${commit}..HEAD`]);
  const next = later.find(({ parent }) => parent === commit);
  return next && meetingAt(repository, next.id);
}

interface Commit {
  id: string;
  parent: string;
  /** What a replayed commit keeps of its original. */
  stamp: string;
  committer: string;
  written: number;
  applied: number;
}

function logOf(repository: Repository, range: string[]): Commit[] {
  const format = '--format=%H%x00%P%x00%ce%x00%ct%x00%at%x00%ae %s';
  return repository.lines(['log', '--topo-order', format, ...range, '--']).map((line) => {
    const [id = '', parents = '', committer = '', applied, written, rest] = line.split('\0');
    const [parent = ''] = parents.split(' ');
    return {
      id,
      parent,
      committer,
      stamp: `${written} ${rest}`,
      written: Number(written),
      applied: Number(applied),
    };
  });
}

/** If a run of commits begins with copies of others, the original of the last copy. */
function lastOriginal(repository: Repository, run: readonly Commit[]): string | undefined {
  const others = logOf(repository, ['--all', '--reflog', '--not', 'HEAD']);
  const [first, ...rest] = run;
  // A commit that was amended has the same stamp too, and the same parent.
  let last = others.find(({ stamp, parent }) => stamp === first?.stamp && parent !== first.parent)?.id;
  for (const copy of last ? rest : []) {
    const next = others.find(
      ({ id, stamp }) => stamp === copy.stamp && last !== undefined && isAncestor(repository, last, id),
    );
    if (!next) break;
    last = next.id;
  }
  return last;
}

/** The tip of the branch that a rebase took this commit from. Its later commits are part of the same work. */
function tipOfRebased(repository: Repository, commit: string, ours: string): string {
  const tip = commitNamed(repository, 'ORIG_HEAD');
  return tip && isAncestor(repository, commit, tip) && !isAncestor(repository, ours, tip) ? tip : commit;
}
