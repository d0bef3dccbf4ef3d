import { Command } from 'commander';
import { type ListQuery, listRecords } from '../../operations/list.ts';
import { DATE_RANGES } from '../../text/dates.ts';
import { recordRows } from '../../views/records.ts';
import { contextOf, examples, positiveInteger, repeatable } from '../context.ts';
import { printJson, printRows, printWarnings } from '../output.ts';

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
    .action(async (kind: string | undefined, query: ListQuery, command: Command) => {
      const { workspace, json } = contextOf(command, { kind });
      const { records, warnings } = listRecords(workspace, { ...query, kind });
      if (json) return printJson({ ok: true, records, warnings });
      printWarnings(warnings);
      const asked = [query.sort, ...(query.where ?? [])].flatMap(
        (text) => /\w[\w-]*/.exec(text ?? '')?.[0] ?? [],
      );
      await printRows(
        recordRows(workspace, records, asked),
        query.all ? 'No records.' : 'No open records match. --all includes closed ones.',
      );
    });
