import type { Draft } from '../../changes/draft.ts';
import { contentsOnBranches, otherWorktrees, searchBranches } from '../../git/branches.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { skim } from '../../syntax/text-file.ts';
import { skimFile } from '../../workspace/disk.ts';
import { type Collection, collectionOf } from '../collection.ts';
import { formatOf } from '../entry/read-entries.ts';
import type { StoredRecord } from '../record.ts';

/** One more than the highest number in this kind and those that share its numbers, on any branch or in any worktree. */
export function takeEntryNumber(draft: Draft, kind: Kind): string {
  const partners = loadKinds(draft.workspace, kind.number?.sharedWith ?? []).kinds;
  const collections = [kind, ...partners].map((one) => collectionOf(draft, one));
  const number =
    Math.max(...collections.map((one) => Number(one.lastNumbers.get('') ?? highestEntryNumber(draft, one)))) +
    1;
  for (const collection of collections) collection.lastNumbers.set('', String(number));
  return String(number).padStart(kind.number?.digits ?? 1, '0');
}

function highestEntryNumber(draft: Draft, collection: Collection): number {
  const { kind } = collection;
  const { numbers } = formatOf(kind);
  // Refuse if a file cannot be read, because it might hold the highest number.
  const texts = collection.files().map((file) => {
    collection.assertOpenable(file);
    return draft.read(file.path);
  });
  if (!numbers)
    return collection
      .records()
      .reduce((most, { id }) => Math.max(most, Number(/\d{1,7}$/.exec(id)?.[0] ?? 0)), 0);
  const fixed = kind.places.flatMap(({ pattern }) =>
    pattern.placeholders.length ? [] : inDir(kind, pattern.source),
  );
  const paths = [...new Set([...fixed, ...collection.files().map(({ path }) => path)])];
  const others = searchBranches(draft, (repository) => [
    ...contentsOnBranches(repository, paths).map(skim),
    ...otherWorktrees(repository).flatMap((root) => paths.map((path) => skimFile(`${root}/${path}`))),
  ]);
  let highest = 0;
  for (const text of [...texts, ...others]) {
    if (typeof text === 'string')
      for (const match of text.matchAll(numbers)) highest = Math.max(highest, Number(match[1]));
  }
  return highest;
}

/** Writes an entry's number into the kind's own counter, where its format keeps one. */
export function noteEntryNumber(draft: Draft, { kind, id, file }: StoredRecord): void {
  const { noteNumber } = formatOf(kind);
  if (noteNumber && !file.place.when)
    draft.edit(file.path, (text, aim) => noteNumber(text, Number(/\d{1,7}$/.exec(id)?.[0]), aim));
}
