import { Draft } from '../../changes/draft.ts';
import { loadKind } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { scopeOf } from '../../links/link-scope.ts';
import { compileCondition } from '../../query/filter.ts';
import { dropText, gather, type Listing } from '../../query/gather-records.ts';
import { perKind } from '../../query/scope.ts';
import { type DocketRecord, isClosed, toRecord } from '../../storage/record.ts';
import { daysBetween, readDate, today } from '../../util/dates.ts';
import { toText } from '../../util/value.ts';
import { compareText } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface DueForReview extends DocketRecord {
  /** The field that marks it as reviewed, if the kind has one, and how many days ago that was; null for never. */
  review: { field: string | null; days: number | null };
}

/** Open records whose last review is too long ago, missing or invalid. The longest wait comes first. */
export function listDueForReview(
  workspace: Workspace,
  options: { kind?: string | undefined } = {},
): Listing<DueForReview> {
  const isWanted = ({ name, partOf, review }: Kind): boolean =>
    review !== undefined && [undefined, name, partOf].includes(options.kind);
  const draft = new Draft(workspace);
  if (options.kind) loadKind(workspace, options.kind);
  const { records, warnings } = gather(draft, undefined, { isWanted, sift: dropText });
  const now = today();
  const isDue = perKind((kind) => compileCondition(scopeOf(draft), kind.review?.where));
  const due = records.flatMap((record) => {
    const { review } = record.kind;
    if (!review || isClosed(record)) return [];
    const date = readDate(toText(record.fields[review.field ?? ''])) ?? '';
    const days = date ? daysBetween(date, now) : null;
    return days === null || isDue(record.kind)(record)
      ? { date, record: { ...toRecord(record), review: { field: review.field ?? null, days } } }
      : [];
  });
  return { records: due.sort((a, b) => compareText(a.date, b.date)).map(({ record }) => record), warnings };
}
