import type { Command } from 'commander';
import { type NewName, renameRecord } from '../../../api/write/rename-record.ts';
import { refFor } from '../../../views/records.ts';
import { canAsk, contextOf, examples, writingCommand } from '../../context.ts';
import { printWrite } from '../../output.ts';
import { ask } from '../../prompts.ts';

export const renameCommand = (): Command =>
  writingCommand('rename')
    .description('give a record a new title, and update what refers to it')
    .argument('<ref>')
    .argument('[title]')
    .option('--slug <slug>', "the file's name, where it should not come from the title")
    .option('--renumber', 'take the next free number')
    .addHelpText(
      'after',
      examples('rename fix-the-gate "Replace the gate"', 'rename docs/adr/0004-use-redis.md --renumber'),
    )
    .action(async (ref: string, given: string | undefined, { slug, renumber }: NewName, command: Command) => {
      const context = contextOf(command, { refs: [ref] });
      const isMissing = given === undefined && !slug && !renumber && canAsk(context);
      const title = isMissing ? await ask({ type: 'input', name: 'title', message: 'New title:' }) : given;
      const result = await renameRecord(context.workspace, ref, { title, slug, renumber }, context.write);
      await printWrite(result, `Renamed to ${refFor(context.workspace, result.record)}`, context.json);
    });
