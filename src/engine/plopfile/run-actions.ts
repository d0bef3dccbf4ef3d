import { DocketryError, messageOf } from '../../util/errors.ts';
import { own } from '../../util/value.ts';
import { PlopfileExit, type PlopGenerator } from '../../workspace/plopfile.ts';
import { type ActionConfig, type ActionContext, FILE_ACTIONS } from './file-actions.ts';
import type { PlopAnswers } from './prompts.ts';

export interface PlopRun extends ActionContext {
  dryRun: boolean;
  force: boolean;
  /** Puts the pending files on disk, where the plopfile's own code looks for them. */
  flush(): Promise<void>;
  /** What the actions said. */
  news: string[];
  /** The actions that are the plopfile's own code, so far. A dry run names them and does not run them. */
  customActions: string[];
}

type CustomAction = (answers: PlopAnswers, config: ActionConfig, plop: PlopRun['plop']) => unknown;

/** Runs a generator's actions in turn, and stops at the first that fails unless it has `abortOnFail: false`. */
export async function runActions({ name, actions }: PlopGenerator, run: PlopRun): Promise<void> {
  const list: unknown = typeof actions === 'function' ? actions(run.answers) : actions;
  if (!Array.isArray(list)) throw new DocketryError('invalid-kind', `'${name}' has no list of actions`);
  for (const [index, action] of list.entries()) {
    if (typeof action === 'string') {
      run.news.push(action);
      continue;
    }
    const isFunction = typeof action === 'function';
    const config: ActionConfig = isFunction ? { type: 'function' } : { ...action };
    config.force = run.force || config.force === true;
    const { type = '' } = config;
    const fileAction = own(FILE_ACTIONS, type);
    const custom: CustomAction | undefined = isFunction ? action : run.plop.getActionType(type);
    const label = `action ${index + 1} (${(isFunction && action.name) || type || 'no type'})`;
    const { skip, data, transform, templateFiles } = config;
    const hasCode =
      !fileAction || [skip, data, transform, templateFiles].some((one) => typeof one === 'function');
    if (hasCode && !run.dryRun) await run.flush();
    const followsUnrun = run.dryRun && run.customActions.length > 0;
    try {
      if (!fileAction && !custom) throw new DocketryError('invalid-kind', 'There is no such type of action');
      await inScope(run, config, async () => {
        if (fileAction) return fileAction(run, config);
        run.customActions.push(label);
        const said = run.dryRun ? undefined : await custom?.(run.answers, config, run.plop);
        if (said && typeof said === 'string') run.news.push(said);
      });
    } catch (cause) {
      if (cause instanceof PlopfileExit && !cause.status) return;
      const isOurs = cause instanceof DocketryError;
      const reason = `${label} of '${name}'`;
      // It may have missed a file or an answer that a real run would have made by now.
      if (followsUnrun || (run.dryRun && hasCode && !isOurs && run.pending.files.size))
        run.notices.push(`The ${reason} cannot be previewed: ${messageOf(cause)}`);
      else if (config.abortOnFail === false && !(cause instanceof PlopfileExit))
        run.notices.push(`The ${reason} failed: ${messageOf(cause)}`);
      else
        throw new DocketryError(
          isOurs ? cause.code : fileAction ? 'invalid-kind' : 'write-failed',
          `The ${reason} failed: ${messageOf(cause)}`,
          { cause },
        );
    }
  }
}

/** Unless the action is skipped, performs it with its `data` among the answers. An answer wins over `data`. */
async function inScope({ answers, news }: PlopRun, config: ActionConfig, perform: () => Promise<void>) {
  const data = (typeof config.data === 'function' ? await config.data() : config.data) ?? {};
  const reason = await config.skip?.({ ...answers, ...data });
  if (typeof reason === 'string') {
    news.push(`Skipped: ${reason}`);
    return;
  }
  const added = Object.keys(data).filter((key) => answers[key] === undefined);
  for (const key of added) answers[key] = data[key];
  try {
    await perform();
  } finally {
    for (const key of added) delete answers[key];
  }
}
