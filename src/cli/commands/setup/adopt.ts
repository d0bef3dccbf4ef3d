import type { Command } from 'commander';
import { adoptionView, afterAdoption } from '../../../views/adoption.ts';
import { type Context, contextOf, examples, fromHere, writingCommand } from '../../context.ts';
import { print, printWrite } from '../../output.ts';

export const adoptCommand = (): Command =>
  writingCommand('adopt')
    .summary('make a kind for a folder of Markdown that you already keep')
    .description(
      'Work out a kind from the Markdown files in a folder, and write its kind.yaml and template. No record is changed.',
    )
    .argument('<dir>', 'the folder')
    .option('--name <kind>', "the kind's name (default: from the folder's)")
    .addHelpText('after', examples('adopt docs/rfcs', 'adopt content/blog --name post --dry-run'))
    .action((dir: string, { name }: { name?: string }, command: Command) => {
      const context = contextOf(command, { kind: '*' });
      const isFromRoot = command.optsWithGlobals().root !== undefined || !dir;
      return runAdopt(context, isFromRoot ? dir : fromHere(context.workspace, dir) || '.', name);
    });

export async function runAdopt(
  { workspace, json, write }: Context,
  dir: string,
  name?: string,
): Promise<void> {
  const { adopt } = await import('../../../api/write/adopt.ts');
  const result = await adopt(workspace, dir, { ...write, name });
  if (!json) print(adoptionView(result));
  await printWrite(json ? result : { ...result, message: afterAdoption(result) }, `Adopted ${dir}`, json);
}
