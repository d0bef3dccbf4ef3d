import type { Partials } from '../templates/template-owner.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { layeredFolder } from './layered-folder.ts';

const EXTENSION = '.hbs';

const known = new WeakMap<Workspace, Partials>();

/** The files `_partials/<name>.hbs` of all the templates folders. Every kind shares them. */
export function partialsOf(workspace: Workspace): Partials {
  const partials = known.get(workspace) ?? findPartials(workspace);
  known.set(workspace, partials);
  return partials;
}

function findPartials(workspace: Workspace): Partials {
  const { source, list } = layeredFolder(workspace, '_partials');
  return {
    find: (name) => source(name + EXTENSION),
    names: () =>
      (list('') ?? []).flatMap((file) => (file.endsWith(EXTENSION) ? file.slice(0, -EXTENSION.length) : [])),
  };
}
