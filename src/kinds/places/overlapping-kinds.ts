import type { Workspace } from '../../workspace/workspace.ts';
import { loadKinds, presentKindNames } from '../catalog.ts';
import type { Kind } from '../kind.ts';
import { addedKindNames } from '../kind-names.ts';
import { isGuest } from './declared-places.ts';

/** The kinds that win a file from this one. Users' own kinds come first, then those given a folder in docketry.yaml. */
export function overlappingKinds(workspace: Workspace, kind: Kind): Kind[] {
  const own = addedKindNames(workspace);
  const placed = Object.keys(workspace.kindSettings).filter(
    (name) => workspace.kindSettings[name]?.dir !== undefined,
  );
  const ranked = [...own, ...placed];
  const overlaps = (a: string, b: string): boolean => !a || `${b}/`.startsWith(`${a}/`);
  const isNear = (rival: Kind): boolean => overlaps(rival.dir, kind.dir) || overlaps(kind.dir, rival.dir);
  // A guest takes no file from anyone, and leaves the files of other entries alone.
  if (isGuest(kind) && kind.places.length > 1)
    return loadKinds(workspace, presentKindNames(workspace)).kinds.filter(
      (rival) => rival.entries && !isGuest(rival) && isNear(rival),
    );

  const above = ranked.includes(kind.name) ? ranked.slice(0, ranked.indexOf(kind.name)) : ranked;
  return loadKinds(workspace, above)
    .kinds.filter((rival) => isNear(rival) && (!isGuest(rival) || (kind.isUninvited && isGuest(kind))))
    .filter(
      (rival) =>
        rival.partOf !== kind.name &&
        kind.partOf !== rival.name &&
        (kind.isUninvited || !(rival.entries && kind.entries)),
    );
}
