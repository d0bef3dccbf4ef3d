// Sorts commits into what landed together: a pull request, or else a commit on its own.

import type { LoggedCommit } from '../../git/log.ts';
import { type PullRequest, readPullRequest } from '../../syntax/commit-message.ts';

export interface Landing {
  /** The merge or squashed commit, or the one commit. */
  head: LoggedCommit;
  request: PullRequest | undefined;
  /** The commits that are no merges, oldest first. */
  commits: LoggedCommit[];
  /** When it reached the branch that is being read. */
  time: number;
}

/** Newest first. `last` is the newest of the commits. */
export function groupCommits(commits: readonly LoggedCommit[], last: string): Landing[] {
  const unseen = new Map(commits.map((commit) => [commit.hash, commit]));
  /** Takes the first-parent line from a commit back to one that has been seen. */
  const takeLine = (start: string | undefined): LoggedCommit[] => {
    const line: LoggedCommit[] = [];
    for (let next = unseen.get(start ?? ''); next; next = unseen.get(next.parents[0] ?? '')) {
      unseen.delete(next.hash);
      line.push(next);
    }
    return line;
  };
  const landings: Landing[] = [];
  const byNumber = new Map<number, Landing>();
  const landingFor = (head: LoggedCommit, request: PullRequest | undefined, time: number): Landing => {
    const known = request && byNumber.get(request.number);
    if (known) return Object.assign(known, { time });
    const landing = { head, request, commits: [], time };
    if (request) byNumber.set(request.number, landing);
    landings.push(landing);
    return landing;
  };

  // A stack with the oldest on top, so that each commit goes to the first merge that brought it in.
  const waiting: {
    commit: LoggedCommit;
    time: number;
    within?: Landing | undefined;
    isCollected?: boolean;
  }[] = takeLine(last).map((commit) => ({ commit, time: commit.time }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { commit, time, within, isCollected } = next;
    const stated = readPullRequest(commit);
    const request = within && stated?.isSuffix && !isCollected ? undefined : stated;
    const [, ...merged] = commit.parents;
    if (!merged.length) {
      (request || !within ? landingFor(commit, request, time) : within).commits.push(commit);
      continue;
    }
    const side = merged.flatMap(takeLine);
    const numbers = new Set(side.flatMap((one) => readPullRequest(one)?.number ?? []));
    const owner = request ? landingFor(commit, request, time) : within;
    // A branch with several numbers collects pull requests, as `develop` does. One number is its own issue's.
    for (const one of side) waiting.push({ commit: one, time, within: owner, isCollected: numbers.size > 1 });
  }
  return landings
    .filter((landing) => landing.commits.length)
    .reverse()
    .sort((a, b) => b.time - a.time);
}
