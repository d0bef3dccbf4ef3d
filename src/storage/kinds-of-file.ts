import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { overlappingKinds } from '../kinds/places/overlapping-kinds.ts';
import { fileMatcher } from './naming/match-file.ts';
import type { KindFile } from './record.ts';

/** The kinds that would read a file at this path. It need not be on disk, as a merge may be bringing it. */
export function kindsOfFile({ workspace }: Draft, path: string): { kind: Kind; file: KindFile }[] {
  const owners = loadKinds(workspace).kinds.flatMap((kind) => {
    const file = fileMatcher(kind)(path);
    return file ? { kind, file } : [];
  });
  const rankOf = ({ kind }: { kind: Kind }): number =>
    overlappingKinds(workspace, kind).filter((rival) => owners.some((owner) => owner.kind === rival)).length;
  return owners.length > 1 ? owners.sort((a, b) => rankOf(a) - rankOf(b)) : owners;
}
