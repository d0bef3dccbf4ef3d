// Reads commits, and the files in them.

import { Repository } from './repository.ts';

/** A repository for the length of one operation, in which its commits do not change. It asks git each thing once. */
export class History extends Repository {
  // Not a field, as those are set up only after the constructor has called `bytes`.
  declare private answers: Map<string, unknown> | undefined;

  override bytes(args: string[], input?: string): Buffer | undefined {
    return this.remember(JSON.stringify([args, input]), () => super.bytes(args, input));
  }

  remember<T>(key: string, compute: () => T): T {
    this.answers ??= new Map();
    if (!this.answers.has(key)) this.answers.set(key, compute());
    return this.answers.get(key) as T;
  }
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

// Naming commits, and telling whether they are still part of the history.

/** The full hash of the commit that a hash, a tag or a branch names. */
export function resolveCommit(repository: Repository, name: string): string | undefined {
  return resolveCommits(repository, [name])[0];
}

/** Names go by standard input, where none can be taken for an option. */
function resolveCommits(repository: Repository, names: readonly string[]): (string | undefined)[] {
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
