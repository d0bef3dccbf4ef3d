// The answer to a query as rows of chosen columns.

import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import { recursBy } from '../kinds/triggers.ts';
import { shownPropertyOf } from '../query/properties.ts';
import type { StoredRecord } from '../storage/record.ts';
import { DocketryError, type Warning } from '../util/errors.ts';
import { isBlank, own, toList, type Value } from '../util/value.ts';
import { type ListQuery, Query } from './select-records.ts';

export interface TableQuery extends ListQuery {
  /** Fields or links, as a list or between commas. `due:Deadline` gives a column its own heading. */
  columns?: string | readonly string[] | undefined;
}

export interface RecordTable {
  columns: { name: string; heading?: string | undefined }[];
  /** Without `group`, there is one with no name. */
  groups: { name: string; count: number; rows: { record: StoredRecord; cells: (Value | undefined)[] }[] }[];
  warnings: Warning[];
}

/** The fields that are short enough for a table's column. */
export function shortFields(kind: Kind): string[] {
  return kind.fields
    .filter(
      ({ type, input, tag, detect }) =>
        input !== false && !detect && (tag || ['choice', 'date', 'ref', 'number'].includes(type)),
    )
    .map(({ name }) => name)
    .filter((name) => !recursBy(kind, name));
}

export function tabulate(draft: Draft, options: TableQuery): RecordTable {
  const chosen = toList(options.columns)
    .flatMap((text) => text.split(','))
    .map((text) => /^\s*([^:]*?)\s*(?::\s*(.*?)\s*)?$/s.exec(text) ?? [])
    .flatMap(([, name, heading]) => (name ? { name, heading } : []));
  if (options.columns !== undefined && !chosen.length)
    throw new DocketryError('usage', 'Name at least one column, as in ref,title,state');
  const query = new Query(
    draft,
    options,
    chosen.map(({ name }) => name),
  );
  const { groups, warnings } = query.select();
  const columns = chosen.length
    ? query.columns.map((name, index) => ({ name, heading: chosen[index]?.heading }))
    : usualColumns(groups.flatMap(({ records }) => records)).map((name) => ({ name }));
  const properties = columns.map(({ name }) => shownPropertyOf(query.scope, name));
  return {
    columns,
    groups: groups.map(({ name, count, records }) => ({
      name,
      count,
      rows: records.map((record) => ({ record, cells: properties.map((property) => property(record)) })),
    })),
    warnings,
  };
}

/** If all records are of one kind, this adds the short fields that any of them has. */
function usualColumns(records: readonly StoredRecord[]): string[] {
  const [only, ...others] = new Set(records.map(({ kind }) => kind));
  const fields = ['progress', ...(only && !others.length ? shortFields(only) : [])].filter((name) =>
    records.some((record) => !isBlank(own(record.fields, name))),
  );
  const hasStates = !only || records.some(({ state }) => state);
  return [...new Set(['ref', 'title', ...(hasStates ? ['state'] : []), ...fields])];
}
