import { posix } from 'node:path';
import { attempt, DocketryError } from '../errors.ts';
import { inDir } from '../kinds/kind.ts';
import { kebabCase } from '../text/slug.ts';
import { readFolder } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { filesOnBranches, otherWorktrees, searchBranches } from './branches.ts';
import type { Collection } from './collection.ts';
import type { KindFile } from './record.ts';
import { scan } from './scan.ts';

const elsewhere = new WeakMap<Collection, KindFile[]>();

/** The kind's files on other branches and in other worktrees, whose numbers a merge would bring here. */
function filesElsewhere(workspace: Workspace, collection: Collection): KindFile[] {
  const known = elsewhere.get(collection);
  if (known) return known;
  const { kind } = collection;
  const mayEnter = (folders: string[]): boolean =>
    kind.places.some(({ pattern }) => pattern.mayEnter(folders));
  // biome-ignore lint/complexity/useLiteralKeys: the draft is private, and only gets a notice here
  const files = searchBranches(collection['draft'], (repository) => [
    ...[...filesOnBranches(repository, kind.dir, mayEnter)].flatMap(
      (path) => collection.match(inDir(kind, path)) ?? [],
    ),
    ...otherWorktrees(repository).flatMap((root) =>
      scan({ ...workspace, root }, kind).paths.flatMap((path) => collection.match(path) ?? []),
    ),
    ...(kind.number?.sideFiles ? sideFiles(workspace, collection) : []),
  ]);
  elsewhere.set(collection, files);
  return files;
}

/** Attachments keep their number in use, so each is counted as if it had a record's extension. */
function sideFiles(workspace: Workspace, collection: Collection): KindFile[] {
  const folders = new Map(collection.files().map(({ path }) => [posix.dirname(path), posix.extname(path)]));
  return [...folders].flatMap(([folder, extension]) => {
    const entries = attempt(() => readFolder(`${workspace.root}/${folder}`));
    return entries instanceof DocketryError
      ? []
      : entries.flatMap(({ name }) => collection.match(`${folder}/${name}${extension}`) ?? []);
  });
}

const lastTaken = new WeakMap<Collection, Map<string, string>>();

/** One more than the highest number in use or taken in this draft, padded as that one is. */
export function nextNumber(workspace: Workspace, collection: Collection, group: string | undefined): string {
  const taken = lastTaken.get(collection) ?? new Map<string, string>();
  const key = kebabCase(group ?? '');
  const highest = taken.get(key) ?? highestNumber(workspace, collection, key);
  const next = String(Number(highest ?? 0) + 1).padStart(
    highest?.length ?? collection.kind.number?.digits ?? 1,
    '0',
  );
  lastTaken.set(collection, taken.set(key, next));
  return next;
}

/** Only names count, so unreadable files do too. */
function highestNumber(workspace: Workspace, collection: Collection, group: string): string | undefined {
  const per = collection.kind.number?.per;
  let highest: string | undefined;
  for (const { values } of [...collection.files(), ...filesElsewhere(workspace, collection)]) {
    if (!values.number || (highest && Number(values.number) <= Number(highest))) continue;
    if (!per || kebabCase(values[per] ?? '') === group) highest = values.number;
  }
  return highest;
}

const newestFiles = new WeakMap<Collection, KindFile | undefined>();

/** The file whose form a new one follows: the highest number, else the last name. */
export function newestFile(collection: Collection): KindFile | undefined {
  const rank = ({ values }: KindFile): number => Number(values.number ?? Number.POSITIVE_INFINITY);
  let newest = newestFiles.get(collection);
  if (newest) return newest;
  for (const file of collection.files()) {
    if (file.place.readOnly) continue;
    if (!newest || rank(file) > rank(newest) || (rank(file) === rank(newest) && file.path > newest.path))
      newest = file;
  }
  newestFiles.set(collection, newest);
  return newest;
}
