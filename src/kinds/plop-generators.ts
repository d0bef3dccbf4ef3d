// The generators of a loaded plopfile, under the names that they have beside the kinds.

import { loadedPlopfile, type Plopfile, type PlopGenerator } from '../workspace/plopfile.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { allKindNames } from './kind-names.ts';

const ASIDE = 'plop:';

/** A kind keeps its name, so that making a record never waits for the plopfile. */
export function plopGenerators(workspace: Workspace, plopfile = loadedPlopfile(workspace)): PlopGenerator[] {
  return (plopfile?.generators ?? []).map((generator) =>
    allKindNames(workspace).includes(generator.name)
      ? { ...generator, name: ASIDE + generator.name }
      : generator,
  );
}

/** Whether only the plopfile can say what this name means. */
export const mayBePlopGenerator = (workspace: Workspace, name: string): boolean =>
  workspace.plopfile !== undefined && !workspace.onlyKinds && !allKindNames(workspace).includes(name);

export function findPlopGenerator(
  workspace: Workspace,
  name: string,
  plopfile?: Plopfile,
): PlopGenerator | undefined {
  return plopGenerators(workspace, plopfile).find((one) => one.name === name || ASIDE + one.name === name);
}
