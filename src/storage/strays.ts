// A stray is a document in a kind's folder that is not read as a record, and that no rule explains.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { loadKinds, presentKindNames } from '../kinds/catalog.ts';
import { inDir, type Kind, type Place } from '../kinds/kind.ts';
import { isHousekeeping, numberInName } from '../kinds/places/numbered-name.ts';
import { viewFiles } from '../kinds/views.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { attempt, type Warning } from '../util/errors.ts';
import { fileMatcher, ignoreTest } from './match-file.ts';
import { type KindFile, namedFolderOf } from './record.ts';
import { isKindFolder } from './scan.ts';

/** Which of the kind's folders a path is in, and the path's parts below that folder. */
export function locate(kind: Kind, path: string): { dir: string; names: string[] } {
  const holders = [kind.dir, ...kind.otherDirs].filter((dir) => path.startsWith(inDir({ dir }, '')));
  const [dir = kind.dir] = holders.sort((a, b) => b.length - a.length);
  return { dir, names: path.slice(inDir({ dir }, '').length).split('/') };
}

/** The number that a path in a kind's folder uses up: that of its first numbered folder, else that of its file name. */
export function numberTakenBy(kind: Kind, path: string): { number: string; group: string } | undefined {
  const { names } = locate(kind, path);
  if (!isKindFolder(kind, names.slice(0, -1))) return undefined;
  const number = names
    .slice(kind.number?.per ? 1 : 0)
    .flatMap((name) => numberInName(name, kind.name) ?? [])[0];
  return number === undefined ? undefined : { number, group: names[0] ?? '' };
}

const fixedFiles = ({ files }: Kind): string[] =>
  files.flatMap(({ path, isInDir }) => (isInDir && path) || []);

/** Tells whether a path is a file of some other kind's, or one that a kind keeps beside its records. */
function othersTest(draft: Draft, kind: Kind): (path: string) => boolean {
  const { kinds } = loadKinds(draft.workspace, presentKindNames(draft.workspace));
  const matchers = kinds.filter((other) => other !== kind).map(fileMatcher);
  const companions = kinds.flatMap((one) =>
    [...viewFiles(one), ...fixedFiles(one)].map((file) => inDir(one, file)),
  );
  return (path) => companions.includes(path) || matchers.some((match) => match(path));
}

/** `unmatched` are the scanned paths that match none of the kind's path patterns. */
export function findStrays(
  draft: Draft,
  kind: Kind,
  unmatched: Iterable<string>,
  files: () => readonly KindFile[],
): Warning[] {
  if (kind.partOf) return [];
  const setUp = fixedFiles(kind).map(posix.dirname);
  const isSibling = kind.folder ? siblingTest(files()) : () => false;
  const candidates = [...unmatched].filter((path) => {
    if (!isMarkdown(path) && !(kind.number && /\.(adoc|asciidoc|rst|org)$/i.test(path))) return false;
    if (isSibling(path) && !hasMainName(kind, path)) return false;
    const { dir, names } = locate(kind, path);
    const [folders, name = ''] = [names.slice(0, -1), names.at(-1)];
    const isAtDatedPlace = kind.places.some(
      ({ pattern, isDated }) =>
        isDated && folders.length > 0 && pattern.source.split('/').length === names.length,
    );
    if (!isKindFolder(kind, folders) && !isAtDatedPlace) return false;
    // A README is usually ignored. In a numbered folder it is probably meant as the record, so it is reported.
    const isInternal =
      isHousekeeping(name) && !(kind.number && numberInName(folders.at(-1) ?? '', kind.name));
    const isAside =
      folders.some((folder) => /^(templates?|_.*)$/i.test(folder)) || setUp.includes(folders.join('/'));
    return !isInternal && !isAside && !ignoreTest(kind, dir)(path) && hasSignature(draft, kind, path);
  });
  if (!candidates.length) return [];

  const isOthers = othersTest(draft, kind);
  const numbers = new Set(files().map(({ values }) => Number(values.number)));
  const isAttachment = (path: string): boolean =>
    kind.number !== undefined &&
    numbers.has(Number(numberInName(posix.basename(posix.dirname(path)), kind.name) ?? -1));
  const form = inDir(kind, kind.places[0]?.pattern.source ?? '')
    .replace('**/', '')
    .replace(/\{\{(?:\w+ )?(\w+)\}\}/g, '<$1>');
  const message = `It is not read as a record of the kind '${kind.name}', whose paths have the form ${form}`;
  return candidates
    .filter((path) => !isOthers(path) && !isAttachment(path))
    .map((path) => ({ path, message }));
}

/**
 * Whether a file is named as the main file of the kind's folders is, as `proposal.md` may be. It then looks like a
 * record at whatever depth it lies. Any folder may have a README or an index, so those do not count.
 */
export function hasMainName({ folder, places }: Kind, path: string): boolean {
  const name = posix.basename(path);
  const isMain = ({ pattern, standsInFor }: Place): boolean =>
    !standsInFor && pattern.source.endsWith(`/${name}`);
  // A kind that looks at any depth has read all that are records.
  const isFlat = !places.some(({ pattern }) => pattern.source.includes('**'));
  return !!folder && isFlat && !isHousekeeping(name) && places.some(isMain);
}

/** Whether a path is in the folder of one of these records. */
function siblingTest(files: readonly KindFile[]): (path: string) => boolean {
  const folders = new Set(files.map(namedFolderOf));
  return (path) =>
    path.split('/').some((_name, depth, names) => folders.has(names.slice(0, depth).join('/')));
}

function hasSignature(draft: Draft, { signature }: Kind, path: string): boolean {
  const text = signature && attempt(() => draft.readScanned(path));
  return !signature || (typeof text === 'string' && new RegExp(signature, 'mu').test(text));
}
