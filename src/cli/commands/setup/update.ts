import type { Command } from 'commander';
import { updateManagedFiles } from '../../../api/write/update-managed-files.ts';
import { dim, green, yellow } from '../../../views/style.ts';
import { contextOf, writingCommand } from '../../context.ts';
import { print, printWrite } from '../../output.ts';

const STYLES = { current: green, outdated: yellow, customized: dim };

export const updateCommand = (): Command =>
  writingCommand('update')
    .description('refresh views, indexes, the AGENTS.md block and copied kinds')
    .option('--force', 'also replace what you have customized')
    .action(async ({ force }: { force?: boolean }, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind: '*' });
      const result = await updateManagedFiles(workspace, { ...write, force });
      const lines = result.files.map(({ path, status }) => `${STYLES[status](status.padEnd(10))} ${path}`);
      if (!json && (lines.length || !result.views.length))
        print(lines.join('\n') || 'No managed files. init --agents and init --eject add some.');
      await printWrite(result, 'Refreshed', json);
    });
