// commander looks for a command's flags in the whole line before its subcommand sees any of it, so
// an option's value can be taken for a flag. These checks run first.

import type { Command, Option } from 'commander';
import type { Edit } from '../engine/edit-record.ts';
import { DocketryError } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { repeatable } from './context.ts';

const VERSION_FLAGS = ['-V', '--version'];
const HELP_FLAGS = ['-h', '--help'];

/** The words to give commander. Throws where it would lose a value. */
export function protectValues(program: Command, line: readonly string[]): string[] {
  const words = joinShortValues(beforeDashes(line));
  const start = words.findIndex(
    (word, index) => !word.startsWith('-') && !findOption(program, words[index - 1])?.required,
  );
  const command = program.commands.find((one) => one.name() === words[start]);
  refuseFlagsAsValues(command ?? program, words);

  // Printing the version exits 0, which would pass for a write that succeeded.
  const rest = words.slice(start + 1);
  if (command?.name() === 'new') joinVersion(rest);
  const version = rest.find((word) => VERSION_FLAGS.includes(word));
  if (version && command && findOption(command, '--dry-run') && hasOwnWords(program, rest))
    throw new DocketryError(
      'usage',
      `${version} prints docketry's version, and cannot be part of docketry ${command.name()}`,
    );
  return [...words.slice(0, start + 1), ...rest, ...line.slice(beforeDashes(line).length)];
}

/** A generator may have a field `version`. As `--version=2`, commander does not take it for its own flag. */
function joinVersion(words: string[]): void {
  for (const [index, word] of words.entries())
    if (word === '--version' && /^[^-]/.test(words[index + 1] ?? '-'))
      words.splice(index, 2, `${word}=${words[index + 1]}`);
}

/** In `--note --json`, the note was either forgotten or is a strange one. Neither is guessed. */
export function refuseFlagsAsValues(command: Command, line: readonly string[]): void {
  beforeDashes(line).forEach((word, index, words) => {
    const value = words[index + 1];
    if (value === undefined || !findOption(command, word)?.required) return;
    if (HELP_FLAGS.includes(value) || findOption(command, value.split('=')[0]))
      throw new DocketryError(
        'usage',
        `${word} needs a value, and ${quoted(value)} is a flag. If it is the value, write ${word}=${value}`,
      );
  });
}

/** commander would read `--note -Verified` as `-V`, so it becomes `--note=-Verified`. */
function joinShortValues(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    if (!word.startsWith('-V') || word === '-V') joined.push(word);
    else if (/^--[^=]+$/.test(joined.at(-1) ?? '')) joined.push(`${joined.pop()}=${word}`);
    else
      throw new DocketryError(
        'usage',
        `Unknown option ${quoted(word)}. If it is an argument, put -- before it`,
      );
  }
  return joined;
}

function beforeDashes(words: readonly string[]): readonly string[] {
  return words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
}

/** Whether any word is more than a global flag or its value. */
function hasOwnWords(program: Command, words: readonly string[]): boolean {
  return words.some(
    (word, index) =>
      !findOption(program, word.split('=')[0]) && !findOption(program, words[index - 1])?.required,
  );
}

/** An option of the command, or of one above it. */
function findOption(command: Command, flag: string | undefined): Option | undefined {
  if (!flag) return undefined;
  const own = command.options.find(({ long, short }) => flag === long || flag === short);
  return own ?? (command.parent ? findOption(command.parent, flag) : undefined);
}

/** For `.option(...WHERE)`, the same on every command that takes a filter. */
export const WHERE = [
  '--where <filter>',
  'field=value, or with != ~ < <= > >= (repeatable)',
  repeatable,
] as const;

// The words `field=value`, `field+=value` and `field-=value` of a command line.

const ASSIGNMENT = /^([A-Za-z][\w-]*?)([+-]?=)(.*)$/s;

export const isAssignment = (word: string): boolean => ASSIGNMENT.test(word);

export function toChanges(words: readonly string[]): Pick<Edit, 'fields' | 'add' | 'remove'> {
  const all = words.map((word) => {
    const [, name, operator, value = ''] = ASSIGNMENT.exec(word) ?? [];
    if (!name) throw new DocketryError('usage', `Expected field=value, got ${quoted(word)}`);
    return { name, operator, value };
  });
  const valuesAfter = (wanted: string): [string, string[]][] =>
    [
      ...groupBy(
        all.filter(({ operator }) => operator === wanted),
        ({ name }) => name,
      ),
    ].map(([name, group]) => [name, group.map(({ value }) => value)]);
  return {
    fields: Object.fromEntries(valuesAfter('=').map(([name, values]) => [name, values.at(-1)])),
    add: Object.fromEntries(valuesAfter('+=')),
    remove: Object.fromEntries(valuesAfter('-=')),
  };
}
