import { Draft } from '../../changes/draft.ts';
import { loadKind, loadKinds } from '../../kinds/catalog.ts';
import { fieldValue, namesState, parseFilter, resolveFieldName } from '../../query/filter.ts';
import { dropText, gather, type Listing } from '../../query/gather-records.ts';
import { sortRecords } from '../../query/sort-records.ts';
import {
  type DocketRecord,
  isClosed,
  type RecordFilter,
  type StoredRecord,
  toRecord,
} from '../../storage/record.ts';
import { daysBetween, readDate, today } from '../../util/dates.ts';
import { toList, toText } from '../../util/value.ts';
import type { Warning } from '../../util/warning.ts';
import { capitalize, spaced } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface ListQuery {
  kind?: string | undefined;
  /** Include closed records. A filter on the state, or on the date of closing, does so too. */
  all?: boolean | undefined;
  /** Such as `area=Health`, `due<2031-01-01` or `completed=last_week`. All must hold. */
  where?: readonly string[] | undefined;
  /** A field. `-due` or `due:desc` reverses the order. */
  sort?: string | undefined;
  /** A field. The records then come group by group, and each names its `group`. */
  group?: string | undefined;
  limit?: number | undefined;
}

export interface ListedRecord extends DocketRecord {
  group?: string;
}

export function listRecords(workspace: Workspace, query: ListQuery = {}): Listing<ListedRecord> {
  const records: ListedRecord[] = [];
  const warnings = visitRecords(workspace, query, (record) => records.push(record));
  return { records, warnings };
}

/** Hands the listed records over in order, and gives the warnings. If the query allows, each comes as soon as it is read. */
export function visitRecords(
  workspace: Workspace,
  query: ListQuery,
  visit: (record: ListedRecord) => void,
): Warning[] {
  if (query.where?.length || query.sort || query.group) {
    const { records, warnings } = selectRecords(workspace, query);
    for (const record of records) visit(record);
    return warnings;
  }
  const { all, limit = Number.POSITIVE_INFINITY } = query;
  let count = 0;
  const sift: RecordFilter = (record) => {
    if ((all || !isClosed(record)) && ++count <= limit) visit(toRecord(record));
    return false;
  };
  return gather(new Draft(workspace), query.kind, { sift }).warnings;
}

function selectRecords(workspace: Workspace, query: ListQuery): Listing<ListedRecord> {
  const { records: all, warnings } = gather(
    new Draft(workspace),
    query.kind,
    query.where?.some((one) => /progress|heading/.test(one)) ? {} : { sift: dropText },
  );
  const kinds =
    query.kind === undefined
      ? loadKinds(workspace).kinds.filter(({ partOf }) => !partOf)
      : [loadKind(workspace, query.kind)];
  const filters = toList(query.where).map((expression) => parseFilter(expression, kinds, all));
  const withClosed = new Set(
    kinds.filter(
      (kind) =>
        query.all ||
        filters.some(
          ({ field }) =>
            field === 'is' ||
            namesState(kind, field) ||
            kind.states.some((state) => state.closed && state.stamp === field),
        ),
    ),
  );
  let records = all.filter(
    (record) =>
      (withClosed.has(record.kind) || !isClosed(record)) && filters.every((filter) => filter.test(record)),
  );
  if (query.sort) {
    const name = query.sort.replace(/^-|:(asc|desc)$/g, '');
    records = sortRecords(records, resolveFieldName(name, kinds, all), /^-|:desc$/.test(query.sort));
  }
  if (!query.group) return { records: records.slice(0, query.limit).map(toRecord), warnings };
  return {
    records: inGroups(records, resolveFieldName(query.group, kinds, all)).slice(0, query.limit),
    warnings,
  };
}

function inGroups(records: StoredRecord[], field: string): ListedRecord[] {
  const now = today();
  const groupOf = (record: StoredRecord): string => {
    const text = toText(fieldValue(record, field));
    if (field !== 'due') return text || `No ${capitalize(spaced(field))}`;
    const date = readDate(text);
    if (!date) return 'No Due Date';
    return date < now ? 'Overdue' : daysBetween(now, date) <= 7 ? 'This Week' : 'Later';
  };
  const groups = new Map<string, { group: string; members: ListedRecord[] }>();
  // Formats spell one value in different cases, and the first spelling names the group.
  for (const group of sortRecords(records, field, false).map(groupOf))
    if (!groups.has(group.toLowerCase())) groups.set(group.toLowerCase(), { group, members: [] });
  for (const record of records) {
    const own = groups.get(groupOf(record).toLowerCase());
    own?.members.push({ ...toRecord(record), group: own.group });
  }
  return [...groups.values()].flatMap(({ members }) => members);
}
