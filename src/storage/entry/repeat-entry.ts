import type { Draft } from '../../changes/draft.ts';
import { headOf, splitBlockId } from '../../syntax/entries/list-items.ts';
import { insertAt, lineNumberAt } from '../../util/splice.ts';
import { latest } from '../collection.ts';
import type { StoredRecord } from '../record.ts';
import { type Repetition, withChanges } from '../storage.ts';
import { contextOf, formatOf } from './read-entries.ts';
import { insertBlocks, logInsertion, readBack } from './write-entry.ts';

/**
 * Copies an entry's own line, so that the copy has its bullet, its signs and its order of words. The copy goes right
 * above the finished entry, or where new ones go if that has left the file.
 */
export function repeatEntry(
  draft: Draft,
  { before, finished, state, changes }: Repetition,
): StoredRecord | undefined {
  const { kind, file, entry } = before;
  // An entry with a number needs a new one, and has more than a line.
  if (!entry || kind.id) return undefined;
  const format = formatOf(kind);
  // An id and an anchor name the finished entry alone.
  const [line] = splitBlockId(headOf(before.text));
  const old = { ...entry, body: '', fields: { ...entry.fields, ...(entry.id && { id: entry.id }) } };
  const values = { title: entry.title, state, body: '', fields: withChanges(entry.fields, changes) };
  const block = format.write(values, contextOf(kind, file), { block: `${line}\n`, entry: old });

  const start =
    finished.path === file.path && !format.groupedBy?.includes('state') ? finished.entry?.start : undefined;
  const insertAbove = (offset: number): ReturnType<typeof insertBlocks> => {
    draft.edit(file.path, (text) => insertAt(text, offset, block), format);
    const [text, span] = [draft.read(file.path) ?? '', { start: offset, end: offset + block.length }];
    return { text, span: logInsertion(draft, kind, file.path, { text, span }) };
  };
  const { text, span } =
    start === undefined ? insertBlocks(draft, kind, file, block, values) : insertAbove(start);
  const written = text.slice(span.start, span.end);
  return latest(draft, readBack(kind, file, written, values, span, lineNumberAt(text, span.start)));
}
