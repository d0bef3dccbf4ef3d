import type { Command } from 'commander';
import { redo, undo } from '../../../api/write/undo.ts';
import { undoneLine } from '../../../views/claims.ts';
import { contextOf, examples, positiveInteger, writingCommand } from '../../context.ts';
import { printWrite } from '../../output.ts';

export const undoCommand = (): Command =>
  writingCommand('undo')
    .description('take back the last write; again for the one before')
    .option('--mine', 'take back your own last write, whatever others have done since')
    .option('--step <number>', 'take back this step of docketry history', positiveInteger)
    .addHelpText('after', examples('undo', 'undo --mine --as ana', 'undo --step 12'))
    .action(async ({ mine, step }: { mine?: boolean; step?: number }, command: Command) => {
      const { workspace, json, write } = contextOf(command);
      const result = await undo(workspace, { ...write, mine, step });
      await printWrite(result, undoneLine(result), json);
    });

export const redoCommand = (): Command =>
  writingCommand('redo')
    .description('bring back the write that was undone last')
    .option('--mine', 'only what you undid')
    .action(async ({ mine }: { mine?: boolean }, command: Command) => {
      const { workspace, json, write } = contextOf(command);
      const result = await redo(workspace, { ...write, mine });
      await printWrite(result, `Redid: ${result.redone}`, json);
    });
