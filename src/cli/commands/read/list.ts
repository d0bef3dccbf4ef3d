import { Command } from 'commander';
import { type ListQuery, listRecords, visitRecords } from '../../../api/read/list-records.ts';
import { DATE_RANGES } from '../../../util/dates.ts';
import { pipedLine, recordRows } from '../../../views/records.ts';
import { contextOf, examples, positiveInteger, repeatable } from '../../context.ts';
import { printAside, printJson, printRows, printWarnings } from '../../output.ts';
import { pipeLines, pipeListing } from '../../pieces.ts';
import { stdout } from '../../stdio.ts';

export const listCommand = (): Command =>
  new Command('list')
    .description('list open records')
    .argument('[kind]', 'default: every kind')
    .option('--all', 'include closed records')
    .option('--where <filter>', 'field=value, or with != ~ < <= > >= (repeatable)', repeatable)
    .option('--sort <field>', 'order by a field; field:desc reverses')
    .option('--group <field>', 'group by a field, such as area, state or due')
    .option('--limit <number>', 'show at most this many', positiveInteger)
    .addHelpText('after', `\nA date may be YYYY-MM-DD or one of:\n  ${Object.keys(DATE_RANGES).join(', ')}`)
    .addHelpText(
      'after',
      examples(
        'list project --where area=Health --group due',
        "list action --where 'due<=today'",
        'list project --where completed=last_week',
      ),
    )
    .action(async (kind: string | undefined, flags: ListQuery, command: Command) => {
      const { workspace, json } = contextOf(command, { kind });
      const query = { ...flags, kind };
      const asked = [query.sort, ...(query.where ?? [])].flatMap(
        (text) => /\w[\w-]*/.exec(text ?? '')?.[0] ?? [],
      );
      const whenEmpty = query.all ? 'No records.' : 'No open records match. --all includes closed ones.';
      if (stdout.isTTY) {
        const { records, warnings } = listRecords(workspace, query);
        if (json) return printJson({ ok: true, records, warnings });
        printWarnings(warnings);
        return printRows(recordRows(workspace, records, asked), whenEmpty);
      }
      if (json) return pipeListing((visit) => visitRecords(workspace, query, visit));
      const toLine = pipedLine(workspace, kind, asked);
      const { isEmpty, warnings } = pipeLines((visit) =>
        visitRecords(workspace, query, (record) => visit(toLine(record))),
      );
      printWarnings(warnings);
      if (isEmpty) printAside(whenEmpty);
    });
