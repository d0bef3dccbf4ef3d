import { Command } from 'commander';
import { type WaitOptions, waitFor } from '../../../api/read/wait-for.ts';
import { toList } from '../../../util/value.ts';
import { waitedLine } from '../../../views/claims.ts';
import { contextOf, examples } from '../../context.ts';
import { printResult } from '../../output.ts';

export const waitCommand = (): Command =>
  new Command('wait')
    .description('wait until a record is finished, or something is ready to claim')
    .argument('[ref]')
    .option('--kind <kind>', 'wait for one of these to be ready')
    .option('--state <state>', 'also stop when the record reaches this state')
    .option('--timeout <time>', 'give up after this long, such as 90s or 2h (default: 10m)')
    .addHelpText('after', examples('wait task:7 --state in-review --timeout 1h', 'wait --kind task'))
    .action(async (ref: string | undefined, flags: WaitOptions, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind: flags.kind, refs: toList(ref) });
      const result = await waitFor(workspace, ref, { ...flags, actor: write.actor });
      printResult(result, json, () => waitedLine(workspace, result, ref !== undefined));
    });
