import type { Change } from '../changes/change.ts';
import type { Draft } from '../changes/draft.ts';
import { loadKinds, presentKindNames } from '../kinds/catalog.ts';
import { collectionOf } from '../storage/collection.ts';
import { fullId, idOfFile, type KindFile } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';

/** Refuses to bring a file back from history if another file has been given its number since. */
export function assertNumbersFree(draft: Draft, changes: readonly Change[]): void {
  const arriving = changes.filter(({ op }) => op === 'create' || op === 'move');
  if (!arriving.length) return;
  const involved = new Set(changes.flatMap(({ path, from = path }) => [path, from]));
  for (const kind of loadKinds(draft.workspace, presentKindNames(draft.workspace)).kinds) {
    if (!kind.number || kind.entries) continue;
    const collection = collectionOf(draft, kind);
    const numberOf = (file: KindFile | undefined): string | undefined =>
      file?.values.number && fullId({ kind, id: idOfFile(file).replace(/^0+/, ''), file });
    const others = collection.files().filter(({ path }) => !involved.has(path));
    const taken = new Map(others.map((file) => [numberOf(file), file.path]));
    for (const { path, from } of arriving) {
      const number = numberOf(collection.match(path));
      if (!number || !taken.has(number) || (from && numberOf(collection.match(from)) === number)) continue;
      throw new DocketryError(
        'conflict',
        `${path} cannot come back, because ${taken.get(number)} has its number now`,
      );
    }
  }
}
