import type { TemplateFolder } from '../workspace/template-folders.ts';
import { KIND_FILE, USER_KINDS, type Workspace } from '../workspace/workspace.ts';
import { type LayeredFolder, layeredFolder } from './layered-folder.ts';

/** A kind's own files: its kind.yaml and templates, from the workspace, packs, the personal folder and docketry. */
export interface OwnFiles extends LayeredFolder {
  /** The folders that have a kind.yaml for it. The first defines the kind. */
  homes(): TemplateFolder[];
  /** Where a mistake in the kind is reported. For a built-in kind, that is where the user's changes are. */
  readonly kindFile: string;
}

const known = new WeakMap<Workspace, Map<string, OwnFiles>>();

export function ownFilesOf(workspace: Workspace, kind: string): OwnFiles {
  const byKind = known.get(workspace) ?? new Map<string, OwnFiles>();
  const files = byKind.get(kind) ?? findOwnFiles(workspace, kind);
  known.set(workspace, byKind.set(kind, files));
  return files;
}

function findOwnFiles(workspace: Workspace, kind: string): OwnFiles {
  const layers = layeredFolder(workspace, kind);
  let found: TemplateFolder[] | undefined;
  const homes = (): TemplateFolder[] => {
    found ??= layers.holdersOf(KIND_FILE);
    return found;
  };
  return {
    ...layers,
    homes,
    get kindFile() {
      const folder = [...homes(), ...layers.folders].find(({ origin }) => origin !== 'built-in');
      return `${folder?.path ?? USER_KINDS}/${kind}/${KIND_FILE}`;
    },
  };
}
