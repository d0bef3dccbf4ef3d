// Answers a plop generator's prompts from what was given, as plop's bypass does, and from their defaults.

import type Inquirer from 'inquirer';
import { missing } from '../../kinds/fields/values.ts';
import { DocketryError } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { own, toList } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import type { PlopGenerator } from '../../workspace/plopfile.ts';

export type PlopAnswers = Record<string, unknown>;

/** One of inquirer's questions. Most of its keys may be functions of the answers so far. */
export interface PlopPrompt {
  name: string;
  type?: string;
  message?: unknown;
  default?: unknown;
  choices?: unknown;
  when?: unknown;
  askAnswered?: boolean;
  filter?(value: unknown, answers: PlopAnswers): unknown;
  validate?(value: unknown, answers: PlopAnswers): unknown;
  bypass?(value: string, prompt: PlopPrompt): unknown;
}

/** Empty where `prompts` is a function, which shows its questions only as it asks them. */
export const promptsOf = ({ prompts }: PlopGenerator): PlopPrompt[] =>
  Array.isArray(prompts) ? prompts.filter((prompt) => typeof prompt?.name === 'string') : [];

/** plop's types leave this property out. */
export const inquirerOf = (plop: object): typeof Inquirer => Reflect.get(plop, 'inquirer');

const LISTS = ['list', 'rawlist', 'expand'];

/** Without a terminal, an answer that is not given is the default that the prompt would show. */
export async function answerPrompts(
  generator: PlopGenerator,
  answered: PlopAnswers,
  mayAsk: boolean,
): Promise<PlopAnswers> {
  const inquirer = inquirerOf(generator.plop);
  const given = Object.fromEntries(
    Object.entries(answered).filter(([, value]) => value !== undefined && value !== null),
  );
  const unused = new Set(Object.keys(given));
  const seen = promptsOf(generator).map(({ name }) => name);
  const refuseUnknown = (): void => {
    const name = [...unused].find((one) => !seen.includes(one));
    if (name === undefined) return;
    throw new DocketryError(
      'invalid-value',
      `'${generator.name}' has no prompt ${quoted(name)}.${didYouMean(name, seen)} Prompts: ${seen.join(', ') || 'none'}`,
    );
  };

  const prompt = async (questions: PlopPrompt | PlopPrompt[], known: PlopAnswers = {}) => {
    const answers = { ...known };
    for (const question of toList(questions)) {
      const { name, when = true } = question;
      seen.push(name);
      if (answerAt(answers, name) !== undefined && !question.askAnswered) continue;
      const isGiven = Object.hasOwn(given, name);
      // As in plop, `when: false` makes a prompt that can only be bypassed.
      if (!(typeof when === 'function' ? await when(answers) : when || isGiven)) continue;
      unused.delete(name);
      if (!isGiven && mayAsk) {
        const asked = { ...question, when: true } as Parameters<typeof inquirer.prompt>[0];
        Object.assign(answers, await inquirer.prompt(asked, answers));
        continue;
      }
      const ready = { ...question, choices: await computed(question.choices, answers) };
      const bypass = question.bypass ?? Object(own(inquirer.prompt.prompts, question.type ?? '')).bypass;
      const answer = isGiven
        ? fromGiven({ ...ready, bypass }, given[name], answers)
        : byDefault(ready, answers);
      setAnswer(answers, name, await answer);
    }
    return answers;
  };

  const { prompts } = generator;
  if (typeof prompts !== 'function') refuseUnknown();
  const answers =
    typeof prompts === 'function'
      ? await prompts({ ...inquirer, prompt: Object.assign(prompt, inquirer.prompt) })
      : await prompt(promptsOf(generator));
  refuseUnknown();
  for (const name of unused)
    throw new DocketryError('invalid-value', `With these answers, ${name} is not asked. Leave it out`, {
      field: name,
    });
  return answers ?? {};
}

const computed = (value: unknown, answers: PlopAnswers): unknown =>
  typeof value === 'function' ? value(answers) : value;

/** To inquirer, a name with dots is a path. */
const answerAt = (answers: PlopAnswers, name: string): unknown =>
  name.split('.').reduce<unknown>((within, key) => own(Object(within), key), answers);

function setAnswer(answers: PlopAnswers, name: string, value: unknown): void {
  const [key = '', ...rest] = name.split('.');
  const within = { ...Object(own(answers, key)) };
  if (rest.length) setAnswer(within, rest.join('.'), value);
  answers[key] = rest.length ? within : value;
}

