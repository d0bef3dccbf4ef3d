// plop ignores the flags that it does not know, and drops some values without a word.

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { DocketryError } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { findUpward } from '../workspace/disk.ts';

/** The flags that plop acts on while it runs a generator. */
const PLOP_FLAGS = {
  cwd: { type: 'string' },
  preload: { type: 'string' },
  plopfile: { type: 'string' },
  completion: { type: 'string' },
  dest: { type: 'string' },
  progress: { type: 'boolean' },
  'no-progress': { type: 'boolean' },
  force: { type: 'boolean', short: 'f' },
  'show-type-names': { type: 'boolean', short: 't' },
} as const;

const DRY_RUN = /^--(dry[-_]?run)(=true)?$/i;

export interface Prompt {
  name: string;
  holdsMany: boolean;
}

/** False where another program runs the generators, and the command line is that program's. */
export const isPlopCommand = (): boolean => /\bplop(\.js)?$/.test(process.argv[1] ?? '');

/** The value of one of plop's own flags. */
export function plopFlag(name: 'cwd' | 'dest' | 'plopfile'): string | undefined {
  const value = parseArgs({ args: process.argv.slice(2), options: PLOP_FLAGS, strict: false }).values[name];
  return typeof value === 'string' ? value : undefined;
}

export const isForced = (): boolean =>
  isPlopCommand() &&
  parseArgs({ args: process.argv.slice(2), options: PLOP_FLAGS, strict: false }).values.force === true;

export const plopfileIn = (folder: string): string | undefined =>
  ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts']
    .map((extension) => join(folder, `plopfile.${extension}`))
    .find(existsSync);

/** The plopfile that plop was given, or has found. */
export function plopfileInUse(): string | undefined {
  const given = plopFlag('plopfile');
  if (given !== undefined) return resolve(given);
  const folder = findUpward(resolve(plopFlag('cwd') ?? '.'), (one) => plopfileIn(one) !== undefined);
  return folder && plopfileIn(folder);
}

/** The generator's name and its answers: the command line without plop's own flags, or the one for a dry run. */
export function answerWords(): string[] {
  const args = process.argv.slice(2);
  const { tokens } = parseArgs({ args, options: PLOP_FLAGS, strict: false, tokens: true });
  const own = tokens.flatMap((token) =>
    token.kind === 'option' && Object.hasOwn(PLOP_FLAGS, token.name)
      ? [token.index, token.index + Number(token.inlineValue === false)]
      : [],
  );
  return args.filter((word, index) => !own.includes(index) && !DRY_RUN.test(word));
}

/** The first word of the command line that is no flag. Without one, plop shows its menu. */
export function generatorArgument(): string | undefined {
  const words = process.argv.slice(2);
  const args = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  return parseArgs({ args, options: PLOP_FLAGS, strict: false }).positionals[0];
}

/** The name of the flag that asks for a dry run, as it was spelled. */
export function dryRunFlag(): string | undefined {
  return process.argv.map((word) => DRY_RUN.exec(word)?.[1]).find(Boolean);
}

/** `npm run plop … --dry-run` keeps the flag for itself, and leaves this variable. */
export const isDryRun = (): boolean =>
  dryRunFlag() !== undefined || process.env.npm_config_dry_run === 'true';

/** After `--`, plop hands the flag to a prompt of that name, or refuses it. Anywhere else, it ignores it. */
export function isDryRunIgnored(): boolean {
  const dashes = process.argv.indexOf('--');
  const isAnswer = dashes !== -1 && process.argv.slice(dashes).some((word) => DRY_RUN.test(word));
  return isPlopCommand() && isDryRun() && !isAnswer;
}

/** Refuses a command line with a flag or a value that would not reach its prompt. Gives the names of those that it answers. */
export function refuseLostValues(prompts: readonly Prompt[]): string[] {
  const words = process.argv.slice(2);
  const dashes = words.includes('--') ? words.indexOf('--') : words.length;
  // plop's launcher moves the flags that Node also has, such as --title, out of the command line.
  for (const word of process.execArgv) {
    const name = /^--([^=]+)/.exec(word)?.[1];
    if (name === 'title')
      throw usage('plop takes --title for a flag of Node. Give the title as: -- --name TITLE');
    if (prompts.some((prompt) => prompt.name === name))
      throw usage(`plop takes --${name} for a flag of Node. Give that answer by position`);
  }
  const byPosition = answeredByPosition(words.slice(0, dashes), prompts);
  const byName = answeredByName(words.slice(dashes + 1));
  for (const { name, holdsMany } of prompts) {
    const named = byName.filter((one) => one === name).length;
    if (Number(byPosition.includes(name)) + (holdsMany ? Math.min(named, 1) : named) > 1)
      throw usage(`The ${name} is given twice, and plop would keep only one`);
  }
  return [...byPosition, ...byName];
}

const usage = (message: string): DocketryError => new DocketryError('usage', message);

function answeredByPosition(args: string[], prompts: readonly Prompt[]): string[] {
  const { tokens } = parseArgs({ args, options: PLOP_FLAGS, strict: false, tokens: true });
  const answered: string[] = [];
  // The first word names the generator.
  let position = -1;
  for (const [index, token] of tokens.entries()) {
    const prompt = prompts[position]?.name;
    if (token.kind === 'positional') {
      if (prompt && !/^_+$/.test(token.value)) answered.push(prompt);
      position++;
    }
    const word = args[token.index] ?? '';
    if (token.kind !== 'option' || Object.hasOwn(PLOP_FLAGS, token.name) || DRY_RUN.test(word)) continue;
    // plop skips the flag and takes its value by position, which is right if that prompt is the next.
    if (token.name === prompt && !token.inlineValue && tokens[index + 1]?.kind === 'positional') continue;
    const flags = prompts.map(({ name }) => `--${name}`).join(', ');
    throw usage(
      `plop would ignore ${quoted(word)}. Answers by name go after a lone --, as in: -- --name=TITLE. Accepted there: ${flags}`,
    );
  }
  return answered;
}

/** plop itself refuses a name that is not a prompt's. */
function answeredByName(words: string[]): string[] {
  return words.flatMap((word, index) => {
    if (word.startsWith('-')) return /^--([^=]+)/.exec(word)?.[1] ?? [];
    const before = words[index - 1] ?? '';
    if (/^--[^=]+$/.test(before) && !DRY_RUN.test(before)) return [];
    throw usage(
      `plop would ignore ${quoted(word)}. After --, each value needs its flag, and quotes if it has spaces`,
    );
  });
}
