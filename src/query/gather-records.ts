import type { Draft } from '../changes/draft.ts';
import { loadKind, loadKinds, presentKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { collectionOf } from '../storage/collection.ts';
import type { DocketRecord, RecordFilter, StoredRecord, TextPrefilter } from '../storage/record.ts';
import { placeOf, releaseText } from '../storage/record.ts';
import type { Warning } from '../util/errors.ts';

export interface Listing<Item = DocketRecord> {
  records: Item[];
  warnings: Warning[];
}

/** The records of one kind, or of every kind that passes the test, and what could not be read. */
export function gather(
  draft: Draft,
  name: string | undefined,
  {
    isWanted = (kind) => !kind.partOf,
    sift,
    mayPass,
  }: {
    isWanted?: (kind: Kind) => boolean;
    sift?: RecordFilter;
    mayPass?: TextPrefilter;
  } = {},
): Listing<StoredRecord> {
  const all = name === undefined ? loadKinds(draft.workspace, presentKindNames(draft.workspace)) : undefined;
  const kinds = all?.kinds.filter(isWanted) ?? [loadKind(draft.workspace, name ?? '')];
  const collections = kinds.map((kind) => collectionOf(draft, kind));
  const records = collections.flatMap((collection) => collection.records(sift, mayPass));
  const warnings = [
    ...(all?.broken ?? []).map(({ path, message }) => ({ path, message })),
    ...collections.flatMap((collection) => [
      ...collection.warnings(),
      ...collection.mergeConflicts(),
      ...collection.omissions(),
      ...collection.strays(),
    ]),
  ];
  const distinct = new Map(warnings.map((warning) => [`${placeOf(warning)}\n${warning.message}`, warning]));
  return { records, warnings: [...distinct.values()] };
}

/** For callers that need only the fields and the links. */
export const dropText: RecordFilter = (record) => {
  releaseText(record);
  return true;
};
