import type { NodePlopAPI } from 'plop';
import { kebabCase, recordGenerators } from './src/plop/index.ts';

export default function (plop: NodePlopAPI): void {
  plop.setHelper('kebabCase', kebabCase);

  // One generator for each kind: templates/<kind>/kind.yaml says what to ask and where the file goes.
  for (const kind of recordGenerators(plop)) {
    plop.setGenerator(kind.name, {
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
}
