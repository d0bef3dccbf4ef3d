import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { type ContextOptions, getContext } from '../../../api/read/get-context.ts';
import { listGaps } from '../../../api/read/list-gaps.ts';
import { DocketryError } from '../../../util/errors.ts';
import { counted } from '../../../util/words.ts';
import { contextView } from '../../../views/overview.ts';
import { dim } from '../../../views/style.ts';
import { contextOf, examples, fromHere, positiveInteger } from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { printResult } from '../../output.ts';

export const contextCommand = (): Command =>
  new Command('context')
    .description('find the rules, decisions, specs and open work that bear on something')
    .argument('[path or topic...]', 'default: current work, and the latest decisions and rules')
    .option('--gaps', 'list the folders below the path that no record mentions')
    .option(...WHERE)
    .option('--group <field>', 'group by a field, such as role or type')
    .option('--limit <number>', 'show at most this many', positiveInteger)
    .addHelpText('after', examples('context src/auth/tokens.ts', 'context rate limits', 'context --gaps src'))
    .action(
      (words: string[], { gaps, ...options }: ContextOptions & { gaps?: boolean }, command: Command) => {
        const { workspace, json } = contextOf(command);
        const typed = words.join(' ');
        const subject = existsSync(typed) ? fromHere(workspace, typed) : typed;
        if (gaps) {
          if (options.where) throw new DocketryError('usage', '--gaps lists folders, so it takes no --where');
          const view = (result: ReturnType<typeof listGaps>): string =>
            result.gaps.map(({ path, files }) => `${path}/  ${dim(counted(files, 'file'))}`).join('\n');
          printResult(listGaps(workspace, subject), json, view, 'Every folder is mentioned.');
        } else {
          const whenEmpty = subject
            ? 'No record mentions it.'
            : 'Nothing is in progress, and nothing is decided yet.';
          printResult(
            getContext(workspace, subject, options),
            json,
            ({ records }) => contextView(records),
            whenEmpty,
          );
        }
      },
    );
