import { loadCreatableKinds, peek } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { plopGenerators } from '../kinds/plop-generators.ts';
import type { Role } from '../kinds/schema.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { kindsInUse } from './kinds-in-use.ts';
import { roleOf } from './survey.ts';

export interface MenuItem {
  name: string;
  description: string;
  /** The heading that it stands under. Empty for the first item. */
  group: string;
}

const FIRST_KIND = 'project';
const IN_USE = 'In use here';
const GENERATORS = 'Generators';
const BROKEN = 'Cannot be loaded (choose one to see why)';

const PURPOSES: Record<Role, string> = {
  work: 'Things to do',
  decision: 'Decisions and rules',
  rule: 'Decisions and rules',
  spec: 'Specs and plans',
  note: 'Notes and other records',
};

const GROUPS = ['', IN_USE, ...Object.values(PURPOSES), GENERATORS, BROKEN];

/** The kinds to choose from: project, then those in use here, then the rest by purpose. */
export function kindMenu(workspace: Workspace): MenuItem[] {
  const { kinds, broken } = loadCreatableKinds(workspace);
  // A folder that cannot be read is reported by the command that needs it, and must not cost the whole menu.
  const inUse = attempt(() => kindsInUse(workspace));
  const groupOf = (kind: Kind): string =>
    !(inUse instanceof DocketryError) && inUse.includes(kind) ? IN_USE : purposeOf(kind);
  return [
    ...kinds.map((kind) => ({ name: kind.name, description: kind.description, group: groupOf(kind) })),
    ...plopGenerators(workspace).map(({ name, description }) => ({ name, description, group: IN_USE })),
    ...broken.map(({ name }) => ({
      name,
      description: peek(workspace, name, 'description') ?? '',
      group: BROKEN,
    })),
  ]
    .map((item) => (item.name === FIRST_KIND ? { ...item, group: '' } : item))
    .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
}

/** Where the role depends on a choice, a record with no answers stands for the kind, or else one with the first. */
function purposeOf(kind: Kind): string {
  if (kind.isGenerator) return GENERATORS;
  const firstChoices = Object.fromEntries(
    kind.fields.flatMap(({ name, choices }) => (choices?.[0] ? [[name, choices[0].name]] : [])),
  );
  const roles = [{}, firstChoices].map((fields) => roleOf({ kind, fields }));
  return PURPOSES[roles.find((role) => role !== 'note') ?? 'note'];
}
