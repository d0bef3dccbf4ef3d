import { Command } from 'commander';
import { listNext, listWaves, type NextOptions } from '../../../api/read/list-next.ts';
import { nextView, wavesView } from '../../../views/overview.ts';
import { contextOf, positiveInteger } from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { printResult } from '../../output.ts';

export const nextCommand = (): Command =>
  new Command('next')
    .description('suggest the few things most worth doing')
    .argument('[kind]', 'default: every kind')
    .option(...WHERE)
    .option('--limit <number>', 'how many to suggest (default: 5)', positiveInteger)
    .option('--waves', 'group all open work into batches that can run side by side')
    .action(
      (
        kind: string | undefined,
        { limit, where, waves }: NextOptions & { waves?: boolean },
        command: Command,
      ) => {
        const { workspace, json, write } = contextOf(command, { kind });
        if (waves)
          printResult(listWaves(workspace, { kind, where }), json, wavesView, 'There is no open work.');
        else
          printResult(
            listNext(workspace, { kind, limit, where, actor: write.actor }),
            json,
            ({ records }) => nextView(records),
            'No open work can start now.',
          );
      },
    );
