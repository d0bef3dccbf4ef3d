import { filesOnBranches, otherWorktrees, searchBranches } from '../../git/branches.ts';
import { inDir } from '../../kinds/kind.ts';
import { SUBFOLDERS } from '../../kinds/places/path-pattern.ts';
import { DocketryError } from '../../util/errors.ts';
import { kebabCase } from '../../util/slug.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Collection } from '../collection.ts';
import { partBelow } from '../ids.ts';
import type { KindFile } from '../record.ts';
import { mayEnter, scan } from '../scan.ts';
import { locate, numberTakenBy } from '../strays.ts';

const elsewhere = new WeakMap<Collection, string[]>();

/** The paths in the kind's folder on other branches and in other worktrees, whose numbers a merge would bring here. */
function pathsElsewhere(workspace: Workspace, collection: Collection): string[] {
  const { kind, draft } = collection;
  const paths =
    elsewhere.get(collection) ??
    searchBranches(draft, (repository) => [
      ...[...filesOnBranches(repository, kind.dir, (trail) => mayEnter(kind, trail))].map((path) =>
        inDir(kind, path),
      ),
      ...otherWorktrees(repository).flatMap((root) => scan({ ...workspace, root }, kind).paths),
    ]);
  elsewhere.set(collection, paths);
  return paths;
}

/** One more than the highest number in use or taken in this draft, padded as that one is. */
export function nextNumber(
  workspace: Workspace,
  collection: Collection,
  group: string | undefined,
  parent?: string,
): string {
  const taken = collection.lastNumbers;
  const key = kebabCase(group ?? '') + (parent ? `/${parent}` : '');
  const highest = taken.get(key) ?? highestNumber(workspace, collection, kebabCase(group ?? ''), parent);
  const next = String(Number(highest ?? 0) + 1).padStart(
    highest?.length ?? (parent ? 1 + Number(parent[0] === '0') : collection.kind.number?.digits) ?? 1,
    '0',
  );
  taken.set(key, next);
  return parent ? `${parent}.${next}` : next;
}

/** A number that comes from elsewhere, such as a pull request, padded as the others are. */
export function givenNumber(collection: Collection, given: string, group: string | undefined): string {
  const { kind } = collection;
  const per = kind.number?.per ?? '';
  const files = collection.files().filter(({ dir, values }) => values.number && !(dir && kind.logs.length));
  const holder = files.find(
    ({ values }) =>
      Number(values.number) === Number(given) &&
      kebabCase(values[per] ?? values[`year ${per}`] ?? '') === kebabCase(group ?? ''),
  );
  if (holder) throw new DocketryError('duplicate', `The number ${Number(given)} is taken by ${holder.path}`);
  // The next number in this draft must be counted afresh.
  collection.lastNumbers.clear();
  const numbers = files.map(({ values }) => values.number ?? '');
  const padded = numbers.findLast((number) => /^0\d/.test(number));
  const shortest = numbers.reduce((least, { length }) => Math.min(least, length), kind.number?.digits ?? 1);
  return String(Number(given)).padStart(padded?.length ?? shortest, '0');
}

/**
 * The highest number in any file name, even of a file that is not read as a record. A picture counts only if the kind
 * has `sideFiles`.
 */
function highestNumber(
  workspace: Workspace,
  collection: Collection,
  group: string,
  parent: string | undefined,
): string | undefined {
  const { kind } = collection;
  const per = kind.number?.per;
  const takenBy = (path: string): { number?: string; group?: string } | undefined => {
    if (kind.logs.length && locate(kind, path).dir !== kind.dir) return undefined;
    const file =
      collection.match(path) ?? (kind.number?.sideFiles ? collection.match(`${path}.md`) : undefined);
    if (file)
      return {
        number: partBelow(parent, file.values.number),
        group: file.values[per ?? ''] ?? file.values[`year ${per}`],
      };
    // Where ids have a prefix, a name with another prefix is counted apart.
    if (parent || kind.id) return undefined;
    return DOCUMENT.test(path) ? numberTakenBy(kind, path) : undefined;
  };
  const paths = [
    ...collection.files().map(({ path }) => path),
    ...collection.otherPaths(),
    ...checkoutOf(collection.draft).leftOutAt(kind.dir),
    ...pathsElsewhere(workspace, collection),
  ];
  let highest: string | undefined;
  for (const taken of paths.map(takenBy)) {
    if (!taken?.number || (highest && Number(taken.number) <= Number(highest))) continue;
    if (!per || kebabCase(taken.group ?? '') === group) highest = taken.number;
  }
  return highest;
}

const DOCUMENT = /\.(md|markdown|mdx|adoc|asciidoc|rst|org|txt|pdf|docx?)$/i;

const newestFiles = new WeakMap<Collection, KindFile | undefined>();

/** The file that a new one is named like: the one with the highest number, else the last in name order. */
export function newestFile(collection: Collection): KindFile | undefined {
  const rank = ({ values }: KindFile): number => Number(values.number ?? Number.POSITIVE_INFINITY);
  let newest = newestFiles.get(collection);
  if (newest) return newest;
  const all = collection.files().filter(({ place, dir }) => !place.readOnly && dir === undefined);
  // A new file goes in the log's own folder, and a subfolder may have names of its own.
  const onTop = all.filter(({ values }) => !values[SUBFOLDERS]);
  for (const file of onTop.length ? onTop : all) {
    if (!newest || rank(file) > rank(newest) || (rank(file) === rank(newest) && isBetterModel(file, newest)))
      newest = file;
  }
  newestFiles.set(collection, newest);
  return newest;
}

/** Of `0001-tea.md` and `0001.1-amendment.md`, the first has the log's usual form. */
const isBetterModel = (file: KindFile, other: KindFile): boolean =>
  file.values.number && file.isLoose !== other.isLoose ? !file.isLoose : file.path > other.path;
