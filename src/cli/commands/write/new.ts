import { type Command, Option } from 'commander';
import { createFromRecord, isSplit } from '../../../api/write/create-from-record.ts';
import { createRecord } from '../../../api/write/create-record.ts';
import type { Answers } from '../../../engine/answers.ts';
import { creatableKindNames, loadKind, peek } from '../../../kinds/catalog.ts';
import { flagOf, inputsOf } from '../../../kinds/inputs.ts';
import type { Kind } from '../../../kinds/kind.ts';
import { missing } from '../../../kinds/values.ts';
import type { DocketRecord } from '../../../storage/record.ts';
import { storageOf } from '../../../storage/storage-of.ts';
import { attempt, DocketryError } from '../../../util/errors.ts';
import { changeLines } from '../../../views/changes.ts';
import { refFor } from '../../../views/records.ts';
import { withoutControls } from '../../../views/style.ts';
import { type Context, canAsk, contextOf, examples, textOrStdin, writingCommand } from '../../context.ts';
import { findEditor, openInEditor } from '../../editor.ts';
import { exampleFor, optionFor } from '../../kind-flags.ts';
import { print, printKept, printWrite } from '../../output.ts';
import { choose, chooseKind, completeAnswers } from '../../prompts.ts';
import { createFromFile } from './new-batch.ts';

export const newCommand = (): Command =>
  writingCommand('new')
    .summary('create a record')
    .description('Create a record. Each kind has its own flags: see docketry new <kind> --help.')
    .usage('<kind> [title] [options]')
    .option('--from <file>', 'create every record of a YAML or JSON plan; - reads standard input')
    .addHelpText('after', ({ command }) => (command.name() === 'new' ? kindList(command) : ''))
    .action(async ({ from }: { from?: string }, command: Command) => {
      if (from !== undefined) return createFromFile(from, undefined, (kind) => contextOf(command, { kind }));
      const context = contextOf(command);
      if (!canAsk(context)) throw missing('kind');
      const name = await chooseKind(context.workspace);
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
export function addKindCommand(parent: Command, name: string): Command {
  const context = contextOf(parent, { kind: name });
  const kind = loadKind(context.workspace, name);
  const command = parent.command(name).description(withoutControls(kind.description));
  const inputs = inputsOf(kind).map((input) => ({ input, option: optionFor(input) }));
  command.argument('[title]', inputs[0]?.input.description ?? 'the title, in quotes');
  for (const { input, option } of inputs) {
    command.addOption(option.hideHelp(input.name === 'title'));
    if (input.type === 'boolean')
      command.addOption(new Option(`--no-${flagOf(input)}`).hideHelp(input.default !== true));
  }
  return command
    .option(
      '--body <text>',
      `text for the body, or - to read it from standard input${storageOf(kind).body.needsSection ? "; its ## sections fill the template's" : ''}`,
    )
    .addOption(new Option('--from-record <ref>', 'make it from another record').hideHelp(!kind.from))
    .option('--edit', 'then open it in $VISUAL or $EDITOR')
    .addHelpText('after', () => withoutControls(examples(exampleFor(kind))))
    .action(async (title: string | undefined, flags: Record<string, string | undefined>) => {
      const { from } = parent.opts();
      if (from !== undefined)
        return createFromFile(from, name, (kinds) => contextOf(parent, { kind: kinds }));
      const editor = flags.edit ? findEditor() : undefined;
      const answers = Object.fromEntries(
        inputs.map(({ input, option }) => [
          input.name,
          Object.hasOwn(flags, option.attributeName()) ? flags[option.attributeName()] : undefined,
        ]),
      );
      const given = { ...answers, title: title ?? answers.title, body: await textOrStdin(flags.body) };
      const write = { ...context.write, dryRun: command.optsWithGlobals().dryRun };
      const records = await create({ ...context, write }, kind, given, flags.fromRecord);
      if (editor && records.length && !write.dryRun) openInEditor(editor, context.workspace, records);
    });
}

async function create(
  context: Context,
  kind: Kind,
  given: Answers,
  source?: string,
): Promise<DocketRecord[]> {
  const { workspace, write, json } = context;
  if (source !== undefined) {
    const { records, ...result } = await createFromRecord(workspace, kind.name, source, given, write);
    const made = Object.values(kind.from ?? {}).some(isSplit) ? { records } : { record: records[0] };
    await printWrite(
      { ...result, ...made },
      `Created ${records.map((record) => refFor(workspace, record)).join(', ')}`,
      json,
    );
    return records;
  }
  const isAsking = canAsk(context) && !process.stdin.readableEnded;
  const answers = isAsking ? await completeAnswers(workspace, kind, given) : given;
  const isPreviewed = isAsking && kind.scaffold && !write.dryRun;
  if (isPreviewed && !(await approveScaffold(context, kind, answers))) return [];
  const result = await createRecord(workspace, kind.name, answers, write);
  await printWrite(
    isPreviewed ? { ...result, kept: [] } : result,
    `Created ${refFor(workspace, result.record)}`,
    json,
  );
  return [result.record];
}

/** In a folder that has some of the files, what would be added is shown first. */
async function approveScaffold({ workspace }: Context, kind: Kind, answers: Answers): Promise<boolean> {
  const preview = await createRecord(workspace, kind.name, answers, { dryRun: true });
  printKept(preview);
  if (!preview.kept || !preview.changes.length) return true;
  print(['To be added:', ...changeLines(preview)].join('\n'));
  const choices = ['Yes', 'No'].map((name) => ({ name, value: name }));
  return (await choose('Add these?', choices)) === 'Yes';
}
