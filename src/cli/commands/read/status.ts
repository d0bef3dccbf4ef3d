import { Command } from 'commander';
import { getBrief } from '../../../api/read/get-brief.ts';
import { getStatus } from '../../../api/read/get-status.ts';
import { saveBrief } from '../../../api/write/save-brief.ts';
import { DocketryError } from '../../../util/errors.ts';
import { briefView, statusView } from '../../../views/overview.ts';
import { contextOf } from '../../context.ts';
import { printResult, printWrite } from '../../output.ts';

export const statusCommand = (): Command =>
  new Command('status')
    .description('show progress, and what is overdue, blocked or stale')
    .option('--brief', 'summarize the initiative in plain language, from its plan and logs')
    .option('--save', 'write the brief to its file, and a copy to the archive')
    .option('--dry-run', 'with --save: show what would change, and write nothing')
    .action(async ({ brief, save }: { brief?: boolean; save?: boolean }, command: Command) => {
      const { workspace, json, write } = contextOf(command);
      if (save && !brief)
        throw new DocketryError('usage', '--save goes with --brief. For the status as a page, use report');
      if (save) await printWrite(await saveBrief(workspace, write), 'Saved the brief', json);
      else if (brief) printResult(getBrief(workspace), json, briefView);
      else printResult(getStatus(workspace), json, statusView);
    });
