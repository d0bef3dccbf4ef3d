import { spawnSync } from 'node:child_process';
import { createReadStream, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { createRecord } from '../../../api/write/create-record.ts';
import type { Answers } from '../../../engine/answers.ts';
import { foldersOf, type GeneratorOptions } from '../../../engine/files/run-generator.ts';
import { creatableKindNames, loadKind, peek } from '../../../kinds/catalog.ts';
import { inputsOf, plainPrompt } from '../../../kinds/fields/inputs.ts';
import { missing } from '../../../kinds/fields/values.ts';
import { type Kind, ownFileEntry } from '../../../kinds/kind.ts';
import { mayBePlopGenerator } from '../../../kinds/plop-generators.ts';
import type { DocketRecord } from '../../../storage/record.ts';
import { storageOf } from '../../../storage/storage-of.ts';
import { attempt, DocketryError, inFile } from '../../../util/errors.ts';
import { isMapping, toList } from '../../../util/value.ts';
import { counted } from '../../../util/words.ts';
import { changeLines } from '../../../views/changes.ts';
import { byIndex } from '../../../views/questions.ts';
import { refFor } from '../../../views/records.ts';
import { cyan, withoutControls } from '../../../views/style.ts';
import { tryPlopfile } from '../../../workspace/plopfile.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import {
  type Context,
  canAsk,
  contextOf,
  examples,
  readStream,
  repeatable,
  textOrStdin,
  writingCommand,
} from '../../context.ts';
import { exampleFor, flagsFor, isSwitch, optionFor } from '../../kind-flags.ts';
import { print, printKept, printWarnings, printWrite, showProgress } from '../../output.ts';
import { choose, chooseKind, completeAnswers } from '../../prompts.ts';

export const newCommand = (): Command =>
  writingCommand('new')
    .summary('create a record, or run a generator')
    .description(
      'Create a record, or run a generator. Each kind has its own flags: see docketry new <kind> --help.',
    )
    .usage('<kind> [title] [options]')
    .option('--from <file>', 'create all that a YAML, JSON or CSV plan lists; - reads standard input')
    .addHelpText('after', ({ command }) => (command.name() === 'new' ? kindList(command) : ''))
    .action(async ({ from }: { from?: string }, command: Command) => {
      if (from !== undefined) return createFromFile(from, undefined, (kind) => contextOf(command, { kind }));
      const context = contextOf(command);
      if (!canAsk(context)) throw missing('kind');
      const { fromWithin, runPlopCommand } = await import('../../plop-command.ts');
      printWarnings(await fromWithin(context.workspace, () => tryPlopfile(context.workspace)));
      const name = await chooseKind(context.workspace);
      if (mayBePlopGenerator(context.workspace, name)) return runPlopCommand(context, name, {});
      const chosen = contextOf(command, { kind: name });
      const kind = loadKind(chosen.workspace, name);
      await (kind.isGenerator ? runGenerator : create)(chosen, kind, {});
    });

function kindList(command: Command): string {
  const context = attempt(() => contextOf(command, { kind: '*' }));
  if (context instanceof DocketryError) return `\n${context.message}`;
  const lines = creatableKindNames(context.workspace).map(
    (name) => `  ${name.padEnd(12)} ${peek(context.workspace, name, 'description') ?? ''}`,
  );
  const { plopfile } = context.workspace;
  if (plopfile) lines.push(`\nFor the generators of ${plopfile}, run: docketry kinds`);
  return withoutControls(`\nKinds:\n${lines.join('\n')}`);
}

