import type { Command } from 'commander';
import { type InitOptions, initWorkspace } from '../../../api/write/init-workspace.ts';
import { counted } from '../../../util/words.ts';
import { cyan } from '../../../views/style.ts';
import { contextOf, examples, repeatable, writingCommand } from '../../context.ts';
import { print, printWrite } from '../../output.ts';

export const initCommand = (): Command =>
  writingCommand('init')
    .description('find the formats in this folder, and write docketry.yaml')
    .option('--agents', 'add a short block for coding agents to AGENTS.md')
    .option('--git', 'have git merge records by field, in this clone')
    .option('--eject <kind>', 'copy a built-in kind out for editing (repeatable)', repeatable)
    .addHelpText('after', examples('init --agents --eject adr'))
    .action(async ({ agents, eject, git }: InitOptions, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind: '*' });
      const result = await initWorkspace(workspace, { ...write, agents, eject, git });
      const lines = result.found.map(
        ({ kind, dir, records }) => `Found ${cyan(kind)}: ${counted(records, 'record')} in ${dir}`,
      );
      if (!json) print(lines.join('\n') || 'Found no records yet. docketry kinds lists what you can create.');
      if (!json && result.mergeDriver === 'installed')
        print(`${result.dryRun ? 'Would add' : 'Added'} the merge driver to this clone's git settings`);
      await printWrite(result, 'Set up', json);
    });
