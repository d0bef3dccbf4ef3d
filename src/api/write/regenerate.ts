import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { Draft } from '../../changes/draft.ts';
import type { Answers } from '../../engine/answers.ts';
import { readRuns, type StoredRun, TRACKED_FOLDER } from '../../engine/tracking/stored-runs.ts';
import { kindNames, loadKind } from '../../kinds/catalog.ts';
import { inputsOf } from '../../kinds/fields/inputs.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { followRun, isAlive, lacksAnswer, openQuestions } from '../../merge/regenerate/follow-run.ts';
import { DocketryError } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { groupBy } from '../../util/value.ts';
import { counted, quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface RegenerateOptions extends WriteOptions {
  /** Default: every generator that has tracked runs. */
  kind?: string | undefined;
  /** For the questions that a generator has gained. Each serves all the runs that lack it. */
  answers?: Answers | undefined;
}

export interface RegenerateResult extends WriteResult {
  /** How many runs were compared with their templates. */
  runs: number;
  /** The files in which both sides changed the same thing. Each has conflict markers, or a notice that says more. */
  conflicts: string[];
}

/** Brings every run of a tracked generator up to its templates, and keeps what people have edited. */
export function regenerate(workspace: Workspace, options: RegenerateOptions = {}): Promise<RegenerateResult> {
  return regenerateWith(workspace, options, () => options.answers ?? {});
}

/** As `regenerate`, with each generator's own answers. */
export function regenerateWith(
  workspace: Workspace,
  options: RegenerateOptions,
  answersFor: (kind: Kind) => Answers,
): Promise<RegenerateResult> {
  return commit(workspace, options, async (draft) => {
    const tracked = trackedRuns(draft, options.kind);
    const names = tracked.flatMap(({ kind }) => inputsOf(kind).map(({ name }) => name));
    const stranger = Object.keys(options.answers ?? {}).find((name) => !names.includes(name));
    if (stranger !== undefined)
      throw new DocketryError(
        'invalid-value',
        `No tracked generator asks for ${quoted(stranger)}.${didYouMean(stranger, names)}`,
      );

    const conflicts = new Set<string>();
    for (const { kind, runs } of tracked) {
      const answers = answersFor(kind);
      for (const name of Object.keys(answers))
        if (
          inputsOf(kind).some((input) => input.name === name) &&
          !runs.some(({ run }) => lacksAnswer(kind, run, name))
        )
          draft.warn(
            `Every run of ${quoted(kind.name)} has its answer for ${name}. To change one, edit its file in ${TRACKED_FOLDER}`,
          );
      for (const stored of runs)
        await followRun(draft, kind, stored, { answers, conflicts, signal: options.signal }).catch(
          (error: unknown) => {
            throw inRun(error, kind, stored);
          },
        );
    }
    const runs = tracked.reduce((sum, one) => sum + one.runs.length, 0);
    return {
      result: { runs, conflicts: [...conflicts].sort() },
      summary: `regenerate ${counted(runs, 'run')}`,
    };
  });
}

/** The questions that `regenerate` has no answer to, by generator. */
export function newQuestions(workspace: Workspace, only?: string): { kind: Kind; fields: Field[] }[] {
  return trackedRuns(new Draft(workspace), only).map(({ kind, runs }) => {
    const open = new Set(runs.flatMap(({ run }) => openQuestions(kind, run)));
    return { kind, fields: inputsOf(kind).filter((field) => open.has(field)) };
  });
}

function trackedRuns(draft: Draft, only: string | undefined): { kind: Kind; runs: StoredRun[] }[] {
  const { workspace } = draft;
  if (only && !loadKind(workspace, only).track)
    throw new DocketryError(
      'usage',
      loadKind(workspace, only).isGenerator
        ? `${quoted(only)} does not track its runs. Add track: true to its kind.yaml`
        : `${quoted(only)} is a kind of record. To add the sections that its template has gained, run: docketry check ${only} --fix`,
    );
  const alive = readRuns(draft, only).filter(({ run }) => isAlive(draft, run));
  return [...groupBy(alive, ({ run }) => run.generator)].flatMap(([name, runs]) => {
    const kind = kindNames(workspace).includes(name) ? loadKind(workspace, name) : undefined;
    if (kind?.track) return { kind, runs };
    draft.warn(
      `${counted(runs.length, 'run')} in ${TRACKED_FOLDER} cannot follow ${quoted(name)}, as there is no tracked generator of that name`,
    );
    return [];
  });
}

function inRun(error: unknown, kind: Kind, { path }: StoredRun): unknown {
  if (!(error instanceof DocketryError) || error.code === 'untrusted') return error;
  const { code, message, field, line } = error;
  const text =
    code === 'missing-value' && field
      ? `${quoted(kind.name)} now needs an answer for ${field}. Give it once for all runs, as in: docketry regenerate ${kind.name} ${field}=…`
      : `${message}\nThis is the run in ${path}`;
  return new DocketryError(code, text, { field, ...(line && { line }) });
}
