import type { Command } from 'commander';
import { type RefreshOptions, updateManagedFiles } from '../../../api/write/update-managed-files.ts';
import { dim, green, yellow } from '../../../views/style.ts';
import { contextOf, repeatable, writingCommand } from '../../context.ts';
import { print, printWrite } from '../../output.ts';

const STYLES = { current: green, outdated: yellow, customized: dim };

export const updateCommand = (): Command =>
  writingCommand('update')
    .description('fetch packs; refresh views, indexes, the AGENTS.md block and copied kinds')
    .option('--force', 'also replace what you have customized, and follow a tag that has moved')
    .option('--only <part>', "packs, agents, views, kinds, or a copied kind's name (repeatable)", repeatable)
    .action(async ({ force, only }: RefreshOptions, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind: '*' });
      const result = await updateManagedFiles(workspace, { ...write, force, only });
      const lines = result.files.map(({ path, status }) => `${STYLES[status](status.padEnd(10))} ${path}`);
      if (!json && (lines.length || (!result.views.length && !only && !workspace.gitPacks?.length)))
        print(lines.join('\n') || 'No managed files. init --agents and init --eject add some.');
      await printWrite(result, 'Refreshed', json);
    });
