import type { Command } from 'commander';
import { writeReport } from '../../../api/write/write-report.ts';
import { toList } from '../../../util/value.ts';
import { STATUS_PAGE } from '../../../workspace/workspace.ts';
import { contextOf, examples, fromHere, writingCommand } from '../../context.ts';
import { printWarnings, printWrite } from '../../output.ts';

export const reportCommand = (): Command =>
  writingCommand('report')
    .description('write a status page that opens from disk')
    .argument('[ref]', 'one run, spec or other record; default: the whole workspace')
    .option('--out <file>', `where to write it (default: ${STATUS_PAGE})`)
    .option('--force', 'replace a file that docketry did not write, or a page edited by hand')
    .addHelpText('after', examples('report', 'report spec:auth --out docs/auth.html'))
    .action(
      async (
        ref: string | undefined,
        { out, force }: { out?: string; force?: boolean },
        command: Command,
      ) => {
        const { workspace, json, write } = contextOf(command, { refs: toList(ref) });
        const result = await writeReport(workspace, {
          ...write,
          ref,
          force,
          out: out && fromHere(workspace, out),
        });
        if (!json) printWarnings(result.warnings);
        await printWrite(result, 'Wrote the status page', json);
      },
    );
