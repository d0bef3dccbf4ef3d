import { Command } from 'commander';
import { getRecord } from '../../../api/read/get-record.ts';
import { recordView } from '../../../views/records.ts';
import { contextOf, examples } from '../../context.ts';
import { print, printJson } from '../../output.ts';

export const showCommand = (): Command =>
  new Command('show')
    .description('show one record with its links')
    .argument('<ref>', 'kind:id, a bare id, a title or a path')
    .addHelpText('after', examples('show project:fix-the-gate'))
    .action((ref: string, _flags: object, command: Command) => {
      const { workspace, json } = contextOf(command, { refs: [ref] });
      const record = getRecord(workspace, ref);
      if (json) printJson({ ok: true, record });
      else print(recordView(workspace, record));
    });