/** A kind's flags are known only once its name and the workspace are, so its command is added late. */
export async function addKindCommand(parent: Command, name: string): Promise<Command> {
  const context = contextOf(parent, { kind: name });
  if (context.workspace.plopfile !== undefined) {
    const { addPlopCommand } = await import('../../plop-command.ts');
    const theirs = await addPlopCommand(parent, name, context);
    if (theirs) return theirs;
  }
  const kind = loadKind(context.workspace, name);
  const command = parent.command(name).description(withoutControls(kind.description));
  const [first] = inputsOf(kind);
  if (first)
    command.argument(
      `[${first.name}]`,
      first.description ?? plainPrompt(first) ?? `the ${first.name}, in quotes`,
    );
  const inputs = inputsOf(kind).map((input) => ({
    input,
    keys: flagsFor(kind, input).map((flag, index) => {
      const option = optionFor(input, flag);
      command.addOption(option.hideHelp(input === first || index > 0));
      if (isSwitch(input))
        command.addOption(new Option(`--no-${flag}`).hideHelp(input.default !== true || index > 0));
      return option.attributeName();
    }),
  }));
  // A field wins over a flag of the same name. commander would give `--from` to `new` first.
  const isFree = ({ long }: Option): boolean => !command.options.some((option) => option.long === long);
  Object.assign(parent, { options: parent.options.filter(isFree) });
  if (isFree(new Option('--version')) && parent.parent?.args.some((word) => word.startsWith('--version=')))
    throw new DocketryError('usage', `--version prints docketry's version, and '${name}' has no such field`);
  const placing = kind.isGenerator ? generatorOptions().filter(isFree) : [];
  for (const option of placing) command.addOption(option);
  if (!kind.isGenerator) addRecordOptions(command, kind);
  return command
    .addHelpText('after', () => withoutControls(examples(exampleFor(kind))))
    .action(async () => {
      const flags = command.opts<Record<string, string | undefined>>();
      const { from } = parent.opts();
      const { dest, force } = Object.fromEntries(
        placing.map((option) => [option.name(), flags[option.name()]]),
      );
      const place = { dest: dest && resolve(dest), force: force !== undefined };
      if (from !== undefined)
        return createFromFile(from, kind, (kinds) => contextOf(parent, { kind: kinds }), place);
      const answers: Record<string, unknown> = Object.fromEntries(
        inputs.map(({ input, keys }) => {
          const key = keys.find((one) => Object.hasOwn(flags, one));
          return [input.name, key && flags[key]];
        }),
      );
      if (first) answers[first.name] = command.args[0] ?? answers[first.name];
      for (const { input } of inputs) answers[input.name] = byIndex(input, answers[input.name]);
      const write = { ...context.write, dryRun: command.optsWithGlobals().dryRun };
      if (kind.isGenerator) return runGenerator({ ...context, write }, kind, answers, place);
      const editor = flags.edit ? findEditor() : undefined;
      const given = { ...answers, body: await textOrStdin(flags.body) };
      const records = await create(
        { ...context, write },
        kind,
        given,
        command.opts<{ fromRecord?: string[] }>().fromRecord,
      );
      if (editor && records.length && !write.dryRun) openInEditor(editor, context.workspace, records);
    });
}

const generatorOptions = (): Option[] => [
  new Option('--dest <dir>', 'write below this folder, in place of the root'),
  new Option('--force', 'overwrite files that are there already'),
];

function addRecordOptions(command: Command, kind: Kind): void {
  const sections = storageOf(kind).hasOwnPath ? "; its ## sections fill the template's" : '';
  command
    .option('--body <text>', `text for the body, or - to read it from standard input${sections}`)
    .addOption(
      new Option(
        '--from-record <ref>',
        'make it from a record or a Markdown file; repeat it to merge several',
      )
        .argParser(repeatable)
        .hideHelp(!kind.from),
    )
    .option('--edit', 'then open it in $VISUAL or $EDITOR');
}

async function runGenerator(
  context: Context,
  kind: Kind,
  given: Answers,
  place: GeneratorOptions = {},
): Promise<void> {
  const { workspace, write, json } = context;
  const options = { ...write, ...place, cwd: process.cwd() };
  const interview = { workspace, kind, answers: given, folders: foldersOf(workspace, options) };
  const answers = canAsk(context) ? await completeAnswers(interview) : given;
  const { generate } = await import('../../../api/write/generate.ts');
  const result = await generate(workspace, kind.name, answers, options);
  await printWrite(result, `Generated ${kind.name}`, json);
}

