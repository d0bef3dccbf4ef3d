import { Command, Option } from 'commander';
import {
  type FormatOptions,
  formatRecords,
  listRecords,
  visitRecords,
} from '../../../api/read/list-records.ts';
import { Draft } from '../../../changes/draft.ts';
import { TABLE_FORMATS } from '../../../insights/format-table.ts';
import { hasRecords } from '../../../insights/kinds-in-use.ts';
import { tabulate } from '../../../insights/record-table.ts';
import { parseSort } from '../../../query/sort-records.ts';
import { parseWhere } from '../../../syntax/condition.ts';
import { DATE_RANGES } from '../../../util/dates.ts';
import { toList } from '../../../util/value.ts';
import { chosenRows, NO_RECORDS, pipedLine, recordRows } from '../../../views/records.ts';
import { contextOf, examples, positiveInteger, repeatable } from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { print, printAside, printJson, printRows, printWarnings } from '../../output.ts';
import { pipeLines, pipeListing } from '../../pieces.ts';
import { stdout } from '../../stdio.ts';

export const listCommand = (): Command =>
  new Command('list')
    .description('list open records')
    .argument('[kind]', 'default: every kind')
    .option('--all', 'include closed records')
    .option(...WHERE)
    .option('--sort <field>', 'order by a field, or several; field:desc reverses')
    .option('--group <field>', 'group and count by a field, such as area, state or due')
    .option('--limit <number>', 'show at most this many', positiveInteger)
    .option('--columns <fields>', 'show these, such as ref,title,due', repeatable)
    .addOption(new Option('--format <format>', 'write it for a page or a spreadsheet').choices(TABLE_FORMATS))
    .addHelpText(
      'after',
      `\nA date may be YYYY-MM-DD, a time from now such as -30d or +2w, or one of:\n  ${Object.keys(DATE_RANGES).join(', ')}`,
    )
    .addHelpText(
      'after',
      examples(
        'list project --where area=Health --group due',
        "list task --where 'priority>=High' --where depends_on=task:3",
        "list --where 'modified>=-7d' --sort modified:desc",
        'list adr --all --format csv --columns id,title,state,date',
      ),
    )
    .action(async (kind: string | undefined, flags: FormatOptions, command: Command) => {
      const { workspace, json } = contextOf(command, { kind });
      const query = { ...flags, kind };
      const whenEmpty = (): string => {
        if (!hasRecords(workspace, kind)) return NO_RECORDS;
        return query.all ? 'No records.' : 'No open records match. --all includes closed ones.';
      };
      if (query.format) {
        const { text, warnings } = formatRecords(workspace, query);
        if (json) return printJson({ ok: true, text, warnings });
        printWarnings(warnings);
        return print(text.slice(0, -1));
      }
      if (json && (stdout.isTTY || query.group))
        return printJson({ ok: true, ...listRecords(workspace, query) });
      if (json) return pipeListing((visit) => visitRecords(workspace, query, visit));
      if (query.columns) {
        const table = tabulate(new Draft(workspace), query);
        printWarnings(table.warnings);
        return printRows(chosenRows(table, !stdout.isTTY), whenEmpty);
      }
      if (stdout.isTTY) {
        const listing = listRecords(workspace, query);
        printWarnings(listing.warnings);
        return printRows(recordRows(workspace, listing, askedFields(query)), whenEmpty);
      }
      const toLine = pipedLine(workspace, kind, askedFields(query));
      const { isEmpty, warnings } = pipeLines((visit) =>
        visitRecords(workspace, query, (record) => visit(toLine(record))),
      );
      printWarnings(warnings);
      if (isEmpty) printAside(whenEmpty());
    });

/** What the query sorts and filters by is worth a column. */
function askedFields({ sort, where }: FormatOptions): string[] {
  const clauses = toList(where).flatMap((text) => parseWhere(text, () => false));
  return [...(sort ? parseSort(sort) : []), ...clauses].map(({ name }) => name);
}
