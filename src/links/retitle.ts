import type { Draft } from '../changes/draft.ts';
import { loadKindsWithRecords } from '../kinds/catalog.ts';
import { collectionOf } from '../storage/collection.ts';
import { lastingRef, type StoredRecord } from '../storage/record.ts';
import { mayRewordEntries } from '../storage/successions.ts';
import { replaceAll, unlink } from '../syntax/markdown/link-edit.ts';
import { readLinks } from '../syntax/markdown/links.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import { attempt } from '../util/errors.ts';
import { linkLines } from './markdown-files.ts';
import { RecordIndex } from './record-index.ts';
import { filesWithLinks } from './relink.ts';
import { fileNamed, nameKey } from './wiki-names.ts';

/**
 * Gives each `[[Old title]]` the record's new title, or with no `after` makes plain words of it. A link that still
 * names something is left alone. `relink` sees to those that name a file.
 */
export function retitleLinks(draft: Draft, before: StoredRecord, after: StoredRecord | undefined): void {
  const old = nameKey(before.title);
  if (!old || (after && nameKey(after.title) === old)) return;
  const files = [...filesWithLinks(draft)].filter(
    ([, text]) => text.includes('[[') && nameKey(text).includes(`[[${old}`),
  );
  if (!files.length) return;
  const records = loadKindsWithRecords(draft.workspace).flatMap((kind) =>
    collectionOf(draft, kind).records(),
  );
  const index = new RecordIndex(draft.workspace, records, () => []);
  if (index.named(before.title, before) || fileNamed(draft, before.title, before.path)) return;
  const isClear =
    after && !/[[\]|#\\]/.test(after.title) && index.named(after.title, before)?.id === after.id;
  const name = after && (isClear ? after.title : lastingRef(after));

  mayRewordEntries(draft);
  for (const [path] of files) {
    const refusal = attempt(() =>
      draft.edit(path, (text, aim) => {
        const found = readLinks(linkLines(text)).filter(
          ({ form, target }) => form === 'wiki' && nameKey(target) === old,
        );
        aim(found.flatMap(({ whole }) => lineTargets(text, whole)));
        return replaceAll(
          text,
          found.flatMap((link) =>
            name ? { start: link.start, end: link.end, text: name } : unlink(text, link, []),
          ),
        );
      }),
    );
    if (refusal) draft.notices.push(`Links in ${path} were not updated: ${refusal.message}`);
  }
}
