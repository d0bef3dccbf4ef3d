import { Draft } from '../../changes/draft.ts';
import { excerptOf, quickTest, scoreOf } from '../../insights/match-words.ts';
import { missing } from '../../kinds/values.ts';
import { gather, type Listing } from '../../query/gather-records.ts';
import { type DocketRecord, toRecord } from '../../storage/record.ts';
import { fold } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface SearchHit extends DocketRecord {
  /** The text around the best match. */
  excerpt: string;
}

export interface SearchOptions {
  kind?: string | undefined;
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
  const { records, warnings } = gather(new Draft(workspace), options.kind, {
    sift: (record) =>
      record.ownPath !== undefined || words.includes(record.id) || mayMatch(record.text, record.path),
    mayPass: mayMatch,
  });
  const hits = records
    .map((record) => ({ record, score: scoreOf(record, words) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, options.limit);
  return {
    records: hits.map(({ record }) => ({ ...toRecord(record), excerpt: excerptOf(record, words) })),
    warnings,
  };
}
