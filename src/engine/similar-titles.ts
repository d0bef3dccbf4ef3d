import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { SIMILAR_TITLE } from '../kinds/schema.ts';
import { collectionOf } from '../storage/collection.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { quoted } from '../util/words.ts';

interface Titled {
  record: StoredRecord;
  pairs: Set<string>;
}

/**
 * Splits a title into pairs of adjacent letters. Similar titles share most pairs, whatever their word order or
 * endings.
 */
function toTitled(record: StoredRecord): Titled {
  const text = `-${kebabCase(record.title)}-`;
  return {
    record,
    pairs: new Set(Array.from({ length: text.length - 1 }, (_, at) => text.slice(at, at + 2))),
  };
}

/**
 * Gives a function that warns if a new title is close to an existing one, in this kind or in a kind that shares its
 * numbers. Call `similarityGuard` before the record is written.
 */
export function similarityGuard(draft: Draft, kind: Kind): (added: StoredRecord) => void {
  const severity = kind.check?.rules?.[SIMILAR_TITLE] ?? 'off';
  if (severity === 'off') return () => {};
  const lists = [kind, ...loadKinds(draft.workspace, kind.number?.sharedWith ?? []).kinds].map((one) => {
    const collection = collectionOf(draft, one);
    collection.titles ??= collection.records().map(toTitled);
    return collection.titles;
  });
  return (added) => {
    const titled = toTitled(added);
    const isClose = ({ pairs }: Titled): boolean => {
      let shared = 0;
      for (const pair of pairs) if (titled.pairs.has(pair)) shared++;
      return (2 * shared) / (pairs.size + titled.pairs.size) >= 0.7;
    };
    const close = lists.map((list) => list.find(isClose)).find(Boolean)?.record;
    const message =
      close && `${quoted(added.title)} is close to ${refOf(close)} ${quoted(close.title)} (${close.state})`;
    if (message && severity === 'error') throw new DocketryError('not-allowed', message);
    if (message) draft.notices.push(message);
    lists[0]?.push(titled);
  };
}
