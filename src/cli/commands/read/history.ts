import { Command } from 'commander';
import { listHistory } from '../../../api/read/list-history.ts';
import { localDate, localTime } from '../../../util/dates.ts';
import { changeLines } from '../../../views/changes.ts';
import { dim } from '../../../views/style.ts';
import { contextOf, positiveInteger } from '../../context.ts';
import { print, printAside, printJson } from '../../output.ts';

export const historyCommand = (): Command =>
  new Command('history')
    .description('show recent writes, newest first')
    .option('--limit <number>', 'show at most this many', positiveInteger)
    .action((options: { limit?: number }, command: Command) => {
      const { workspace, json } = contextOf(command);
      const { root } = workspace;
      const history = listHistory(workspace, options);
      if (json) return printJson({ ok: true, root, history });
      if (!history.length) return printAside(`No history in ${root}`);
      const width = String(history[0]?.step).length;
      const lines = history.flatMap(({ step, time, via, actor, summary, undone, changes }) => [
        `${dim(`${String(step).padStart(width)}  ${localDate(new Date(time))} ${localTime(new Date(time))}  ${via.padEnd(4)}`)}  ${actor ? `${actor}: ` : ''}${summary}${undone ? dim(' (undone)') : ''}`,
        ...changeLines({ root, changes: changes.slice(0, 10) }),
        ...(changes.length > 10 ? [dim(`  and ${changes.length - 10} more`)] : []),
      ]);
      print(lines.join('\n'));
    });
