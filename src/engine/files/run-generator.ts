import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { type Identity, templateValues } from '../../storage/template-values.ts';
import { fill } from '../../templates/compile.ts';
import {
  type Answers,
  acceptAnswers,
  addComputedDefaults,
  addFixedDefaults,
  assertComplete,
} from '../answers.ts';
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

/** Adds a generator's files to the draft. Gives the answers, with their defaults. */
export function runGenerator(draft: Draft, kind: Kind, answers: Answers): Identity {
  const given: NewRecordValues = { fields: acceptAnswers(draft, kind, answers), state: null, body: '' };
  addFixedDefaults(draft, kind, given);
  addComputedDefaults(draft.workspace, kind, given);
  assertComplete(kind, given, kind.fields);
  addFiles(draft, { kind, given });
  assertNewKindsLoad(draft);
  return given;
}

/** What the kind says to do next, as a part of a result. */
export function messageFor(draft: Draft, kind: Kind, identity: Identity): { message?: string } {
  const message =
    kind.message && fill(kind, kind.message, templateValues(draft.workspace, kind, identity)).trim();
  return message ? { message } : {};
}
