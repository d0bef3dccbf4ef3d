import { Draft } from '../../changes/draft.ts';
import { type TableQuery, tabulate } from '../../insights/record-table.ts';
import { refOf } from '../../storage/record.ts';
import { type Fields, isBlank } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { RecordList } from './list-records.ts';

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
