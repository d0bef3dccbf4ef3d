// Reads files on other branches and in other worktrees, so that a new record's number does not clash after a merge.

import { posix, resolve } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { PARTIAL_CLONE, Repository } from './repository.ts';

const ONE_BRANCH = 'this shallow clone fetches only one branch';

/** Runs `search`. Where git could not show every branch, the draft gets a notice that says why. */
export function searchBranches<T>(draft: Draft, search: (repository: Repository) => T): T {
  const repository = new Repository(draft.workspace.root);
  const found = search(repository);
  if (fetchesOneBranch(repository)) repository.problem ??= ONE_BRANCH;
  for (const { message } of repository.warnings('The new number may be in use on another branch'))
    if (!draft.notices.includes(message)) draft.notices.push(message);
  return found;
}

/** `git clone --depth` implies `--single-branch`, which few people know. */
function fetchesOneBranch(repository: Repository): boolean {
  if (!repository.isShallow) return false;
  const settings = repository.lines(['config', '--list']);
  const refspecs = settings.filter((setting) => /^remote\..+\.fetch=/.test(setting));
  return refspecs.length > 0 && !refspecs.some((refspec) => refspec.includes('*'));
}

/** The workspace's own folder in each of the clone's other worktrees. */
export function otherWorktrees(repository: Repository): string[] {
  const folders = repository
    .lines(['worktree', 'list', '--porcelain'])
    .flatMap((line) => /^worktree (.+)/.exec(line)?.[1] ?? []);
  if (folders.length < 2) return [];
  return folders
    .map((folder) => resolve(folder, repository.prefix))
    .filter((folder) => folder !== repository.root);
}

/** Each distinct version of these files at the tips of all branches. */
export function contentsOnBranches(repository: Repository, paths: readonly string[]): Buffer[] {
  return objectsOnBranches(repository, paths).flatMap(({ type, content }) =>
    type === 'blob' ? [content] : [],
  );
}

/** The files below `dir` on any branch, by their paths from there. */
export function filesOnBranches(
  repository: Repository,
  dir: string,
  mayEnter: (folders: string[]) => boolean,
): Set<string> {
  const objects = objectsOnBranches(repository, [dir], '--filter=blob:none');
  const trees = new Map(objects.map((object) => [object.id, object]));
  const start = fromTop(repository, dir)
    .split('/')
    .filter((name) => name && name !== '.');
  const files = new Set<string>();
  const visited = new Set<string>();
  const visit = (id: string, folders: string[]): void => {
    const [tree, key] = [trees.get(id), `${id} ${folders.join('/')}`];
    if (!tree || visited.has(key)) return;
    visited.add(key);
    for (const entry of entriesOf(tree)) {
      const path = [...folders, entry.name];
      const below = path.slice(start.length);
      if (!below.length) {
        if (entry.name === start[folders.length]) visit(entry.id, path);
      } else if (!entry.isFolder) files.add(below.join('/'));
      else if (mayEnter(below)) visit(entry.id, path);
    }
  };
  for (const { id, isTop } of objects) if (isTop) visit(id, []);
  return files;
}

interface GitObject {
  id: string;
  type: string;
  content: Buffer;
  /** Whether it is the top folder of a branch. */
  isTop: boolean;
}

const fromTop = ({ prefix }: Repository, path: string): string => posix.join(prefix, path);

/**
 * The objects at, above and below these paths on every branch, in three git processes. They are listed
 * first because `cat-file` dies at the first one that a partial clone lacks.
 */
function objectsOnBranches(
  repository: Repository,
  paths: readonly string[],
  ...flags: string[]
): GitObject[] {
  const pathspecs = paths
    .map((path) => fromTop(repository, path))
    .filter((path) => !/^(\/|\.\.(\/|$))|\n/.test(path))
    .map((path) => `:(top,literal)${path === '.' ? '' : path}\n`);
  if (!pathspecs.length) return [];
  // Start from each branch's top tree. Given commits, `rev-list` would skip those that do not change these paths.
  const tops = new Set(repository.lines(['for-each-ref', '--format=%(tree)', 'refs/heads', 'refs/remotes']));
  if (!tops.size) return [];
  const listed = repository.lines(
    ['rev-list', '--objects', '--missing=print', '--ignore-missing', ...flags, '--stdin'],
    `${[...tops].join('\n')}\n--\n${pathspecs.join('')}`,
  );
  // An object is listed as "<id> <path>", and a missing one as "?<id>". A missing top tree is not listed at all.
  const present = new Set(listed.flatMap((line) => /^[\da-f]+/.exec(line)?.[0] ?? []));
  if (listed.some((line) => line.startsWith('?')) || [...tops].some((id) => !present.has(id)))
    repository.problem ??= PARTIAL_CLONE;
  const output = present.size
    ? repository.bytes(['cat-file', '--batch'], `${[...present].join('\n')}\n`)
    : undefined;
  const objects: GitObject[] = [];
  for (let at = 0; output && at < output.length; ) {
    const start = output.indexOf('\n', at) + 1;
    const [id = '', type = '', size] = output.toString('latin1', at, start - 1).split(' ');
    objects.push({
      id,
      type,
      content: output.subarray(start, start + Number(size ?? 0)),
      isTop: tops.has(id),
    });
    at = size ? start + Number(size) + 1 : start;
  }
  return objects;
}

/** A tree is a run of "<mode> <name>\0<binary id>". */
function* entriesOf({ id, content }: GitObject): Generator<{ id: string; name: string; isFolder: boolean }> {
  for (let at = 0; at < content.length; ) {
    const [space, end] = [content.indexOf(' ', at), content.indexOf(0, at)];
    const isFolder = content.toString('latin1', at, space) === '40000';
    at = end + 1 + id.length / 2;
    yield {
      id: content.toString('hex', end + 1, at),
      name: content.toString('utf8', space + 1, end),
      isFolder,
    };
  }
}
