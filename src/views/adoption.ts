import type { AdoptResult } from '../api/write/adopt.ts';
import type { Candidate } from '../api/write/init-workspace.ts';
import { flagOf } from '../kinds/fields/inputs.ts';
import { groupBy } from '../util/value.ts';
import { counted } from '../util/words.ts';
import { cyan, dim } from './style.ts';

/** What `adopt` worked out, and each file that it left out. */
export function adoptionView({ kind, count, skipped, inferred }: AdoptResult): string {
  const { path, title, fields, states, template, numbersHaveGaps } = inferred;
  const rows = {
    Names: path.replace(/\{\{(?:(year|month) [\w-]+|(?:\w+ )?([\w-]+))\}\}/g, '<$1$2>'),
    Numbers: numbersHaveGaps && 'have gaps. If they come from elsewhere, give one with --number',
    Title: `from the ${title.map((home) => home.replace('front-matter', 'front matter')).join(', else the ')}`,
    Fields: fields
      .map(({ name, type, required }) => `${name} (${type}${required ? ', required' : ''})`)
      .join(', '),
    States: states
      .map((state) => `${state.name} ${state.count}${state.closed ? ' (closed)' : ''}`)
      .join(', '),
    Template: template ?? 'what most records share',
  };
  const left = [...groupBy(skipped, ({ reason }) => reason)].flatMap(([reason, files]) => [
    `  ${dim(`${reason}:`)}`,
    ...files.map((file) => `    ${file.path}`),
  ]);
  return [
    `Found ${counted(count, 'record')} for the kind ${cyan(kind)}`,
    ...Object.entries(rows).flatMap(([name, text]) =>
      text === undefined ? [] : `  ${dim(name.padEnd(9))}${text || 'none'}`,
    ),
    ...(left.length ? ['', `Not read as records: ${counted(skipped.length, 'file')}`, ...left] : []),
    '',
  ].join('\n');
}

export function afterAdoption({ kind, inferred }: AdoptResult): string {
  const flags = inferred.fields
    .map(({ name, required }) => (required ? ` --${flagOf({ name })} …` : ''))
    .join('');
  return `Try:\n  docketry list ${kind}\n  docketry new ${kind} "Title"${flags}`;
}

const inShell = (word: string): string =>
  /^[\w./][\w./@+-]*$/.test(word) ? word : `'${word.replace(/^-/, './-').replaceAll("'", "'\\''")}'`;

export function candidatesView(candidates: readonly Candidate[]): string {
  const commands = candidates.map(({ dir }) => `docketry adopt ${inShell(dir)}`);
  const width = Math.max(...commands.map(({ length }) => length));
  const lines = candidates.map(
    ({ files }, index) => `  ${commands[index]?.padEnd(width)}  ${dim(`# ${counted(files, 'file')}`)}`,
  );
  return ['', 'These folders look like records. To list, check and add to one:', ...lines].join('\n');
}
