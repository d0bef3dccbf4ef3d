import { Command } from 'commander';
import { type GetOptions, getRecord } from '../../../api/read/get-record.ts';
import { recordView } from '../../../views/records.ts';
import { contextOf, examples } from '../../context.ts';
import { print, printJson } from '../../output.ts';

export const showCommand = (): Command =>
  new Command('show')
    .description('show one record with its links, or any Markdown file')
    .argument('<ref>', 'kind:id, a bare id, a title or a path')
    .option('--section <heading>', 'print only the text of this section')
    .addHelpText('after', examples('show project:fix-the-gate', 'show adr:7 --section Decision'))
    .action((ref: string, { section }: GetOptions, command: Command) => {
      const { workspace, json } = contextOf(command, { refs: [ref] });
      const record = getRecord(workspace, ref, { section });
      if (json) printJson({ ok: true, record });
      else print(section === undefined ? recordView(workspace, record) : record.body);
    });
