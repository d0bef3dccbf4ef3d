import { commit, type Plan, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { Repository } from '../../git/repository.ts';
import { addAttributes, DRIVER_NAME, driverCommand } from '../../merge/setup/attributes.ts';
import { COMMAND_SCRIPT } from '../../package.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface DriverSetting {
  /** What became of the driver's entry in the clone's git settings. In a dry run, what would. */
  mergeDriver: 'installed' | 'current';
}

/**
 * Like `commit`, and also has git merge every kind's files by record. The lines in .gitattributes are part of the
 * write. The clone's git settings are changed after it, and `undo` leaves them.
 */
export async function commitWithMergeDriver<T extends object>(
  workspace: Workspace,
  options: WriteOptions,
  planner: (draft: Draft) => Plan<T>,
): Promise<WriteResult & T & DriverSetting> {
  const repository = new Repository(workspace.root);
  if (repository.text(['rev-parse', '--show-toplevel']) === undefined)
    throw new DocketryError(
      'not-allowed',
      `The merge driver cannot be installed: ${repository.problem ?? `${workspace.root} is not in a git repository. Run git init first`}`,
    );
  const settings = Object.entries({
    [`merge.${DRIVER_NAME}.driver`]: driverCommand(COMMAND_SCRIPT, process.execPath),
    [`merge.${DRIVER_NAME}.name`]: 'docketry: merge by record and by field',
  }).filter(([key, value]) => repository.text(['config', '--local', '--default', '', key]) !== `${value}\n`);

  const result = await commit(workspace, options, (draft) => {
    const plan = planner(draft);
    addAttributes(draft);
    if (/[\\/]_npx[\\/]/.test(COMMAND_SCRIPT))
      draft.notices.push(
        "This copy of docketry is in npx's cache. Once that is cleared, git merges by line again, unless docketry is on the PATH",
      );
    return plan;
  });
  for (const [key, value] of options.dryRun ? [] : settings)
    if (repository.text(['config', '--local', '--replace-all', key, value]) === undefined)
      throw new DocketryError(
        'write-failed',
        `.gitattributes is ready, but the clone's git settings could not be changed: ${repository.problem}`,
      );
  return { ...result, mergeDriver: settings.length ? 'installed' : 'current' };
}
