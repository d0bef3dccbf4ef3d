import type { NodePlopAPI } from 'plop';
import {
  freeName,
  guardDryRun,
  improveMenu,
  isLoadingPlopfile,
  kebabCase,
  ownsPlop,
  type PackOptions,
  recordGenerators,
  yieldToUsersGenerators,
} from './src/plop/index.ts';

export default async function (plop: NodePlopAPI, options?: PackOptions): Promise<void> {
  // docketry is reading a plopfile that loads this one, and has its own kinds already.
  if (isLoadingPlopfile()) return;
  if (ownsPlop(plop)) plop.setHelper('kebabCase', kebabCase);

  // One generator for each kind: templates/<kind>/kind.yaml says what to ask and where the file goes.
  const kinds = recordGenerators(plop, options);
  for (const kind of kinds) {
    plop.setGenerator(freeName(plop, kind.name), {
      description: kind.description,
      // A getter, so that only the chosen kind is loaded.
      get prompts() {
        return kind.questions().map((question) => ({
          ...question,
          validate: (value: unknown, answers = {}) => kind.validate(question.name, value, answers),
        }));
      },
      actions: [(answers) => kind.create(answers)],
    });
  }
  improveMenu(plop);
  if (ownsPlop(plop)) yieldToUsersGenerators(plop);
  await guardDryRun(plop);
  for (const kind of kinds) await kind.prepare?.();
}