/** plop checks a bypassed value before its filter, where inquirer checks a typed one after it. */
async function fromGiven(prompt: PlopPrompt, given: unknown, answers: PlopAnswers): Promise<unknown> {
  const value = prompt.bypass ? prompt.bypass(String(given), prompt) : parseAnswer(prompt, given);
  const verdict = prompt.validate ? await prompt.validate(value, answers) : true;
  if (verdict !== true)
    throw invalid(prompt, given, typeof verdict === 'string' ? verdict : 'It is not accepted');
  return prompt.filter ? prompt.filter(value, answers) : value;
}

function parseAnswer(prompt: PlopPrompt, given: unknown): unknown {
  const { type = 'input' } = prompt;
  if (LISTS.includes(type)) return chosen(prompt, given);
  if (type === 'checkbox') {
    const items = Array.isArray(given) ? given : given === '' ? [] : String(given).split(',');
    return items.map((item) => chosen(prompt, item));
  }
  if (type === 'confirm') {
    if (/^(y|yes|t|true)$/i.test(String(given))) return true;
    if (/^(n|no|f|false)$/i.test(String(given))) return false;
    throw invalid(prompt, given, 'Expected yes or no');
  }
  if (type === 'number' && Number.isNaN(Number(given))) throw invalid(prompt, given, 'Expected a number');
  return type === 'input' ? String(given) : given;
}

interface Choice {
  value: unknown;
  /** What it may be given as: its value, its key or its name, and last its index. */
  words: string[];
  isChecked: boolean;
}

/** Those that can be chosen. An index counts separators too, as plop's does. */
export function choicesOf({ choices }: PlopPrompt): Choice[] {
  return (Array.isArray(choices) ? choices : []).flatMap((choice, index) => {
    const { value, key, name, type, checked, disabled } =
      typeof choice === 'object' ? Object(choice) : { value: choice };
    if (type === 'separator' || (disabled && typeof disabled !== 'function')) return [];
    const words = [value, key, name].filter((word) => typeof word === 'string');
    const plain = typeof value === 'object' ? [] : toList(value);
    return {
      value: value ?? name ?? key,
      words: [...(words.length ? words : plain), index].map(String),
      isChecked: Boolean(checked),
    };
  });
}

function chosen(prompt: PlopPrompt, given: unknown): unknown {
  const choices = choicesOf(prompt);
  const text = String(given).toLowerCase();
  // In a list of 1, 2 and 3, "1" is the first, although it is also the index of the second.
  const choice =
    choices.find(({ words }) => words.slice(0, -1).some((word) => word.toLowerCase() === text)) ??
    choices.find(({ words }) => words.at(-1) === text) ??
    choices.find(({ value }) => String(value) === text);
  if (choice) return choice.value;
  throw invalid(prompt, given, `Choices: ${choices.map(({ words }) => words[0]).join(', ')}`);
}

async function byDefault(prompt: PlopPrompt, answers: PlopAnswers): Promise<unknown> {
  const shown = defaultOf(prompt, await computed(prompt.default, answers));
  if (shown === undefined) throw missing(prompt.name);
  const value = prompt.filter ? await prompt.filter(shown, answers) : shown;
  if (prompt.validate && (await prompt.validate(value, answers)) !== true) throw missing(prompt.name);
  return value;
}

function defaultOf(prompt: PlopPrompt, fallback: unknown): unknown {
  const { type = 'input' } = prompt;
  const choices = choicesOf(prompt);
  if (type === 'confirm') return fallback !== false;
  if (type === 'checkbox')
    return choices
      .filter(({ value, isChecked }) => isChecked || toList(fallback).includes(value))
      .map(({ value }) => value);
  if (!LISTS.includes(type)) return fallback ?? undefined;
  return (typeof fallback === 'number' ? choices[fallback] : choices.find(({ value }) => value === fallback))
    ?.value;
}

/** Whether it must be given, whatever the other answers. */
export const isRequired = (prompt: PlopPrompt): boolean =>
  (prompt.when ?? true) === true &&
  prompt.default === undefined &&
  defaultOf(prompt, undefined) === undefined;

const invalid = ({ name }: PlopPrompt, given: unknown, reason: string): DocketryError =>
  new DocketryError('invalid-value', `Invalid ${name} ${quoted(String(given))}. ${reason}`, { field: name });
