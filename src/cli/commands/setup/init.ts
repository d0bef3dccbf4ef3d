import type { Command } from 'commander';
import { type Candidate, type InitOptions, initWorkspace } from '../../../api/write/init-workspace.ts';
import { counted } from '../../../util/words.ts';
import { candidatesView } from '../../../views/adoption.ts';
import { cyan } from '../../../views/style.ts';
import { type Context, canAsk, contextOf, examples, repeatable, writingCommand } from '../../context.ts';
import { print, printWrite } from '../../output.ts';
import { chooseSeveral } from '../../prompts.ts';
import { runAdopt } from './adopt.ts';

export const initCommand = (): Command =>
  writingCommand('init')
    .description('find the records in this repository, and write docketry.yaml')
    .option('--agents', 'add a short block for coding agents to AGENTS.md')
    .option('--git', 'have git merge records by field, in this clone')
    .option('--eject <kind>', "copy a built-in or a pack's kind out for editing (repeatable)", repeatable)
    .addHelpText('after', examples('init --agents --eject adr'))
    .action(async ({ agents, eject, git }: InitOptions, command: Command) => {
      const context = contextOf(command, { kind: '*' });
      const { workspace, json, write } = context;
      const result = await initWorkspace(workspace, { ...write, agents, eject, git });
      const lines = result.found.map(
        ({ kind, dir, records }) => `Found ${cyan(kind)}: ${counted(records, 'record')} in ${dir}`,
      );
      const none = result.candidates.length
        ? ''
        : 'Found no records yet. docketry kinds lists what you can create.';
      if (!json) print(lines.join('\n') || none);
      if (!json && result.mergeDriver === 'installed')
        print(`${result.dryRun ? 'Would add' : 'Added'} the merge driver to this clone's git settings`);
      await printWrite(result, 'Set up', json);
      if (json || !result.candidates.length) return;
      print(candidatesView(result.candidates));
      if (canAsk(context) && !write.dryRun)
        await offerToAdopt(result.candidates, () => contextOf(command, { kind: '*' }));
    });

/** Each adoption opens the workspace afresh, so that it knows the kinds of those before it. */
async function offerToAdopt(candidates: Candidate[], open: () => Context): Promise<void> {
  const choices = candidates.map(({ dir, files }) => ({
    name: `${dir} (${counted(files, 'file')})`,
    value: dir,
  }));
  for (const dir of await chooseSeveral('Adopt which of them? No record is changed.', choices))
    await runAdopt(open(), dir);
}
