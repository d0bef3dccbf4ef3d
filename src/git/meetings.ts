// Finds the two sides of a merge, a rebase or a cherry-pick, whether it is under way or over.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readPullRequest } from '../syntax/commit-message.ts';
import { skimFile } from '../workspace/disk.ts';
import { commitNamed, isAncestor, parentsOf } from './commits.ts';
import type { Repository } from './repository.ts';

/** Where two lines of work came together. Each is a commit. */
export interface Meeting {
  /** Undefined if the two have no history in common. */
  base: string | undefined;
  ours: string;
  /** Undefined if the incoming work is in the working folder alone, as after `git merge --squash`. */
  theirs: string | undefined;
  /** False where nothing shows that the work was done apart: it may simply have come later. */
  isMerge: boolean;
}

function gitPaths(repository: Repository, names: readonly string[]): string[] {
  const paths = repository.lines(['rev-parse', ...names.flatMap((name) => ['--git-path', name])]);
  return paths.map((path) => resolve(repository.root, path));
}

/** Whether a rebase or a series of cherry-picks has stopped part of the way. */
export function isReplaying(repository: Repository): boolean {
  return gitPaths(repository, ['rebase-merge', 'rebase-apply', 'sequencer']).some((path) => existsSync(path));
}

/** Whether a commit that is still to be replayed changes this file or folder. */
export function willReplayChange(repository: Repository, path: string): boolean {
  const [rebase = '', picks = '', patches = ''] = gitPaths(repository, [
    'rebase-merge/git-rebase-todo',
    'sequencer/todo',
    'rebase-apply',
  ]);
  // `git rebase --apply` keeps no list of commits.
  if (existsSync(patches)) return true;
  const listed = (file: string): string[] =>
    skimFile(file).match(/(?<=^\w+ (?:-[cC] )?)[\da-f]{4,}\b/gm) ?? [];
  // The list of cherry-picks begins with the one that stopped.
  const commits = [...listed(rebase), ...listed(picks).slice(1)];
  return (
    commits.length > 0 &&
    repository.lines(['rev-list', '--no-walk', ...commits, '--', `:(literal)${path}`]).length > 0
  );
}

function between(repository: Repository, ours: string, theirs: string | undefined): Meeting {
  if (theirs) return { base: repository.lines(['merge-base', ours, theirs])[0], ours, theirs, isMerge: true };
  const isSquash = gitPaths(repository, ['SQUASH_MSG', 'MERGE_MSG']).some((path) => existsSync(path));
  return { base: ours, ours, theirs, isMerge: isSquash };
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
  const theirs = (end === -1 ? run : run.slice(0, end)).at(-1)?.id ?? commit;
  const [parent] = logOf(repository, ['-1', ours]);
  const isReplayed = !!first && !!parent && first.written < first.applied && first.written <= parent.applied;
  return { base: ours, ours, theirs, isMerge: isReplayed || isSquashed(repository, commit) };
}

/** Whether a commit's message shows that it stands for a whole branch. */
function isSquashed(repository: Repository, commit: string): boolean {
  const [subject = '', ...body] = repository.lines(['log', '-1', '--format=%B', commit, '--']);
  return (
    subject.startsWith('Squashed commit') || readPullRequest({ subject, body: body.join('\n') }) !== undefined
  );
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
