import { type Answers, isNeeded, problemWithAnswer } from '../engine/answers.ts';
import { kindMenu } from '../insights/kind-menu.ts';
import { inputsOf, startName } from '../kinds/fields/inputs.ts';
import type { Kind } from '../kinds/kind.ts';
import { type Question, questionFor, typedAnswer } from '../views/questions.ts';
import { hasColor, withoutControls } from '../views/style.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { stdout } from './stdio.ts';

async function loadInquirer() {
  // inquirer reads its colour setting as it loads, and does not know NO_COLOR.
  if (!hasColor(stdout)) process.env.FORCE_COLOR = '0';
  return (await import('inquirer')).default;
}

export async function ask(
  question: Question,
  problemWith?: (typed: string) => string | undefined,
): Promise<string> {
  const inquirer = await loadInquirer();
  const validate = (typed: string): true | string => withoutControls(problemWith?.(typed) ?? '') || true;
  const { answer } = await inquirer.prompt<{ answer: string }>([
    { ...question, name: 'answer', message: withoutControls(question.message), validate },
  ]);
  return answer;
}

export function choose(message: string, choices: { name: string; value: string }[]): Promise<string> {
  return ask({
    type: 'list',
    name: 'choice',
    message,
    choices: choices.map(({ name, value }) => ({ name: withoutControls(name), value })),
    pageSize: 15,
    loop: false,
  });
}

export async function chooseSeveral(
  message: string,
  choices: { name: string; value: string }[],
): Promise<string[]> {
  const inquirer = await loadInquirer();
  const shown = choices.map(({ name, value }) => ({ name: withoutControls(name), value }));
  const { chosen } = await inquirer.prompt<{ chosen: string[] }>([
    { type: 'checkbox', name: 'chosen', message, choices: shown, pageSize: 15, loop: false },
  ]);
  return chosen;
}

export async function chooseKind(workspace: Workspace): Promise<string> {
  const [inquirer, { menuPrompt }] = await Promise.all([loadInquirer(), import('../views/menu.ts')]);
  const prompt = inquirer.createPromptModule();
  prompt.registerPrompt('list', menuPrompt(inquirer, kindMenu(workspace)));
  const { kind } = await prompt<{ kind: string }>([{ type: 'list', name: 'kind', message: 'Kind:' }]);
  return kind;
}

/** Asks for each required answer that is missing. Someone who gave none at all is asked everything. */
export async function completeAnswers(workspace: Workspace, kind: Kind, given: Answers): Promise<Answers> {
  const answers = { ...given };
  const inputs = inputsOf(kind);
  const asksAll = inputs.every((input) => given[input.name] === undefined);
  // A bad flag is reported before anyone types the rest.
  for (const input of inputs.filter(({ name }) => given[name] !== undefined)) {
    const problem = problemWithAnswer(workspace, kind, input, given[input.name], given);
    if (problem) throw problem;
  }
  for (const input of inputs) {
    const required = isNeeded(kind, input, answers);
    if (answers[input.name] !== undefined || !(required || (asksAll && input.ask !== false))) continue;
    const problemWith = (typed: string): string | undefined =>
      problemWithAnswer(workspace, kind, input, typedAnswer(input, typed), answers)?.message;
    answers[input.name] = typedAnswer(
      input,
      await ask(questionFor({ ...input, required }, input.name === startName(kind)), problemWith),
    );
  }
  return answers;
}
