import type { Command } from 'commander';
import { loadKind } from '../../kinds/catalog.ts';
import { moveRecord } from '../../operations/move.ts';
import { toText } from '../../value.ts';
import { refFor } from '../../views/records.ts';
import { contextOf, examples, toFields, writingCommand } from '../context.ts';
import { printWrite } from '../output.ts';

export const moveCommand = (): Command =>
  writingCommand('move')
    .description('move a record to another state')
    .argument('<ref>')
    .argument('<state>')
    .argument('[field=value...]', 'fields that the new state needs')
    .option('--note <text>', 'add a dated note')
    .addHelpText(
      'after',
      examples('move project:fix-the-gate completed', 'move action:k3f9ab next context=phone'),
    )
    .action(
      async (
        ref: string,
        state: string,
        assignments: string[],
        { note }: { note?: string },
        command: Command,
      ) => {
        const { workspace, json, write } = contextOf(command, { refs: [ref] });
        const result = await moveRecord(workspace, ref, state, {
          ...write,
          note,
          fields: toFields(assignments),
        });
        const { record } = result;
        const step = record.fields[loadKind(workspace, record.kind).steps?.field ?? ''];
        await printWrite(
          result,
          `${refFor(workspace, record)} is now ${record.state}${step ? `, at ${toText(step)}` : ''}`,
          json,
        );
      },
    );
