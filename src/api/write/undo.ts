import { invert } from '../../changes/change.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { readHistory } from '../../changes/history.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Takes back the newest write that is not yet undone, unless one of its files has been edited since. */
export function undo(
  workspace: Workspace,
  options: WriteOptions = {},
): Promise<WriteResult & { undone: string }> {
  return commit(workspace, options, () => {
    for (const { step, undoes, isUndone, summary, changes, newFolders } of readHistory(workspace)) {
      if (isUndone || undoes !== undefined) continue;

      return {
        result: { undone: summary },
        summary: `undo ${summary}`,
        undo: { step, changes: invert(changes), emptied: newFolders },
      };
    }
    throw new DocketryError('not-found', `Nothing to undo in ${workspace.root}`);
  });
}
