import { relative, resolve, sep } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { type Identity, templateValues } from '../../storage/template-values.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { isInside, realPath } from '../../workspace/confine.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import {
  type Answers,
  acceptAnswers,
  addComputedDefaults,
  addFixedDefaults,
  assertComplete,
  assertNoProblems,
} from '../answers.ts';
import { trackRun } from '../tracking/track-run.ts';
import { addFiles } from './add-files.ts';
import { assertNewKindsLoad } from './new-kinds.ts';

export interface GeneratorOptions {
  /** The folder, from the root, at which the generator's paths start. Default: the root. */
  dest?: string | undefined;
  /** The current folder from the root, which templates have as `cwd`. Default: the root. */
  cwd?: string | undefined;
  /** Overwrite files that are there already, but for those with `keep`. */
  force?: boolean | undefined;
}

/** `dest` and `cwd` from the root. A current folder outside the workspace counts as the root. */
export function foldersOf(
  workspace: Workspace,
  { dest = '', cwd = '' }: GeneratorOptions,
): { dest: string; cwd: string } {
  const root = realPath(workspace.root);
  const fromRoot = (path: string): string | undefined => {
    const real = realPath(resolve(root, path));
    return isInside(root, real) ? relative(root, real).split(sep).join('/') : undefined;
  };
  const inside = fromRoot(dest);
  if (inside === undefined)
    throw new DocketryError('outside-workspace', `The destination ${dest} is outside the workspace ${root}`);
  return { dest: inside, cwd: fromRoot(cwd) ?? '' };
}

/** Adds a generator's files to the draft. Gives the answers, with their defaults. */
export function runGenerator(
  draft: Draft,
  kind: Kind,
  answers: Answers,
  options: GeneratorOptions = {},
): Identity {
  const given: NewRecordValues = {
    ...foldersOf(draft.workspace, options),
    fields: acceptAnswers(draft, kind, answers),
    state: null,
    body: '',
  };
  addFixedDefaults(draft, kind, given);
  addComputedDefaults(draft.workspace, kind, given);
  assertComplete(kind, given, kind.fields);
  assertNoProblems(draft.workspace, kind, given);
  (kind.track ? trackRun : addFiles)(draft, { kind, given, force: options.force });
  assertNewKindsLoad(draft);
  return given;
}

/** What the kind says to do next, as a part of a result. */
export function messageFor(draft: Draft, kind: Kind, identity: Identity): { message?: string } {
  const message =
    kind.message && fill(kind, kind.message, templateValues(draft.workspace, kind, identity)).trim();
  return message ? { message } : {};
}
