import { Draft } from '../../changes/draft.ts';
import { columnsOf } from '../../insights/columns.ts';
import { type ListQuery, Query } from '../../insights/select-records.ts';
import { type OverviewRecord, Survey, toOverviewRecord } from '../../insights/survey.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { DocketryError, type Warning } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Without `kind`, it is the one with the most open work. `limit` is for each column. */
export type BoardOptions = Pick<ListQuery, 'kind' | 'where' | 'sort' | 'limit'>;

export interface Board {
  kind: string;
  /** `state` is null for the records that have none, and `count` is how many there are before the limit. */
  columns: { state: string | null; label: string; count: number; records: OverviewRecord[] }[];
  warnings: Warning[];
}

/** A kind's records, closed ones too, in one column for each state. */
export function getBoard(
  workspace: Workspace,
  { kind: given, where, sort, limit }: BoardOptions = {},
): Board {
  const survey = given ? undefined : new Survey(workspace);
  const kind = loadKind(workspace, survey ? busiestKind(survey) : (given ?? ''));
  const query = new Query(survey ?? new Draft(workspace), { kind: kind.name, where, sort, all: true });
  const { groups, warnings } = query.select();
  const columns = columnsOf(kind, groups[0]?.records ?? [], !!sort).map(({ name, label, records }) => ({
    state: name || null,
    label,
    count: records.length,
    records: records.slice(0, limit).map((one) => toOverviewRecord(query, one)),
  }));
  return { kind: kind.name, columns, warnings };
}

function busiestKind(survey: Survey): string {
  const [busiest] = [...groupBy(survey.records, ({ kind }) => kind)]
    .filter(([kind]) => kind.states.length)
    .map(([{ name }, all]) => ({
      name,
      all: all.length,
      open: all.filter((one) => survey.isOpenWork(one)).length,
    }))
    .sort((a, b) => b.open - a.open || b.all - a.all);
  if (busiest) return busiest.name;
  throw new DocketryError('not-found', 'No record here has a state. Name a kind, as in: docketry board task');
}