async function create(
  context: Context,
  kind: Kind,
  given: Answers,
  source?: string[],
): Promise<DocketRecord[]> {
  const { workspace, write, json } = context;
  if (source !== undefined) {
    const { createFromRecord, isSplit } = await import('../../../api/write/create-from-record.ts');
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
  const answers = isAsking ? await completeAnswers({ workspace, kind, answers: given }) : given;
  const isPreviewed = isAsking && ownFileEntry(kind)?.keep && !write.dryRun;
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

/** `new --from FILE`. The kinds that the plan names help to choose the workspace. */
async function createFromFile(
  file: string,
  usual: Kind | undefined,
  contextFor: (kinds: string[]) => Context,
  place: GeneratorOptions = {},
): Promise<void> {
  if (file !== '-' && !existsSync(file))
    throw new DocketryError('not-found', `The plan ${file} does not exist`);
  // As a stream, so that it may be a pipe.
  const text = await (file === '-'
    ? readStream(process.stdin, 'Standard input')
    : readStream(createReadStream(file), file));
  const { parsePlan } = await import('../../../engine/batch/parse-plan.ts');
  const { kindNameIn } = await import('../../../engine/batch/read-plan.ts');
  const { createRecords } = await import('../../../api/write/create-records.ts');
  const kind = usual?.name;
  const heading = usual?.isGenerator ? inputsOf(usual)[0]?.name : undefined;
  const plan = inFile(file === '-' ? 'standard input' : file, () => parsePlan(text, file, heading));
  const items = toList(isMapping(plan) ? Object.values(plan)[0] : plan).filter(isMapping);
  const kinds = new Set(items.flatMap((item) => kindNameIn(item, kind) ?? []));
  const { workspace, write, json } = contextFor([...kinds]);
  const progress = showProgress('Planning');
  const result = await createRecords(workspace, plan, {
    ...write,
    ...place,
    cwd: process.cwd(),
    kind,
    onProgress: progress.update,
  }).finally(progress.clear);
  const lines = result.records.map((record) => `  ${cyan(refFor(workspace, record))} ${record.title}`);
  const { generated = [] } = result;
  const count = [
    ...(lines.length ? [counted(lines.length, 'record')] : []),
    ...(generated.length ? [`the files of ${counted(generated.length, 'generator run')}`] : []),
  ].join(' and ');
  await printWrite(
    result,
    [`Created ${count}`, ...lines].join('\n'),
    json,
    [`Would create ${count}`, ...lines].join('\n'),
  );
}

/** Asked before anything is written, so that a missing editor leaves no record behind. */
function findEditor(): string {
  const editor = process.env.VISUAL || process.env.EDITOR;
  if (editor) return editor;
  throw new DocketryError(
    'usage',
    '--edit needs an editor. Set VISUAL or EDITOR, for example to "code --wait"',
  );
}

/** The editor is a shell command, as it is for git. The paths reach it as variables, so the shell never parses them. */
function openInEditor(editor: string, { root }: Workspace, records: readonly DocketRecord[]): void {
  const files = [...new Set(records.map(({ path }) => join(root, path)))];
  const names = files.map((_, index) => `DOCKETRY_FILE_${index}`);
  const words = names.map((name) => (process.platform === 'win32' ? `"%${name}%"` : `"$${name}"`));
  const env = { ...process.env, ...Object.fromEntries(names.map((name, index) => [name, files[index]])) };
  const { status } = spawnSync([editor, ...words].join(' '), { shell: true, stdio: 'inherit', env });
  if (status !== 0)
    throw new DocketryError('write-failed', `The record was created, but the editor '${editor}' failed`);
}
