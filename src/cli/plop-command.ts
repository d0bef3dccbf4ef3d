// `docketry new` for a generator of the workspace's plopfile. It takes answers as plop does, and as flags too.

import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { describePlopGenerator } from '../api/read/list-kinds.ts';
import { runPlopGenerator } from '../api/write/run-plop-generator.ts';
import { answersIn, type Named, spellingsOf } from '../engine/plopfile/bypass.ts';
import { type PlopAnswers, promptsOf } from '../engine/plopfile/prompts.ts';
import { loadKind, unknownKind } from '../kinds/catalog.ts';
import { findPlopGenerator, mayBePlopGenerator } from '../kinds/plop-generators.ts';
import { waitsForPlopfile } from '../templates/compile.ts';
import { toList } from '../util/value.ts';
import { withoutControls, yellow } from '../views/style.ts';
import { isInside, realPath } from '../workspace/confine.ts';
import { loadPlopfile, tryPlopfile } from '../workspace/plopfile.ts';
import { withTrust } from '../workspace/trust.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Context, canAsk } from './context.ts';
import { print, printAside, printWrite } from './output.ts';

/** A plopfile expects to be run from its project, which `--root` does not ensure. */
export async function fromWithin<T>({ root }: Workspace, task: () => Promise<T>): Promise<T> {
  const here = process.cwd();
  if (isInside(realPath(root), here)) return task();
  process.chdir(root);
  return task().finally(() => process.chdir(here));
}

/** Undefined if the name is a kind's. */
export async function addPlopCommand(
  parent: Command,
  name: string,
  context: Context,
): Promise<Command | undefined> {
  const { workspace, write } = context;
  if (!mayBePlopGenerator(workspace, name)) {
    // Its questions may need the helpers too. If this fails, the write says why.
    if (waitsForPlopfile(loadKind(workspace, name)))
      await fromWithin(workspace, () => tryPlopfile(workspace));
    return undefined;
  }
  await withTrust(workspace, write.askTrust, () => fromWithin(workspace, () => loadPlopfile(workspace)));
  const generator = findPlopGenerator(workspace, name);
  if (!generator) throw unknownKind(workspace, name);

  const { fields } = describePlopGenerator(generator);
  // `parent.command` would cut a name at its first space.
  const command = parent
    .createCommand(name)
    .copyInheritedSettings(parent)
    .description(withoutControls(generator.description))
    .usage([...promptsOf(generator).map((prompt) => `[${prompt.name}]`), '[options]'].join(' '))
    .allowUnknownOption()
    .allowExcessArguments();
  parent.addCommand(command);
  const taken = new Set([
    '--help',
    ...[parent, parent.parent].flatMap((one) => one?.options.map(({ long }) => long)),
  ]);
  const named: Named[] = [];
  for (const field of fields) {
    for (const [index, flag] of spellingsOf(field.name).entries()) {
      if (taken.has(`--${flag}`) || !/^(?!no-)\w[\w.-]*$/.test(flag)) continue;
      taken.add(`--${flag}`);
      const value = field.type === 'boolean' ? '[yes|no]' : '<value>';
      const about = [field.description, field.choices && `(${field.choices.join(', ')})`]
        .filter(Boolean)
        .join(' ');
      const option = new Option(`--${flag} ${value}`, withoutControls(about)).hideHelp(index > 0);
      if (field.choices) choices.set(option, field.choices);
      command.addOption(option).on(`option:${flag}`, (typed) => named.push([field.name, typed ?? 'true']));
    }
  }
  const flags: { dest?: string; force?: boolean } = {};
  if (!taken.has('--dest'))
    command
      .option('--dest <dir>', "the folder at which its paths start (default: the plopfile's)")
      .on('option:dest', (folder) => Object.assign(flags, { dest: resolve(folder) }));
  if (!taken.has('--force'))
    command
      .option('-f, --force', 'overwrite files that are there already')
      .on('option:force', () => Object.assign(flags, { force: true }));

  return command.action(() => {
    const { from, dryRun } = parent.opts();
    if (from !== undefined) named.push(['from', from]);
    const given = answersIn(generator, command.args, named);
    return runPlopCommand({ ...context, write: { ...write, ...flags, dryRun } }, name, given);
  });
}

const choices = new WeakMap<Option, string[]>();

/** For completion. commander's own `choices` would refuse an index, or another letter case. */
export const plopChoicesOf = (option: Option): string[] | undefined => choices.get(option);

export async function runPlopCommand(context: Context, name: string, given: PlopAnswers): Promise<void> {
  const { workspace, write, json } = context;
  const options = { ...write, mayAsk: canAsk(context) };
  const result = await fromWithin(workspace, () => runPlopGenerator(workspace, name, given, options));
  if (json || result.changes.length || !result.customActions)
    return printWrite(result, `Generated ${name}`, json);
  // That docketry itself changes no file does not mean that nothing changes.
  for (const notice of result.notices ?? []) printAside(`${yellow('warning')}: ${notice}`);
  print(
    [...toList(result.news), result.dryRun ? 'Dry run: nothing was written.' : `Generated ${name}`].join(
      '\n',
    ),
  );
}
