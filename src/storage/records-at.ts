// A kind's records as some commit has them.

import { filesAt, type History, pathsAt } from '../git/commits.ts';
import type { Repository } from '../git/repository.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import { readText } from '../syntax/text-file.ts';
import { attempt } from '../util/errors.ts';
import { readEntries, settleIds } from './entry/read-entries.ts';
import { fileMatcher } from './naming/match-file.ts';
import type { KindFile, StoredRecord } from './record.ts';

export function kindFilesAt(repository: Repository, commit: string, kind: Kind): KindFile[] {
  const match = fileMatcher(kind);
  const folders = [kind.dir, ...kind.otherDirs].flatMap((dir) =>
    kind.places.map(({ pattern: { placeholders, fixedFolders, source } }) =>
      inDir({ dir }, placeholders.length || source.includes('*') ? fixedFolders.join('/') : source),
    ),
  );
  return pathsAt(repository, commit, folders).flatMap((path) => match(path) ?? []);
}

export interface Entries {
  records: StoredRecord[];
  texts: Map<string, string>;
}

export function entriesAt(history: History, commit: string, kind: Kind): Entries {
  return history.remember(`entries ${commit} ${kind.name}`, () => {
    const files = kindFilesAt(history, commit, kind);
    const texts = textsAt(
      history,
      commit,
      files.map(({ path }) => path),
    );
    const records = files.flatMap((file) => readEntries(kind, file, texts.get(file.path) ?? '', () => {}));
    settleIds(kind, records);
    return { records, texts };
  });
}

/** A file that is missing, or is no text, is left out. */
export function textsAt(
  repository: Repository,
  commit: string,
  paths: readonly string[],
): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [path, bytes] of filesAt(repository, commit, paths))
    attempt(() => texts.set(path, readText(bytes)));
  return texts;
}
