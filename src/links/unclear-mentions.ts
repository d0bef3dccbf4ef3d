import type { Draft } from '../changes/draft.ts';
import { fieldsReferringTo, recordsReferringTo } from '../query/ref-fields.ts';
import type { StoredRecord } from '../storage/record.ts';
import { placeOf } from '../storage/record.ts';
import { readLinks } from '../syntax/markdown/links.ts';
import { attempt } from '../util/errors.ts';
import { lineNumberAt } from '../util/splice.ts';
import { literal } from '../util/words.ts';
import { LINK_KEYS } from './link.ts';
import { linkLines, markdownFiles } from './markdown-files.ts';

/**
 * Two records shared a number, and one has been renumbered. Plain text such as "see ADR-7" could mean either, so it
 * is left alone, and a notice lists those places.
 */
export function noteUnclearMentions(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  const number = Number(/\d+$/.exec(before.id)?.[0]);
  const prefix = literal(/^\D+/.exec(before.id)?.[0].replace(/\W$/, '') ?? before.kind.name);
  const keys = [...LINK_KEYS.keys()].join('|');
  const mention = new RegExp(`\\b${prefix}[-_ :]?0*${number}\\b|^(?:${keys}):.*\\b0*${number}\\b`, 'gim');
  const places = [...markdownFiles(draft)].flatMap((path) => {
    const text = attempt(() => draft.readScanned(path));
    if (typeof text !== 'string' || text.search(mention) === -1) return [];
    const lines = linkLines(text);
    const marked = [
      ...readLinks(lines).map(({ whole }) => whole),
      ...lines.filter(({ block }) => block === 'heading'),
    ];
    return [...text.matchAll(mention)]
      .filter(({ index }) => !marked.some(({ start, end }) => index >= start && index < end))
      .map(({ index }) => `${path}:${lineNumberAt(text, index)}`);
  });
  const referrers = fieldsReferringTo(draft, before.kind).flatMap((referrer) =>
    recordsReferringTo(draft, before, referrer),
  );
  const unnamed = referrers.filter(
    ({ path, ownPath }) => ownPath && !places.some((place) => place.startsWith(`${path}:`)),
  );
  const all = [...new Set([...places, ...unnamed.map(placeOf)])];
  if (all.length)
    draft.notices.push(
      `These name ${before.id}, which could mean the record that is now ${after.id}, and were left as they are: ${all.join(', ')}`,
    );
}
