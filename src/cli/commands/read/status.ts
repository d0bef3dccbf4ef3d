import { Command } from 'commander';
import { getBrief } from '../../../api/read/get-brief.ts';
import { getStatus } from '../../../api/read/get-status.ts';
import { briefView, statusView } from '../../../views/overview.ts';
import { contextOf } from '../../context.ts';
import { printResult } from '../../output.ts';

export const statusCommand = (): Command =>
  new Command('status')
    .description('show progress, and what is overdue, blocked or stale')
    .option('--brief', 'summarize the initiative in plain language, from its plan and logs')
    .action(({ brief }: { brief?: boolean }, command: Command) => {
      const { workspace, json } = contextOf(command);
      if (brief) printResult(getBrief(workspace), json, briefView);
      else printResult(getStatus(workspace), json, statusView);
    });
