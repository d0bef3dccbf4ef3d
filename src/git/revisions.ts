// Naming commits, and telling whether they are still part of the history.

import type { Repository } from './repository.ts';

/** The full hash of the commit that a hash, a tag or a branch names. */
export function resolveCommit(repository: Repository, name: string): string | undefined {
  return resolveCommits(repository, [name])[0];
}

/** Names go by standard input, where none can be taken for an option. */
export function resolveCommits(repository: Repository, names: readonly string[]): (string | undefined)[] {
  const input = names.map((name) => `${/^[^\s:\0]+$/.test(name) ? name : '?'}^{commit}\n`).join('');
  const lines = repository.lines(['cat-file', '--batch-check=%(objectname)'], input);
  return names.map((_name, index) => /^[\da-f]{40,64}$/.exec(lines[index] ?? '')?.[0]);
}

/**
 * Those of the hashes that no branch or tag leads to, as after a rebase: a fresh clone would lack them. Where git
 * cannot tell, there are none.
 */
export function lostCommits(repository: Repository, hashes: readonly string[]): Set<string> {
  if (!hashes.length || !repository.hasCommits || repository.isShallow) return new Set();
  const full = resolveCommits(repository, hashes);
  const present = full.filter((hash) => hash !== undefined);
  const unreachable = new Set(
    present.length
      ? repository.lines(['rev-list', '--stdin', '--not', '--all'], `${present.join('\n')}\n`)
      : [],
  );
  if (repository.problem) return new Set();
  return new Set(hashes.filter((_hash, index) => !full[index] || unreachable.has(full[index])));
}
