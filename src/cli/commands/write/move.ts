import type { Command } from 'commander';
import { getRecord } from '../../../api/read/get-record.ts';
import { moveRecord, movesFrom } from '../../../api/write/move-record.ts';
import { loadKind } from '../../../kinds/catalog.ts';
import { steppedField } from '../../../kinds/triggers.ts';
import { DocketryError } from '../../../util/errors.ts';
import { toText } from '../../../util/value.ts';
import { refFor } from '../../../views/records.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import { canAsk, contextOf, examples, toFields, writingCommand } from '../../context.ts';
import { printWrite } from '../../output.ts';
import { choose } from '../../prompts.ts';

export const moveCommand = (): Command =>
  writingCommand('move')
    .description('move a record to another state')
    .argument('<ref>')
    .argument('[state]')
    .argument('[field=value...]', 'fields that the new state needs')
    .option('--note <text>', 'add a dated note')
    .addHelpText(
      'after',
      examples('move project:fix-the-gate completed', 'move action:k3f9ab next context=phone'),
    )
    .action(
      async (
        ref: string,
        given: string | undefined,
        assignments: string[],
        { note }: { note?: string },
        command: Command,
      ) => {
        const { workspace, json, write } = contextOf(command, { refs: [ref] });
        const state = given ?? (await askState(workspace, ref, json));
        const result = await moveRecord(workspace, ref, state, {
          ...write,
          note,
          fields: toFields(assignments),
        });
        const { record } = result;
        const step = record.fields[steppedField(loadKind(workspace, record.kind))?.name ?? ''];
        await printWrite(
          result,
          `${refFor(workspace, record)} is now ${record.state}${step ? `, at ${toText(step)}` : ''}`,
          json,
        );
      },
    );

function askState(workspace: Workspace, ref: string, json: boolean | undefined): Promise<string> {
  const states = movesFrom(workspace, getRecord(workspace, ref));
  if (!states.length || !canAsk({ json }))
    throw new DocketryError(
      'usage',
      `Missing required argument 'state'. It can move to: ${states.join(', ') || 'none'}`,
    );
  return choose(
    'State:',
    states.map((name) => ({ name, value: name })),
  );
}
