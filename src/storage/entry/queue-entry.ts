// A plan may add thousands of entries to one file. They wait here until the file is next read,
// and then go in together, so that the file is scanned and copied once and not once for each.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import type { EntryValues } from '../../syntax/entries/entry-format.ts';
import { lineNumberAt } from '../../util/splice.ts';
import { groupBy } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import type { KindFile, StoredRecord } from '../record.ts';
import { contextOf, formatOf } from './read-entries.ts';
import { groupOf, insertBlocks, readBack, writeEntry } from './write-entry.ts';

interface Queued {
  entry: EntryValues;
  record: StoredRecord;
}

export function queueEntry(draft: Draft, kind: Kind, file: KindFile, given: EntryValues): StoredRecord {
  const byPath = collectionOf(draft, kind).queued;
  const queue = byPath.get(file.path);
  if (!queue) {
    // Write the first entry at once. If the file cannot take entries, the refusal then names that record.
    const record = writeEntry(draft, kind, file, given);
    byPath.set(file.path, []);
    return record;
  }
  const format = formatOf(kind);
  const entry = {
    ...(format.fitTitle?.(given, contextOf(kind, file)) ?? given),
    body: format.fitBody?.(given.body) ?? given.body,
  };
  const block = format.write(entry, contextOf(kind, file));
  const record = readBack(kind, file, block, entry, { start: 0, end: block.length }, 0);
  if (!queue.length) draft.editLater(file.path, () => flush(draft, kind, file, queue.splice(0)));
  queue.push({ entry, record });
  return record;
}

function flush(draft: Draft, kind: Kind, file: KindFile, queued: Queued[]): void {
  const format = formatOf(kind);
  const between = format.between?.(contextOf(kind, file)) ?? '';
  for (const group of groupBy(queued, ({ entry }) => groupOf(format, entry)).values()) {
    const ordered = format.isNewestFirst ? group.toReversed() : group;
    const [first] = group;
    if (!first) continue;
    const { text, span } = insertBlocks(
      draft,
      kind,
      file,
      ordered.map(({ record }) => record.text).join(between),
      first.entry,
    );
    let { start } = span;
    let line = lineNumberAt(text, start);
    for (const { record } of ordered) {
      record.line = line;
      if (record.entry)
        Object.assign(record.entry, { start, end: start + record.text.length, version: span.version });
      line += (record.text + between).split('\n').length - 1;
      start += record.text.length + between.length;
    }
  }
}
