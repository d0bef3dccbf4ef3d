import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Answers } from '../../engine/answers.ts';
import { type GeneratorOptions, messageFor, runGenerator } from '../../engine/files/run-generator.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { mayBePlopGenerator } from '../../kinds/plop-generators.ts';
import { DocketryError } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import { shorten } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { type PlopResult, runPlopGenerator } from './run-plop-generator.ts';

export interface GenerateOptions extends WriteOptions, GeneratorOptions {}

export interface GenerateResult extends PlopResult {
  /** What the generator says to do next. */
  message?: string;
}

/** Runs a generator, a kind with no `path` or one of the plopfile's. It writes all of its files or none. */
export function generate(
  workspace: Workspace,
  generator: string,
  answers: Answers,
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  if (mayBePlopGenerator(workspace, generator))
    return runPlopGenerator(workspace, generator, answers, options);
  return commit(workspace, options, (draft) => {
    const kind = loadKind(workspace, generator);
    if (!kind.isGenerator)
      throw new DocketryError(
        'usage',
        `'${generator}' is a kind of record, and no generator. Call createRecord`,
      );
    const given = runGenerator(draft, kind, answers, options);
    const name = shorten(toText(given.fields[kind.fields[0]?.name ?? '']).replaceAll('\n', ' '), 60);
    return {
      result: messageFor(draft, kind, given),
      summary: `new ${generator} ${name}`.trim(),
      creates: generator,
    };
  });
}
