import { Draft } from '../../changes/draft.ts';
import { type ListQuery, Query } from '../../insights/select-records.ts';
import { type HeldRecord, toHeldRecord } from '../../insights/standing.ts';
import type { Listing } from '../../query/gather-records.ts';
import type { Warning } from '../../util/warning.ts';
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
