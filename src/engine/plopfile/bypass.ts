// Reads a command line's answers to a plop generator's prompts.

import { DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { quoted } from '../../util/words.ts';
import type { PlopGenerator } from '../../workspace/plopfile.ts';
import { type PlopAnswers, promptsOf } from './prompts.ts';

/** A prompt's flags: `--component-name`, and plop's `--componentName`. */
export const spellingsOf = (name: string): string[] => [lazy.changeCase().kebabCase(name), name];

export type Named = [name: string, value: string];

/** `words` has answers by position, with `_` for none, and by name. `flagged` are those that were parsed already. */
export function answersIn(
  generator: PlopGenerator,
  words: readonly string[],
  flagged: readonly Named[] = [],
): PlopAnswers {
  const prompts = promptsOf(generator);
  const promptFor = (flag: string) => prompts.find(({ name }) => spellingsOf(name).includes(flag));
  const named = [...flagged];
  const rest = words.filter((word) => word !== '--');
  let position = 0;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, flag, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag === undefined) {
      const prompt = prompts[position++];
      if (/^-[a-z]/i.test(word)) throw new DocketryError('usage', `Unknown option ${quoted(word)}`);
      if (!prompt)
        throw new DocketryError(
          'usage',
          `'${generator.name}' takes ${prompts.length} answers by position, so ${quoted(word)} is one too many`,
        );
      if (!/^_+$/.test(word)) named.push([prompt.name, word]);
      continue;
    }
    const isNegated = flag.startsWith('no-') && inline === undefined && !promptFor(flag);
    const spelled = isNegated ? flag.slice('no-'.length) : flag;
    const prompt = promptFor(spelled);
    if (!prompt && typeof generator.prompts !== 'function')
      throw new DocketryError(
        'usage',
        `Unknown option ${quoted(word)}. Prompts: ${prompts.map(({ name }) => name).join(', ') || 'none'}`,
      );
    const value = isNegated ? 'false' : (inline ?? (rest[0]?.startsWith('--') ? undefined : rest.shift()));
    if (prompt && prompt.type !== 'confirm' && (isNegated || value === undefined))
      throw new DocketryError('usage', `--${spelled} needs a value`);
    named.push([prompt?.name ?? spelled, value ?? 'true']);
  }
  const answers = new Map<string, string>();
  for (const [name, value] of named) {
    const earlier = answers.get(name);
    if (earlier !== undefined && promptFor(name)?.type !== 'checkbox')
      throw new DocketryError('usage', `The ${name} is given twice`);
    answers.set(name, earlier === undefined ? value : `${earlier},${value}`);
  }
  return Object.fromEntries(answers);
}
