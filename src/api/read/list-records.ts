import { Draft } from '../../changes/draft.ts';
import { formatTable, TABLE_FORMATS, type TableFormat } from '../../insights/format-table.ts';
import { type TableQuery, tabulate } from '../../insights/record-table.ts';
import { type ListQuery, Query } from '../../insights/select-records.ts';
import { type HeldRecord, toHeldRecord } from '../../insights/survey.ts';
import type { Listing } from '../../query/gather-records.ts';
import { refOf } from '../../storage/record.ts';
import { DocketryError, type Warning } from '../../util/errors.ts';
import { type Fields, isBlank } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export type { ListQuery };

export interface ListedRecord extends HeldRecord {
  group?: string;
}

export interface RecordList extends Listing<ListedRecord> {
  /** With `group`: each group in order, and how many records it has, whatever the limit. */
  groups?: { name: string; count: number }[];
}

export function listRecords(workspace: Workspace, options: ListQuery = {}): RecordList {
  if (!options.group) {
    const records: ListedRecord[] = [];
    const warnings = visitRecords(workspace, options, (record) => records.push(record));
    return { records, warnings };
  }
  const query = new Query(new Draft(workspace), options);
  const { groups, warnings } = query.select();
  return {
    records: groups.flatMap(({ name, records }) =>
      records.map((one) => ({ ...toHeldRecord(query.holders, one), group: name })),
    ),
    groups: groups.map(({ name, count }) => ({ name, count })),
    warnings,
  };
}

/** Hands the listed records over in order, and gives the warnings. If the query allows, each comes as soon as it is read. */
export function visitRecords(
  workspace: Workspace,
  options: ListQuery,
  visit: (record: ListedRecord) => void,
): Warning[] {
  const query = new Query(new Draft(workspace), options);
  if (query.canStream) return query.stream((record) => visit(toHeldRecord(query.holders, record)));
  const { groups, warnings } = query.select();
  for (const { name, records } of groups)
    for (const record of records)
      visit(
        name ? { ...toHeldRecord(query.holders, record), group: name } : toHeldRecord(query.holders, record),
      );
  return warnings;
}

/** A record's ref, its group if the query has any, and those of the chosen columns in which it has a value. */
export type Row = Fields & { ref: string; group?: string };

/** What `listRecords` finds, with only the chosen columns. */
export function listRows(
  workspace: Workspace,
  query: TableQuery,
): Omit<RecordList, 'records'> & { records: Row[] } {
  const { columns, groups, warnings } = tabulate(new Draft(workspace), query);
  const records = groups.flatMap(({ name: group, rows }) =>
    rows.map(({ record, cells }) => ({
      ...(query.group && { group }),
      ref: refOf(record),
      ...Object.fromEntries(
        columns.flatMap(({ name }, at) => (isBlank(cells[at]) ? [] : [[name, cells[at]]])),
      ),
    })),
  );
  return {
    records,
    ...(query.group && { groups: groups.map(({ name, count }) => ({ name, count })) }),
    warnings,
  };
}

export interface FormatOptions extends TableQuery {
  /** Default: `markdown`, a table. */
  format?: TableFormat | undefined;
}

/** What `listRecords` finds, as a Markdown table, a bullet list or CSV. */
export function formatRecords(
  workspace: Workspace,
  { format = 'markdown', ...query }: FormatOptions = {},
): { text: string; warnings: Warning[] } {
  if (!TABLE_FORMATS.includes(format))
    throw new DocketryError(
      'invalid-value',
      `Invalid format ${quoted(format)}. Valid formats: ${TABLE_FORMATS.join(', ')}`,
    );
  const table = tabulate(new Draft(workspace), query);
  return { text: `${formatTable(table, format)}\n`, warnings: table.warnings };
}
