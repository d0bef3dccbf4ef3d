// A kind may use the helpers and partials of the workspace's plopfile. Reading records must not load that, so until it
// is loaded, a name that could be its own is taken on trust, and the template waits.

import { DocketryError } from '../util/errors.ts';
import { own } from '../util/value.ts';
import { loadedPlopfile, type Plopfile, wantPlopfile } from '../workspace/plopfile.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { HELPERS } from './helpers.ts';
import { PLOP_CASES } from './plop-helpers.ts';
import type { TemplateOwner, TemplateSource } from './template-owner.ts';

/** What one template borrows. */
export interface Loan {
  /** The kind, with the plopfile's names, to check the template against. */
  owner: TemplateOwner;
  helpers: Plopfile['helpers'];
  /** Set by the check, if the template cannot be rendered without the plopfile and that is not loaded. */
  isAwaited: boolean;
  /** Throws unless the plopfile has been loaded since. */
  demand(): void;
}

/** These mean the same with any plopfile, since the names of records depend on them. Any other helper of ours yields. */
const isReserved = (name: string): boolean =>
  ['if', 'unless', 'each', 'with', 'this', 'split'].includes(name) || name in HELPERS || name in PLOP_CASES;

export function loanFrom(workspace: Workspace, kind: TemplateOwner): Loan {
  const plopfile = loadedPlopfile(workspace);
  let awaited = '';
  const lends = (name: string, names: object | undefined): boolean => {
    if (names) return Object.hasOwn(names, name);
    awaited ||= name;
    return true;
  };
  const findPartial = (name: string): TemplateSource | undefined => {
    if (!lends(name, plopfile?.partials)) return undefined;
    const text = own(plopfile?.partials ?? {}, name) ?? '';
    return { path: `${workspace.plopfile} (partial ${name})`, text, verbatim: text };
  };
  const lent: Pick<TemplateOwner, 'borrows' | 'partials'> = {
    borrows: (name) => /^[a-z_$][\w$-]*$/i.test(name) && !isReserved(name) && lends(name, plopfile?.helpers),
    partials: {
      find: (name) => kind.partials?.find(name) ?? findPartial(name),
      names: () => [...(kind.partials?.names() ?? []), ...Object.keys(plopfile?.partials ?? {})],
    },
  };
  return {
    owner: { ...kind, ...lent },
    helpers: plopfile?.helpers ?? {},
    get isAwaited() {
      return awaited !== '';
    },
    demand() {
      if (loadedPlopfile(workspace)) return;
      wantPlopfile(workspace);
      throw new DocketryError(
        'invalid-kind',
        `A template of '${kind.name}' needs '${awaited}' from ${workspace.plopfile}, which is loaded only for a write`,
      );
    },
  };
}
