import { posix } from 'node:path';
import { Draft } from '../../changes/draft.ts';
import { pathsIn } from '../../insights/mentions.ts';
import { gather } from '../../query/gather-records.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import type { Warning } from '../../util/warning.ts';
import { quoted } from '../../util/words.ts';
import { confine, workspacePath } from '../../workspace/confine.ts';
import { isFolder, readFolder } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { proseOf } from './get-context.ts';

export interface Gap {
  path: string;
  /** How many files it holds, at any depth. */
  files: number;
}

const NOT_CODE = /^(\.|node_modules$|dist$|coverage$|__pycache__$|vendor$|target$)/;

/** The folders below `folder` that no record mentions, by name or by anything in them. The largest comes first. */
export function listGaps(workspace: Workspace, folder: string): { gaps: Gap[]; warnings: Warning[] } {
  const top = workspacePath(workspace, folder);
  if (!isFolder(confine(workspace, top)))
    throw new DocketryError('not-found', `There is no folder ${quoted(folder)}`);
  const named = new Set<string>();
  const aboveNamed = new Set<string>();
  const { warnings } = gather(new Draft(workspace), undefined, {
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
  const entriesOf = (path: string): ReturnType<typeof readFolder> =>
    inFile(path, () => readFolder(`${workspace.root}/${path}`)).filter(({ name }) => !NOT_CODE.test(name));
  const countFiles = (path: string): number =>
    entriesOf(path).reduce(
      (sum, entry) => sum + (entry.isDirectory() ? countFiles(`${path}/${entry.name}`) : 1),
      0,
    );
  const gapsIn = (parent: string): Gap[] =>
    entriesOf(parent).flatMap((entry) => {
      const path = posix.join(parent, entry.name);
      if (!entry.isDirectory() || named.has(path)) return [];
      return aboveNamed.has(path) ? gapsIn(path) : { path, files: countFiles(path) };
    });
  return {
    gaps: gapsIn(top)
      .filter(({ files }) => files)
      .sort((a, b) => b.files - a.files),
    warnings,
  };
}
