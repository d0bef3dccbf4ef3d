import { type Command, Option } from 'commander';
import { attempt, DocketryError } from '../../errors.ts';
import { creatableKindNames, loadKind, peek } from '../../kinds/catalog.ts';
import { flagOf, inputsOf, isMandatory } from '../../kinds/inputs.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { holdsMany, missing } from '../../kinds/values.ts';
import type { Answers } from '../../operations/answers.ts';
import { createRecord } from '../../operations/create.ts';
import { createFromRecord } from '../../operations/create-from-record.ts';
import { isBlank, toList } from '../../value.ts';
import { refFor } from '../../views/records.ts';
import { withoutControls } from '../../views/style.ts';
import {
  type Context,
  canAsk,
  contextOf,
  examples,
  repeatable,
  textOrStdin,
  writingCommand,
} from '../context.ts';
import { printWrite } from '../output.ts';
import { choose, completeAnswers } from '../prompts.ts';

export const newCommand = (): Command =>
  writingCommand('new')
    .summary('create a record')
    .description('Create a record. Each kind has its own flags: see docketry new <kind> --help.')
    .usage('<kind> [title] [options]')
    .addHelpText('after', ({ command }) => (command.name() === 'new' ? kindList(command) : ''))
    .action(async (_flags: object, command: Command) => {
      const context = contextOf(command);
      if (!canAsk(context)) throw missing('kind');
      const name = await choose(
        'Kind:',
        creatableKindNames(context.workspace).map((kind) => ({
          name: `${kind} - ${peek(context.workspace, kind, 'description')}`,
          value: kind,
        })),
      );
      const chosen = contextOf(command, { kind: name });
      await create(chosen, loadKind(chosen.workspace, name), {});
    });

function kindList(command: Command): string {
  const context = attempt(() => contextOf(command, { kind: '*' }));
  if (context instanceof DocketryError) return `\n${context.message}`;
  const lines = creatableKindNames(context.workspace).map(
    (name) => `  ${name.padEnd(12)} ${peek(context.workspace, name, 'description') ?? ''}`,
  );
  return withoutControls(`\nKinds:\n${lines.join('\n')}`);
}

/** A kind's flags are known only once its name and the workspace are, so its command is added late. */
export function addKindCommand(parent: Command, name: string): void {
  const context = contextOf(parent, { kind: name });
  const kind = loadKind(context.workspace, name);
  const command = parent.command(name).description(withoutControls(kind.description));
  const inputs = inputsOf(kind).map((input) => ({ input, option: optionFor(input) }));
  command.argument('[title]', inputs[0]?.input.description ?? 'the title, in quotes');
  for (const { input, option } of inputs) command.addOption(option.hideHelp(input.name === 'title'));
  command
    .option(
      '--body <text>',
      "text for the body, or - to read it from standard input; its ## sections fill the template's",
    )
    .addOption(new Option('--from-record <ref>', 'make it from another record').hideHelp(!kind.from))
    .addHelpText('after', () => withoutControls(examples(exampleFor(kind))))
    .action(async (title: string | undefined, flags: Record<string, string | undefined>) => {
      const answers = Object.fromEntries(
        inputs.map(({ input, option }) => [
          input.name,
          Object.hasOwn(flags, option.attributeName()) ? flags[option.attributeName()] : undefined,
        ]),
      );
      const given = { ...answers, title: title ?? answers.title, body: await textOrStdin(flags.body) };
      await create(
        { ...context, write: { ...context.write, dryRun: command.optsWithGlobals().dryRun } },
        kind,
        given,
        flags.fromRecord,
      );
    });
}

async function create(context: Context, kind: Kind, given: Answers, source?: string): Promise<void> {
  const { workspace, write, json } = context;
  if (source !== undefined) {
    const { records, ...result } = await createFromRecord(workspace, kind.name, source, given, write);
    const made =
      kind.from && Object.values(kind.from).some((recipe) => recipe.split)
        ? { records }
        : { record: records[0] };
    return printWrite(
      { ...result, ...made },
      `Created ${records.map((record) => refFor(workspace, record)).join(', ')}`,
      json,
    );
  }
  const answers =
    canAsk(context) && !process.stdin.readableEnded ? await completeAnswers(workspace, kind, given) : given;
  const result = await createRecord(workspace, kind.name, answers, write);
  return printWrite(result, `Created ${refFor(workspace, result.record)}`, json);
}

function optionFor(input: Field): Option {
  const placeholder =
    input.type === 'date'
      ? 'YYYY-MM-DD'
      : input.type === 'ref'
        ? 'ref'
        : input.type === 'number'
          ? 'number'
          : 'value';
  const conditions =
    typeof input.required === 'object'
      ? Object.entries(input.required).map(([name, value]) => `${name} is ${toList(value).join(' or ')}`)
      : [];
  const isShown =
    !isBlank(input.default) && typeof input.default !== 'object' && !String(input.default).includes('{{');
  const notes = [
    isMandatory(input) && 'required',
    conditions.length && `required when ${conditions.join(' and ')}`,
    input.choices && `one of: ${input.choices.map((choice) => choice.name).join(', ')}`,
    isShown && `default: ${input.default}`,
    holdsMany(input) && 'repeatable',
  ].filter(Boolean);
  const help = [input.description, notes.length ? `(${notes.join('; ')})` : ''].filter(Boolean).join(' ');
  const option = new Option(
    `--${flagOf(input)} ${input.type === 'boolean' ? '[true|false]' : `<${placeholder}>`}`,
    withoutControls(help),
  );
  return holdsMany(input) ? option.argParser(repeatable) : option;
}

function exampleFor(kind: Kind): string {
  const flags = inputsOf(kind)
    .filter(
      (input) =>
        input.name !== 'title' &&
        input.default === undefined &&
        (isMandatory(input) || (input.required && input.tag && input.type !== 'ref')),
    )
    .map((input) => {
      const value =
        input.choices?.[0]?.name ??
        { date: '2031-12-31', number: '1', ref: `${input.kind}:ID` }[input.type as string] ??
        'example';
      return ` --${flagOf(input)} ${/\s/.test(value) ? `"${value}"` : value}`;
    });
  return `new ${kind.name} "Fix the garden gate"${flags.join('')}`;
}
