import type { Command } from 'commander';
import { getRecord } from '../../../api/read/get-record.ts';
import { moveRecords, movesFrom } from '../../../api/write/move-record.ts';
import { loadKind } from '../../../kinds/catalog.ts';
import { DocketryError } from '../../../util/errors.ts';
import { toList, toText } from '../../../util/value.ts';
import { refFor } from '../../../views/records.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import { canAsk, contextOf, examples, writingCommand } from '../../context.ts';
import { isAssignment, toChanges } from '../../flag-values.ts';
import { printWrite } from '../../output.ts';
import { choose } from '../../prompts.ts';

export const moveCommand = (): Command =>
  writingCommand('move')
    .description('move records to another state')
    .argument('<ref>', 'more refs may follow it')
    .argument('[state]')
    .argument('[field=value...]', 'fields that the new state needs')
    .option('--note <text>', 'add a dated note')
    .addHelpText(
      'after',
      examples(
        'move project:fix-the-gate completed',
        'move action:k3f9ab next context=phone',
        'move task:7 task:8 done',
      ),
    )
    .action(
      async (
        first: string,
        second: string | undefined,
        rest: string[],
        { note }: { note?: string },
        command: Command,
      ) => {
        const words = [...toList(second), ...rest];
        const firstField = words.findIndex(isAssignment);
        const named = firstField === -1 ? words : words.slice(0, firstField);
        const changes = toChanges(words.slice(named.length));
        const refs = [first, ...named.slice(0, -1)];
        const { workspace, json, write } = contextOf(command, { refs });
        const state = named.at(-1) ?? (await askState(workspace, first, json));
        const { records, ...result } = await moveRecords(workspace, refs, state, {
          ...write,
          ...changes,
          note,
        });
        const lines = records.map((record) => {
          const step = record.fields[loadKind(workspace, record.kind).stepField?.name ?? ''];
          return `${refFor(workspace, record)} is now ${record.state}${step ? `, at ${toText(step)}` : ''}`;
        });
        const moved = refs.length === 1 ? { record: records[0] } : { records };
        await printWrite({ ...result, ...moved }, lines.join('\n'), json);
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
