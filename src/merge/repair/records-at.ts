// A kind's records as some commit has them.

import { filesAt, pathsAt } from '../../git/commits.ts';
import type { Repository } from '../../git/repository.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { readEntries } from '../../storage/entry/read-entries.ts';
import { fileMatcher } from '../../storage/naming/match-file.ts';
import type { KindFile, StoredRecord } from '../../storage/record.ts';
import { readText } from '../../syntax/text-file.ts';
import { attempt } from '../../util/errors.ts';

export function kindFilesAt(repository: Repository, commit: string, kind: Kind): KindFile[] {
  const match = fileMatcher(kind);
  const folders = [kind.dir, ...kind.otherDirs].flatMap((dir) =>
    kind.places.map(({ pattern: { placeholders, fixedFolders, source } }) =>
      inDir({ dir }, placeholders.length || source.includes('*') ? fixedFolders.join('/') : source),
    ),
  );
  return pathsAt(repository, commit, folders).flatMap((path) => match(path) ?? []);
}

export function entriesAt(repository: Repository, commit: string, kind: Kind): StoredRecord[] {
  const files = kindFilesAt(repository, commit, kind);
  const contents = filesAt(
    repository,
    commit,
    files.map(({ path }) => path),
  );
  return files.flatMap((file) => {
    const text = attempt(() => readText(contents.get(file.path) ?? Buffer.alloc(0)));
    return typeof text === 'string' ? readEntries(kind, file, text, () => {}) : [];
  });
}
