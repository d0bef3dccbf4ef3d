import { resolve } from 'node:path';
import { invert } from '../../changes/change.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { historyFolder, nextStep } from '../../changes/history.ts';
import { joinSteps } from '../../changes/join-steps.ts';
import type { GeneratorOptions } from '../../engine/files/run-generator.ts';
import { PendingFiles } from '../../engine/plopfile/pending-files.ts';
import { answerPrompts, type PlopAnswers } from '../../engine/plopfile/prompts.ts';
import { type PlopRun, runActions } from '../../engine/plopfile/run-actions.ts';
import { unknownKind } from '../../kinds/catalog.ts';
import { findPlopGenerator } from '../../kinds/plop-generators.ts';
import { DocketryError, messageOf } from '../../util/errors.ts';
import { shorten } from '../../util/words.ts';
import { loadPlopfile, openPlopfile, type PlopGenerator, withoutExit } from '../../workspace/plopfile.ts';
import { withTrust } from '../../workspace/trust.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface PlopOptions extends WriteOptions, GeneratorOptions {
  /** Ask in the terminal for the answers that are not given. */
  mayAsk?: boolean | undefined;
}

export interface PlopResult extends WriteResult {
  /** The actions of a plopfile's generator that are its own code. They cannot be previewed or undone. */
  customActions?: string[];
}

/** Runs one of the generators of the workspace's plopfile. */
export async function runPlopGenerator(
  workspace: Workspace,
  name: string,
  given: PlopAnswers,
  options: PlopOptions,
): Promise<PlopResult> {
  const { dest, force, askTrust, mayAsk = false } = options;
  const config = { destBasePath: dest === undefined ? dest : resolve(workspace.root, dest), force };
  const plopfile = await withTrust(workspace, askTrust, async () => {
    if (dest !== undefined || force) return openPlopfile(workspace, config);
    await loadPlopfile(workspace);
    return undefined;
  });
  const generator = findPlopGenerator(workspace, name, plopfile);
  if (!generator) throw unknownKind(workspace, name);
  const answers = await withoutExit(() => answerPrompts(generator, given, mayAsk)).catch((cause) => {
    throw blamed(generator, cause);
  });
  return runPlopActions(workspace, generator, answers, options);
}

const blamed = ({ name }: PlopGenerator, cause: unknown): DocketryError =>
  cause instanceof DocketryError
    ? cause
    : new DocketryError('invalid-kind', `The generator '${name}' failed: ${messageOf(cause)}`, { cause });

/** One write, unless the plopfile's code must see the files part way. Then there are several, joined at the end. */
export async function runPlopActions(
  workspace: Workspace,
  generator: PlopGenerator,
  answers: PlopAnswers,
  options: PlopOptions,
): Promise<PlopResult> {
  const [first = ''] = Object.values(answers).filter((answer) => typeof answer === 'string');
  const summary = `new ${generator.name} ${shorten(first.replaceAll('\n', ' '), 60)}`.trim();
  const steps: number[] = [];
  const write = async (): Promise<WriteResult> => {
    const { step, ...result } = await commit(workspace, options, (draft) => {
      run.pending.copyTo(draft);
      return { summary, creates: generator.name, result: { step: nextStep(historyFolder(workspace)) } };
    });
    if (result.changes.length && !result.dryRun) steps.push(step);
    run.notices.push(...(result.notices ?? []));
    run.pending.files.clear();
    return result;
  };
  let isInParts = false;
  const run: PlopRun = {
    plop: generator.plop,
    answers,
    pending: new PendingFiles(workspace),
    dryRun: Boolean(options.dryRun),
    force: Boolean(options.force),
    kept: [],
    notices: [],
    news: [],
    customActions: [],
    async flush() {
      isInParts = true;
      await write();
    },
  };

  let result: WriteResult;
  try {
    await withoutExit(() => runActions(generator, run));
    result = await write();
  } catch (cause) {
    await takeBack(workspace, steps, options);
    if (options.signal?.aborted && cause === options.signal.reason) throw cause;
    const { code, message } = blamed(generator, cause);
    const ran = run.dryRun ? '' : run.customActions.join(', ');
    const outcome = ran
      ? `The files that docketry wrote are as they were. What the plopfile's own code did stays: ${ran}`
      : 'Nothing was written';
    throw new DocketryError(code, `${message.replace(/\.$/, '')}. ${outcome}`, { cause });
  }
  if (isInParts) {
    const joined = await joinSteps(workspace, steps);
    result.changes = (joined?.changes ?? []).map(({ op, path }) => ({ op, path }));
  }
  const { news, kept, customActions } = run;
  const notices = [...new Set(run.notices)];
  if (customActions.length)
    notices.push(
      `${run.dryRun ? "The plopfile's own code is not run here, so it cannot be previewed or undone" : "Undo covers only the files listed, and not what else the plopfile's own code did"}: ${customActions.join(', ')}`,
    );
  return {
    ...result,
    ...(notices.length && { notices }),
    ...(news.length && { news }),
    ...(kept.length && { kept }),
    ...(customActions.length && { customActions }),
  };
}

/** As an undo, so that history still has whatever the files held. */
async function takeBack(workspace: Workspace, steps: number[], options: WriteOptions): Promise<void> {
  const joined = await joinSteps(workspace, steps);
  if (!joined) return;
  const { step, summary, changes, newFolders } = joined;
  await commit(workspace, { ...options, signal: undefined }, () => ({
    summary: `undo ${summary}`,
    result: {},
    undo: { step, changes: invert(changes), folders: [], emptied: newFolders },
  }));
}
