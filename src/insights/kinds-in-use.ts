import { Draft } from '../changes/draft.ts';
import { loadCreatableKinds, loadKinds, presentKindNames, userKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { collectionOf } from '../storage/collection.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** The kinds that the workspace lists, defines, or holds records of. */
export function kindsInUse(workspace: Workspace, draft = new Draft(workspace)): Kind[] {
  const named = [...Object.keys(workspace.kindSettings), ...userKindNames(workspace)];
  return loadCreatableKinds(workspace).kinds.filter((kind) => {
    const collection = collectionOf(draft, kind);
    const isRecord = (result: ReturnType<typeof collection.read>): boolean =>
      !Array.isArray(result) || result.length > 0;
    return (
      named.includes(kind.name) ||
      collection.leftOut().length > 0 ||
      collection.files().some((file) => isRecord(collection.read(file)))
    );
  });
}

/** Whether this kind, or any, has a record, open or closed. */
export function hasRecords(workspace: Workspace, name: string | undefined): boolean {
  const draft = new Draft(workspace);
  const { kinds } = loadKinds(workspace, name ? [name] : presentKindNames(workspace));
  return kinds.some((kind) => collectionOf(draft, kind).records().length > 0);
}
