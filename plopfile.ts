import type { NodePlopAPI } from 'plop';
import {
  freeName,
  guardDryRun,
  improveMenu,
  kebabCase,
  ownsPlop,
  type PackOptions,
  recordGenerators,
  yieldToUsersGenerators,
} from './src/plop/index.ts';

export default function (plop: NodePlopAPI, options?: PackOptions): void {
  if (ownsPlop(plop)) plop.setHelper('kebabCase', kebabCase);

  // One generator for each kind: templates/<kind>/kind.yaml says what to ask and where the file goes.
  for (const kind of recordGenerators(plop, options)) {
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
  guardDryRun(plop);
  if (ownsPlop(plop)) yieldToUsersGenerators(plop);
}
