import { Draft } from '../../changes/draft.ts';
import { excerptOf, quickTest, scoreOf } from '../../insights/match-words.ts';
import { kindsAsked } from '../../insights/select-records.ts';
import { type HeldRecord, toHeldRecord } from '../../insights/survey.ts';
import { missing } from '../../kinds/fields/values.ts';
import { scopeOf } from '../../links/link-scope.ts';
import { partFollower } from '../../links/standings.ts';
import { holdersToShow } from '../../query/claims/holders.ts';
import { gather, type Listing } from '../../query/gather-records.ts';
import { modifiedWarnings } from '../../query/modified-times.ts';
import { type FilterOptions, parseFilter } from '../../query/parse-filter.ts';
import { resolveSort, sortRecords } from '../../query/sort-records.ts';
import { fold } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface SearchHit extends HeldRecord {
  /** The text around the best match. */
  excerpt: string;
}

export interface SearchOptions extends FilterOptions {
  kind?: string | undefined;
  /** As for `listRecords`. Default: the best match first. */
  sort?: string | undefined;
  limit?: number | undefined;
}

/** Records that hold every word, ignoring case and accents, best first. Closed ones are included. */
export function searchRecords(
  workspace: Workspace,
  query: string,
  options: SearchOptions = {},
): Listing<SearchHit> {
  const words = fold(query).split(/\s+/).filter(Boolean);
  if (!words.length) throw missing('query');
  const mayMatch = quickTest(words);
  const draft = new Draft(workspace);
  const holders = holdersToShow(workspace);
  const scope = scopeOf(draft, undefined, holders);
  const kinds = options.where?.length || options.sort ? kindsAsked(workspace, options.kind) : [];
  const { test } = parseFilter(scope, kinds, options.where);
  const sort = resolveSort(scope, kinds, options.sort);
  const { records, warnings } = gather(draft, options.kind, {
    sift: (record) =>
      record.ownPath !== undefined || words.includes(record.id) || mayMatch(record.text, record.path),
    mayPass: mayMatch,
  });
  const hits = records
    .map(partFollower(draft))
    .map((record) => ({ record, score: scoreOf(record, words) }))
    .filter(({ score, record }) => score > 0 && test(record))
    .sort((a, b) => b.score - a.score)
    .map(({ record }) => record);
  return {
    records: sortRecords(scope, hits, sort)
      .slice(0, options.limit)
      .map((record) => ({ ...toHeldRecord(holders, record), excerpt: excerptOf(record, words) })),
    warnings: [...warnings, ...modifiedWarnings(draft)],
  };
}
