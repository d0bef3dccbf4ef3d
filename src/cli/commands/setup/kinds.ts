import { Command } from 'commander';
import { listKinds } from '../../../api/read/list-kinds.ts';
import { cyan, dim } from '../../../views/style.ts';
import { contextOf } from '../../context.ts';
import { printJson, printRows, printWarnings } from '../../output.ts';

export const kindsCommand = (): Command =>
  new Command('kinds')
    .description('list the kinds of record')
    .action(async (_flags: object, command: Command) => {
      const { workspace, json } = contextOf(command, { kind: '*' });
      const { kinds, warnings } = listKinds(workspace);
      if (json) return printJson({ ok: true, kinds, ...(warnings.length && { warnings }) });
      printWarnings(warnings);
      const columns = [
        { header: 'KIND', style: cyan },
        { header: 'DESCRIPTION' },
        { header: 'STATES', style: dim, shrinks: true },
      ];
      await printRows(
        { columns, rows: kinds.map((kind) => [kind.name, kind.description, kind.states.join(', ')]) },
        'No kinds.',
      );
    });
