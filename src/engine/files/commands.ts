// Obeys a kind's `format` and `run`. The kind only names a command, and the workspace says what it is.

import { isUtf8 } from 'node:buffer';
import type { QueuedCommand } from '../../changes/commands.ts';
import type { Draft } from '../../changes/draft.ts';
import { holds } from '../../kinds/conditions.ts';
import { holdsMany } from '../../kinds/fields/values.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { fill } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, own, toList, toText } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { runProgram } from '../../workspace/run-program.ts';
import { assertTrusted } from '../../workspace/trust.ts';
import { SETTINGS_FILE, type Workspace } from '../../workspace/workspace.ts';

/** Has the files at `paths` formatted before the draft is written, and the kind's commands run afterwards. */
export function queueCommands(draft: Draft, kind: Kind, values: Fields, paths: readonly string[]): void {
  for (const step of kind.run ?? []) {
    const { command: name, when } = typeof step === 'string' ? { command: step, when: undefined } : step;
    if (!holds(kind, when, { state: kind.isGenerator ? null : toText(values.state), fields: values }))
      continue;
    const command = commandFor(draft.workspace, kind, name, values);
    // Several runs of a generator in one write need only one `npm install`.
    draft.commands.set(JSON.stringify(command.args), command);
  }
  for (const path of kind.format ? paths : [])
    draft.formatters.set(path, (text, signal) => formatText(draft, kind, path, text, values, signal));
}

/** The text as the kind's formatter gives it back. A kind with no `format` leaves it as it is. */
export async function formatText(
  draft: Draft,
  kind: Kind,
  path: string,
  text: string,
  values: Fields,
  signal?: AbortSignal,
): Promise<string> {
  if (!kind.format || !text.trim()) return text;
  const { workspace } = draft;
  const operand = /^[-+@]/.test(path) ? `./${path}` : path;
  const { name, args, timeout } = commandFor(workspace, kind, kind.format, { ...values, path: operand });
  assertTrusted(workspace, `${quoted(kind.name)} formats its files with the command ${quoted(name)}`);

  const ending = await runProgram(args, { cwd: workspace.root, input: text, timeout, signal });
  signal?.throwIfAborted();
  const { stdout, isTimedOut } = ending;
  const isText = isUtf8(stdout) && !stdout.includes(0);
  const failure = ending.failure ?? (isText ? undefined : 'printed something that is not UTF-8 text');
  if (failure) {
    const output = ending.output || (isText ? stdout.toString().slice(-2000).trimEnd() : '');
    throw new DocketryError(
      isTimedOut ? 'timed-out' : 'command-failed',
      `Nothing was written. Formatting ${path}, ${quoted(name)} ${failure}${output && `:\n${output}`}`,
    );
  }
  if (stdout.toString().trim()) return stdout.toString();
  // This is how a formatter passes over a type of file that it does not know.
  draft.warn(`${path} is not formatted: ${quoted(name)} printed nothing for it`);
  return text;
}

/** Each argument is filled in by itself, so an answer cannot become two. A list that stands alone gives one for each item. */
function commandFor(workspace: Workspace, kind: Kind, name: string, values: Fields): QueuedCommand {
  const command = own(workspace.commands ?? {}, name);
  if (!command)
    throw new DocketryError(
      'invalid-config',
      `${quoted(kind.name)} needs the command ${quoted(name)}. Say what it is in ${SETTINGS_FILE}, ` +
        `as in commands: { ${name}: [program, argument] }`,
    );
  const place = `The command ${quoted(name)} in ${SETTINGS_FILE}`;
  const owner = 'path' in values ? { ...kind, fields: [...kind.fields, { name: 'path' }] } : kind;
  const args = command.args.flatMap((source) => {
    const field = fieldOf(kind, /^\{\{\s*([\w-]+)\s*\}\}$/.exec(source)?.[1] ?? '');
    const texts =
      field && holdsMany(field)
        ? toList(values[field.name]).map(toText)
        : attempt(() => [fill(owner, source, values)]);
    if (texts instanceof DocketryError)
      throw new DocketryError('invalid-config', `${place}: ${texts.message}`);
    const flag = texts.find((text) => text.startsWith('-') && !source.startsWith('-'));
    if (flag === undefined) return texts;
    throw new DocketryError(
      'invalid-value',
      `The command ${quoted(name)} would take ${quoted(flag)}, from ${source}, for a flag, so nothing was written`,
    );
  });
  return { ...command, name, args };
}
