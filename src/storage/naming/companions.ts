// Files that fit a kind's paths, but belong to another of its records.

import type { Kind } from '../../kinds/kind.ts';
import { originalOf } from '../../util/languages.ts';
import type { FileMatcher } from '../match-file.ts';
import { type KindFile, namedFolderOf } from '../record.ts';

/** Tells a translation beside its original in a log, and a file in the folder of a record. */
export function companionTest(
  kind: Kind,
  match: FileMatcher,
  paths: readonly string[],
): (file: KindFile) => boolean {
  const isMixed = kind.folder && kind.places.some(({ pattern }) => !pattern.depthInRecordFolder);
  let all: Set<string> | undefined;
  let folders: Set<string | undefined> | undefined;
  return (file) => {
    const original = kind.imitate && originalOf(file.path);
    if (original) all ??= new Set(paths);
    if (original && all?.has(original)) return true;
    if (!isMixed || namedFolderOf(file)) return false;
    folders ??= new Set(paths.flatMap((path) => match(path) ?? []).map(namedFolderOf));
    const names = file.path.split('/');
    return names.some((_name, depth) => folders?.has(names.slice(0, depth).join('/')));
  };
}
