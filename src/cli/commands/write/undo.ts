import type { Command } from 'commander';
import { undo } from '../../../api/write/undo.ts';
import { contextOf, writingCommand } from '../../context.ts';
import { printWrite } from '../../output.ts';

export const undoCommand = (): Command =>
  writingCommand('undo')
    .description('take back the last write; again for the one before')
    .action(async (_flags: object, command: Command) => {
      const { workspace, json, write } = contextOf(command);
      const result = await undo(workspace, write);
      await printWrite(result, `Undid: ${result.undone}`, json);
    });
