// The words of a view's comment. They are split as a shell would split them, but nothing is expanded or run.

import { parseArgs } from 'node:util';
import { DocketryError } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { quoted } from '../../util/words.ts';

export interface ViewArguments {
  /** The one word that is no flag, such as a kind. */
  subject: string | undefined;
  /** Each `--where`, and each filter that was written without one. */
  where: string[];
  has(flag: string): boolean;
  text(flag: string): string | undefined;
  count(flag: string): number | undefined;
}

/** Editors turn straight quotes into curly ones. An apostrophe inside a word is no quote. */
const WORD = /(?:"(?:\\.|[^"\\])*"|(?<![\p{L}\p{N}])(?:'[^']*'|‘[^’]*’)|“[^”]*”|\S)+/gsu;
const QUOTED = /"((?:\\.|[^"\\])*)"|(?<![\p{L}\p{N}])(?:'([^']*)'|‘([^’]*)’)|“([^”]*)”|(["“]|^['‘])/gsu;

const SWITCHES = ['all'];

function splitWords(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) =>
    word.replace(QUOTED, (_all, double?: string, single?: string, curly?: string, curlyDouble?: string) => {
      const inner = double?.replace(/\\(["\\])/g, '$1') ?? single ?? curly ?? curlyDouble;
      if (inner === undefined)
        throw new DocketryError('usage', `The quote in ${quoted(word)} is never closed`);
      return inner;
    }),
  );
}

/** `flags` are the ones that the view takes, without their dashes. */
export function readArguments(query: string, flags: readonly string[]): ViewArguments {
  const { tokens } = parseArgs({
    args: splitWords(query).map((word) => word.replace(/^[–—](?=[a-z])/, '--')),
    options: Object.fromEntries(
      flags.map((flag) => [flag, { type: SWITCHES.includes(flag) ? 'boolean' : 'string' }]),
    ),
    strict: false,
    tokens: true,
  });
  const values = new Map<string, string>();
  const [subjects, where]: [string[], string[]] = [[], []];
  for (const token of tokens) {
    if (token.kind === 'positional')
      (flags.includes('where') && /[=<>~]/.test(token.value) ? where : subjects).push(token.value);
    if (token.kind !== 'option') continue;
    const { name, rawName, value = SWITCHES.includes(name) ? '' : undefined } = token;
    if (!flags.includes(name)) {
      const known = flags.map((flag) => `--${flag}`);
      throw usage(
        `Unknown flag ${rawName}.${didYouMean(rawName, known)} This view takes ${known.join(', ')}`,
      );
    }
    if (value === undefined) throw usage(`${rawName} needs a value`);
    if (name === 'where') where.push(value);
    else values.set(name, name === 'columns' && values.has(name) ? `${values.get(name)},${value}` : value);
  }
  if (subjects.length > 1)
    throw usage(`Unexpected word ${quoted(subjects[1] ?? '')}. A value with spaces needs quotes`);
  return {
    subject: subjects[0],
    where,
    has: (flag) => values.has(flag),
    text: (flag) => values.get(flag),
    count(flag) {
      const value = values.get(flag);
      if (value !== undefined && !/^[1-9]\d{0,8}$/.test(value))
        throw usage(`--${flag} takes a whole number from 1 up`);
      return value === undefined ? undefined : Number(value);
    },
  };
}

const usage = (message: string): DocketryError => new DocketryError('usage', message);
