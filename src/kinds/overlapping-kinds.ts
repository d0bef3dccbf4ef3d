import type { Workspace } from '../workspace/workspace.ts';
import { loadKinds } from './catalog.ts';
import type { Kind } from './kind.ts';
import { addedKindNames } from './kind-names.ts';

/** The kinds that win a file from this one. Users' own kinds come first, then those given a folder in docketry.yaml. */
export function overlappingKinds(workspace: Workspace, kind: Kind): Kind[] {
  const own = addedKindNames(workspace);
  const placed = Object.keys(workspace.kindSettings).filter(
    (name) => workspace.kindSettings[name]?.dir !== undefined,
  );
  const ranked = [...own, ...placed];
  const above = ranked.includes(kind.name) ? ranked.slice(0, ranked.indexOf(kind.name)) : ranked;
  const overlaps = (a: string, b: string): boolean => !a || `${b}/`.startsWith(`${a}/`);
  return loadKinds(workspace, above)
    .kinds.filter((rival) => overlaps(rival.dir, kind.dir) || overlaps(kind.dir, rival.dir))
    .filter(
      (rival) => rival.partOf !== kind.name && kind.partOf !== rival.name && !(rival.entries && kind.entries),
    );
}
