import { Draft } from '../../changes/draft.ts';
import { pathsIn } from '../../insights/mentions.ts';
import { gather } from '../../query/gather-records.ts';
import { DocketryError, type Warning } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { confine, workspacePath } from '../../workspace/confine.ts';
import { isFolder } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { proseOf } from './get-context.ts';

export interface Gap {
  path: string;
  /** How many files it holds, at any depth. */
  files: number;
}

const NOT_CODE = /^(\.|dist$|coverage$|__pycache__$|vendor$|target$)/;

/** The folders below `folder` that no record mentions, by name or by anything in them. The largest comes first. */
export function listGaps(workspace: Workspace, folder: string): { gaps: Gap[]; warnings: Warning[] } {
  const top = workspacePath(workspace, folder);
  if (!isFolder(confine(workspace, top)))
    throw new DocketryError('not-found', `There is no folder ${quoted(folder)}`);
  const named = new Set<string>();
  const aboveNamed = new Set<string>();
  const draft = new Draft(workspace);
  const { warnings } = gather(draft, undefined, {
    isWanted: () => true,
    sift(record) {
      for (const path of [record.path, ...pathsIn(proseOf(record)).keys()]) {
        named.add(path);
        for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1))
          aboveNamed.add(path.slice(0, end));
      }
      return false;
    },
  });
  const isCode = (name: string): boolean => !NOT_CODE.test(name);
  const start = top && `${top}/`;
  const counts = new Map<string, number>();
  for (const file of checkoutOf(draft).walk(isCode, isCode, start)) {
    const folders = file.split('/').map((_name, depth, names) => names.slice(0, depth).join('/'));
    const gap = folders.find(
      (path) => path.length > top.length && (named.has(path) || !aboveNamed.has(path)),
    );
    if (gap && !named.has(gap)) counts.set(gap, (counts.get(gap) ?? 0) + 1);
  }
  return {
    gaps: [...counts].map(([path, files]) => ({ path, files })).sort((a, b) => b.files - a.files),
    warnings,
  };
}
