import type { Draft } from '../changes/draft.ts';
import { attempt } from '../errors.ts';
import { readLinks } from '../formats/markdown/links.ts';
import { LINK_KEYS } from '../links/link.ts';
import { lineNumberAt } from '../text/splice.ts';
import { literal } from '../text/words.ts';
import { linkLines, markdownFiles } from './markdown-files.ts';
import type { StoredRecord } from './record.ts';
import { placeOf } from './record.ts';
import { fieldsReferringTo, recordsReferringTo } from './references.ts';

/** After one of two records with the same number has got a new one: lists the places that give the old number and no link. */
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
    ({ path, entry }) => !entry && !places.some((place) => place.startsWith(`${path}:`)),
  );
  const all = [...new Set([...places, ...unnamed.map(placeOf)])];
  if (all.length)
    draft.notices.push(
      `These name ${before.id}, which could mean the record that is now ${after.id}, and were left as they are: ${all.join(', ')}`,
    );
}
