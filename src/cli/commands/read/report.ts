import { createReadStream, existsSync } from 'node:fs';
import type { Command } from 'commander';
import { type ReportOptions, writeReport } from '../../../api/write/write-report.ts';
import { DocketryError } from '../../../util/errors.ts';
import { toList } from '../../../util/value.ts';
import { STATUS_PAGE } from '../../../workspace/workspace.ts';
import {
  contextOf,
  examples,
  fromHere,
  readStream,
  repeatable,
  textOrStdin,
  writingCommand,
} from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { printWarnings, printWrite } from '../../output.ts';

export const reportCommand = (): Command =>
  writingCommand('report')
    .description('write a status page that opens from disk')
    .argument('[ref]', 'one run, spec or other record; default: the whole workspace')
    .option('--out <file>', `where to write it (default: ${STATUS_PAGE})`)
    .option('--force', 'replace a file that docketry did not write, or a page edited by hand')
    .option(...WHERE)
    .option('--group <field>', 'make a part for each value, such as tags or parent.title')
    .option('--part <name: filter>', 'make a part by hand (repeatable)', repeatable)
    .option('--text <file>', 'put this Markdown at the top; - reads standard input')
    .addHelpText(
      'after',
      examples(
        'report',
        'report spec:auth --out docs/auth.html',
        "report --part 'Roof: tags=roof' --text intro.md",
      ),
    )
    .action(async (ref: string | undefined, flags: ReportOptions & { part?: string[] }, command: Command) => {
      const { workspace, json, write } = contextOf(command, { refs: toList(ref) });
      const { out, force, where, group, part: parts, text: file } = flags;
      if (file !== undefined && file !== '-' && !existsSync(file))
        throw new DocketryError('not-found', `The file ${file} does not exist`);
      const text =
        file && file !== '-' ? await readStream(createReadStream(file), file) : await textOrStdin(file);
      const result = await writeReport(workspace, {
        ...write,
        ref,
        force,
        where,
        group,
        parts,
        text,
        out: out && fromHere(workspace, out),
      });
      if (!json) printWarnings(result.warnings);
      await printWrite(result, 'Wrote the status page', json);
    });
