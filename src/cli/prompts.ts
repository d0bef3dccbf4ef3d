import type { Answers } from '../engine/answers.ts';
import { type Interview, isAsked, isNeeded, problemWithAnswer } from '../engine/prompting.ts';
import { kindMenu } from '../insights/kind-menu.ts';
import { inputsOf } from '../kinds/fields/inputs.ts';
import type { DocketryError } from '../util/errors.ts';
import { type Question, questionFor, typedAnswer } from '../views/questions.ts';
import { hasColor, withoutControls } from '../views/style.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { stdout } from './stdio.ts';

async function loadInquirer() {
  // inquirer reads its colour setting as it loads, and does not know NO_COLOR.
  if (!hasColor(stdout)) process.env.FORCE_COLOR = '0';
  return (await import('inquirer')).default;
}

export async function ask<Answer = string>(
  question: Question,
  problemWith?: (typed: Answer) => string | undefined,
): Promise<Answer> {
  const inquirer = await loadInquirer();
  const validate = (typed: Answer): true | string => withoutControls(problemWith?.(typed) ?? '') || true;
  const { answer } = await inquirer.prompt<{ answer: Answer }>([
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

export function chooseSeveral(
  message: string,
  choices: { name: string; value: string }[],
): Promise<string[]> {
  const shown = choices.map(({ name, value }) => ({ name: withoutControls(name), value }));
  return ask({ type: 'checkbox', name: 'chosen', message, choices: shown, pageSize: 15, loop: false });
}

export async function chooseKind(workspace: Workspace): Promise<string> {
  const [inquirer, { menuPrompt }] = await Promise.all([loadInquirer(), import('../views/menu.ts')]);
  const prompt = inquirer.createPromptModule();
  prompt.registerPrompt('list', menuPrompt(inquirer, kindMenu(workspace)));
  const { kind } = await prompt<{ kind: string }>([{ type: 'list', name: 'kind', message: 'Kind:' }]);
  return kind;
}

/** Asks for each required answer that is missing. Someone who gave none at all is asked everything. */
export async function completeAnswers(start: Interview): Promise<Answers> {
  const { kind, answers: given } = start;
  const answers = { ...given };
  const interview = { ...start, answers };
  const inputs = inputsOf(kind);
  const asksAll = inputs.every((input) => given[input.name] === undefined);
  // A bad flag is reported before anyone types the rest.
  for (const input of inputs.filter(({ name }) => given[name] !== undefined)) {
    const problem = problemWithAnswer(interview, input, given[input.name]);
    if (problem) throw problem;
  }
  for (const input of inputs) {
    const isOffered = asksAll && input.ask !== false && isAsked(interview, input);
    if (answers[input.name] !== undefined || !(isOffered || isNeeded(interview, input))) continue;
    const problemWith = (typed: unknown): DocketryError | undefined =>
      problemWithAnswer(interview, input, typedAnswer(input, typed));
    if (input.choices?.length === 0) {
      const problem = problemWith(undefined);
      if (problem) throw problem;
      continue;
    }
    const question = questionFor(interview, input);
    answers[input.name] = typedAnswer(
      input,
      await ask<unknown>(question, (typed) => problemWith(typed)?.message),
    );
  }
  return answers;
}
