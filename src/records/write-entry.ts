import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../errors.ts';
import type { EntryValues } from '../formats/entries/format.ts';
import { renderPair } from '../formats/front-matter-edit.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { fill, templateFile } from '../kinds/templates.ts';
import { isDate } from '../text/dates.ts';
import { splice } from '../text/splice.ts';
import { fold } from '../text/words.ts';
import { sameValue, toText } from '../value.ts';
import { collectionOf } from './collection.ts';
import { cannotHold } from './edit-file.ts';
import { choosePlace, renderPath } from './paths.ts';
import { contextOf, formatOf } from './read-entries.ts';
import type { KindFile, StoredRecord } from './record.ts';
import { type Identity, templateValues } from './template-values.ts';

/** The shared file for an entry. One that differs only in case or spacing from the name we would give is it. */
export function fileForEntry(
  draft: Draft,
  kind: Kind,
  identity: Identity,
  current?: KindFile,
  changed?: string[],
): KindFile {
  const collection = collectionOf(draft, kind);
  const path = renderPath(kind, choosePlace(kind, identity, current, !current), identity, current, changed);
  const key = (other: string): string => fold(other).replace(/[ _]/g, '-');
  const file =
    collection.file(path) ??
    collection.files().find((other) => key(other.path) === key(path)) ??
    collection.match(path);
  if (!file)
    throw new DocketryError(
      'invalid-value',
      `${path} would not be read as a file of the kind '${kind.name}'`,
    );
  return file;
}

/** Writes an entry into `file`, in place of `old` or as a new one, and gives it as it reads back. */
export function writeEntry(
  draft: Draft,
  kind: Kind,
  file: KindFile,
  entry: EntryValues,
  old?: StoredRecord,
): StoredRecord {
  const format = formatOf(kind);
  const context = contextOf(kind, file);
  const before = old?.entry && { block: old.text, entry: old.entry };
  const block = format.write(entry, old ? contextOf(kind, old.file) : context, before);
  let start = old?.entry?.start ?? 0;
  if (old?.path === file.path) {
    replaceEntry(draft, old, block);
  } else {
    if (old) replaceEntry(draft, old, '');
    if (!draft.exists(file.path)) draft.create(file.path, newSharedFile(draft, kind, entry));
    else collectionOf(draft, kind).readOrRefuse(file);
    draft.edit(file.path, (text) => {
      const edited = format.insert(text, block, entry, context);
      start = edited.indexOf(block.trim());
      return edited;
    });
  }
  return readBack(draft, kind, file.path, start, entry);
}

export function replaceEntry(draft: Draft, record: StoredRecord, block: string): void {
  draft.edit(record.path, (text) => {
    const { entry } = record;
    if (entry && text.slice(entry.start, entry.end) === record.text) return splice(text, entry, block);
    throw new DocketryError('conflict', 'The file was edited while this change was planned. Try again');
  });
}

function newSharedFile(draft: Draft, kind: Kind, entry: EntryValues): string {
  const values = templateValues(draft.workspace, kind, { state: entry.state ?? null, fields: entry.fields });
  const pairs = Object.entries(kind.newFile?.frontMatter ?? {}).map(([key, source]) => {
    const value = fill(kind, source, values);
    return renderPair(key, value, { quote: isDate(value) ? 'bare' : undefined });
  });
  const body = kind.newFile?.template ? templateFile(kind, kind.newFile.template).render(values) : '';
  return (pairs.length ? `---\n${pairs.join('')}---\n` : '') + body;
}

/** The last guard for users' text: whatever would read back as something else is refused. */
function readBack(draft: Draft, kind: Kind, path: string, start: number, wanted: EntryValues): StoredRecord {
  const collection = collectionOf(draft, kind);
  const file = collection.file(path);
  const record = file && collection.readOrRefuse(file).find(({ entry }) => entry && entry.end > start);
  if (record?.title !== wanted.title) throw cannotHold(kind, 'title');
  if (record.entry?.body !== wanted.body) throw cannotHold(kind, 'text');
  for (const [name, value] of Object.entries(wanted.fields)) {
    const stored = record.entry.fields[name] ?? record.fields[name];
    if (fieldOf(kind, name) && !sameValue(record.fields[name], value) && toText(stored) !== toText(value))
      throw cannotHold(kind, name);
  }
  return record;
}
