// Which work was finished at a commit. A day cannot tell: work may be finished just before a tag, or merged long after.

import { Draft } from '../../changes/draft.ts';
import { readBlobs } from '../../git/log.ts';
import type { Repository } from '../../git/repository.ts';
import { collectionOf } from '../../storage/collection.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { readText } from '../../syntax/text-file.ts';
import { attempt } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import { Survey } from '../survey.ts';

export const isFinished = (survey: Survey, record: StoredRecord): boolean =>
  ['done', 'settled'].includes(survey.standingOf(record));

/** Gives a test of whether a record of today's was finished at the commit. It is undefined where git cannot tell. */
export function finishedAt(
  now: Survey,
  repository: Repository,
  commit: string,
): (record: StoredRecord) => boolean | undefined {
  const listed = repository.text(['ls-tree', '-r', '-z', commit])?.split('\0') ?? [];
  const tree = new Map(
    listed.flatMap((line) => {
      const [, id, path] = /^100\d+ blob (\w+)\t(.+)$/s.exec(line) ?? [];
      return id && path ? [[path, id]] : [];
    }),
  );
  const flags = ['--name-only', '-z', '--no-renames', '--relative'];
  const committed = repository.text(['diff-tree', '-r', ...flags, commit, 'HEAD'])?.split('\0') ?? [];
  const added = repository.text(['ls-files', '--others', '--exclude-standard', '-z'])?.split('\0') ?? [];
  const changed = new Set([...committed, ...repository.uncommitted(), ...added]);
  const collections = [...groupBy(now.records, ({ kind }) => kind).keys()].map((kind) =>
    collectionOf(now.draft, kind),
  );
  const paths = [...changed].filter(
    (path) => tree.has(path) && (isMarkdown(path) || collections.some((one) => one.match(path))),
  );
  const blobs = readBlobs(
    repository,
    paths.flatMap((path) => tree.get(path) ?? []),
  );
  if (repository.problem) return () => undefined;

  const draft = new Draft(now.draft.workspace);
  for (const path of new Set(now.records.map(({ path }) => path)))
    if (!tree.has(path)) attempt(() => draft.remove(path));
  for (const path of paths) {
    const bytes = blobs.get(tree.get(path) ?? '');
    if (!bytes) continue;
    attempt(() =>
      draft.exists(path) ? draft.overwrite(path, readText(bytes)) : draft.create(path, readText(bytes)),
    );
  }
  const then = new Survey(draft);
  const nameOf = ({ kind, title }: StoredRecord): string => `${kind.name}\n${title}`;
  const [byRef, byName] = [groupBy(then.records, refOf), groupBy(then.records, nameOf)];
  const present = new Set(now.records.map(refOf));
  return (record) => {
    // An id that is made from an entry's values changes with them.
    const renamed = (): StoredRecord[] | undefined =>
      byName.get(nameOf(record))?.filter((one) => !present.has(refOf(one)));
    const [old] = byRef.get(refOf(record)) ?? renamed() ?? [];
    if (old) return isFinished(then, old);
    // One with no number may be an old one in new words, and one that git ignores has no past.
    return record.kind.number && changed.has(record.path) ? false : undefined;
  };
}
