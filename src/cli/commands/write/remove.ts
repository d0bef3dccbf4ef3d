import type { Command } from 'commander';
import { removeRecord } from '../../../api/write/remove-record.ts';
import { refFor } from '../../../views/records.ts';
import { contextOf, writingCommand } from '../../context.ts';
import { printWrite } from '../../output.ts';

export const removeCommand = (): Command =>
  writingCommand('remove')
    .description('delete a record (undo brings it back)')
    .argument('<ref>')
    .action(async (ref: string, _flags: object, command: Command) => {
      const { workspace, json, write } = contextOf(command, { refs: [ref] });
      const result = await removeRecord(workspace, ref, write);
      await printWrite(result, `Removed ${refFor(workspace, result.record)}`, json);
    });
