import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { splitRefs, withoutRemark } from '../../kinds/fields/values.ts';
import { fieldOf } from '../../kinds/kind.ts';
import { rebaseLinks } from '../../syntax/markdown/link-edit.ts';
import { endOfLine } from '../../util/splice.ts';
import { toText } from '../../util/value.ts';
import { latest } from '../collection.ts';
import type { StoredRecord } from '../record.ts';
import type { BodyEdit, FinalUpdate } from '../storage.ts';
import { withChanges } from '../storage.ts';
import { movePartsToBody } from './part-fields.ts';
import { fileForEntry, replaceEntry, writeEntry } from './write-entry.ts';

export function updateEntry(draft: Draft, stale: StoredRecord, update: FinalUpdate): StoredRecord {
  const record = withBoxesEdited(draft, stale, update.editBoxes);
  const { kind, entry } = record;
  const { wanted, inPath, mayRelocate } = update;
  const { title, ...changes } = update.fields;
  const moves = mayRelocate || inPath.some((name) => record.file.place.pattern.has(name));
  const file = moves ? fileForEntry(draft, kind, wanted, record.file, inPath) : record.file;
  for (const [name, value] of Object.entries(changes)) {
    const written = entry?.fields[name];
    if (fieldOf(kind, name)?.type !== 'ref' || !Array.isArray(value) || typeof written !== 'string') continue;
    // A ref that stays keeps the remark that someone wrote after it.
    changes[name] = value.map((id) => splitRefs(written).find((item) => withoutRemark(item) === id) ?? id);
  }
  // A body that is not edited keeps even the spaces at its end, or it would be written afresh.
  const edited =
    update.editBody?.(entry?.body ? `${entry.body}\n` : '', () => {}).trimEnd() ?? entry?.body ?? '';
  const { fields: inHead, body } = movePartsToBody(kind, changes, edited);
  const fields = withChanges(entry?.fields ?? {}, inHead);
  const isElsewhere = posix.dirname(file.path) !== posix.dirname(record.path);
  const rebased = (text: string): string => (isElsewhere ? rebaseLinks(text, record.path, file.path) : text);
  return writeEntry(
    draft,
    kind,
    file,
    {
      id: entry?.id && wanted.id,
      title: title ? toText(title) : rebased(record.title),
      state: wanted.state ?? undefined,
      fields,
      body: rebased(body),
    },
    record,
  );
}

/** Boxes can be in an entry's fields as well as in its body, so the edit is made on the entry's raw lines. */
function withBoxesEdited(draft: Draft, record: StoredRecord, edit: BodyEdit | undefined): StoredRecord {
  if (!edit) return record;
  const below = endOfLine(record.text, 0);
  const text = record.text.slice(0, below) + edit(record.text.slice(below), () => {});
  replaceEntry(draft, record, text);
  return latest(draft, record);
}
