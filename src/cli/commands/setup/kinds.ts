import { Command } from 'commander';
import { listAllKinds } from '../../../api/read/list-kinds.ts';
import { describeOrigin } from '../../../views/origin.ts';
import { cyan, dim } from '../../../views/style.ts';
import type { Column } from '../../../views/table.ts';
import { contextOf } from '../../context.ts';
import { printJson, printRows, printWarnings } from '../../output.ts';
import { fromWithin } from '../../plop-command.ts';
import { stdout } from '../../stdio.ts';

export const kindsCommand = (): Command =>
  new Command('kinds')
    .description('list the kinds of record, and where each comes from')
    .action(async (_flags: object, command: Command) => {
      const { workspace, json } = contextOf(command, { kind: '*' });
      const { kinds, warnings } = await fromWithin(workspace, () => listAllKinds(workspace));
      if (json) return printJson({ ok: true, kinds, ...(warnings.length && { warnings }) });
      printWarnings(warnings);
      // A narrow terminal drops the last column. In a pipe, scripts count on the first three.
      const arrange = <Cell>([name, description, states, origin]: [Cell, Cell, Cell, Cell]): Cell[] =>
        stdout.isTTY ? [name, origin, description, states] : [name, description, states, origin];
      const columns = arrange<Column>([
        { header: 'KIND', style: cyan },
        { header: 'DESCRIPTION' },
        { header: 'STATES', style: dim, shrinks: true },
        { header: 'FROM', style: dim },
      ]);
      const rows = kinds.map((kind) =>
        arrange([kind.name, kind.description, kind.states.join(', '), describeOrigin(kind)]),
      );
      await printRows({ columns, rows }, 'No kinds.');
    });
