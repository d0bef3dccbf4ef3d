import { assertMayCarry } from '../../changes/boundaries.ts';
import type { Draft } from '../../changes/draft.ts';
import type { Clipping } from '../../changes/edit-log.ts';
import { fieldOf, type Kind, ownFileEntry } from '../../kinds/kind.ts';
import type { EntryFormat, EntryValues, Insertion } from '../../syntax/entries/entry-format.ts';
import { bulletWidth, outdent } from '../../syntax/entries/list-items.ts';
import { type Aim, blockTarget } from '../../syntax/markdown/proof.ts';
import { appendBlock, definitionsFor } from '../../syntax/markdown/sections.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { templateFile } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine, lineNumberAt, type Span, splice } from '../../util/splice.ts';
import { sameValue, toText } from '../../util/value.ts';
import { fold } from '../../util/words.ts';
import { cannotHold } from '../cannot-hold.ts';
import { collectionOf } from '../collection.ts';
import { noteLostParts } from '../lost-parts.ts';
import { choosePlace, placesFor, renderPath } from '../paths.ts';
import type { KindFile, StoredRecord } from '../record.ts';
import { listed, refOf } from '../record.ts';
import { type Identity, templateValues } from '../template-values.ts';
import { contextOf, entryRecorder, formatOf } from './read-entries.ts';

/** The file that an entry belongs in. An existing file is used even if its name differs in case or spacing. */
export function fileForEntry(
  draft: Draft,
  kind: Kind,
  identity: Identity,
  current?: KindFile,
  changed?: string[],
): KindFile {
  const collection = collectionOf(draft, kind);
  const place = choosePlace(kind, identity, current, !current);
  if (current?.place === place && /(?<!\*)\*(?!\*)/.test(place.pattern.source)) return current;
  const path = renderPath(kind, place, identity, current, changed);
  const key = (other: string): string => fold(other).replace(/[ _]/g, '-');
  const existing = (wanted: string): KindFile | undefined =>
    collection.file(wanted) ?? collection.files().find((other) => key(other.path) === key(wanted));
  // Where a file can have several names, the one that is there wins.
  const alternative = (): KindFile | undefined =>
    placesFor(kind, identity)
      .filter((other) => other !== place && !other.readOnly && !other.when)
      .map((other) => existing(renderPath(kind, other, identity)))
      .find(Boolean);
  const file = existing(path) ?? alternative() ?? collection.match(path);
  if (!file)
    throw new DocketryError(
      'invalid-value',
      `${path} would not be read as a file of the kind '${kind.name}'`,
    );
  return file;
}

/**
 * Writes an entry into `file`, as a new one or in place of `old`, and returns the record read back from its lines.
 * The rest of the file is not parsed, which keeps a batch fast. `latest` later finds it in the whole file.
 */
export function writeEntry(
  draft: Draft,
  kind: Kind,
  file: KindFile,
  given: EntryValues,
  old?: StoredRecord,
): StoredRecord {
  const [format, context] = [formatOf(kind), contextOf(kind, file)];
  const entry = {
    ...((given.title !== old?.title && format.fitTitle?.(given, context)) || given),
    body: given.body === old?.entry?.body ? given.body : (format.fitBody?.(given.body) ?? given.body),
  };
  const before = old?.entry && { block: old.text, entry: old.entry };
  const block = format.write(entry, { ...context, oldPath: old?.file.values }, before);
  if (old) {
    assertKeepsNested(draft, old, block);
    const belowTitle = endOfLine(old.text, Math.max(0, old.text.search(/[^\s-]/)));
    noteLostParts(draft, refOf(old), old.text.slice(belowTitle), block);
  }
  const leavesItsPlace = old?.entry?.isLoose && entry.state !== old.entry.state;
  if (
    old?.entry &&
    old.path === file.path &&
    groupOf(format, entry) === groupOf(format, old.entry) &&
    !leavesItsPlace
  ) {
    const parsed = collectionOf(draft, kind).readOrRefuse(file);
    const written = readBack(kind, file, block, entry, replaceEntry(draft, old, block), old.entry.line);
    const records = splicedRecords(parsed, old, written);
    if (records) collectionOf(draft, kind).update(file, records);
    return written;
  }
  // The link definitions that it uses go with it to another file.
  const source = (old && draft.read(old.path)) ?? '';
  const definitions = old && old.path !== file.path ? definitionsFor(block, source) : '';
  const trailer = (old?.entry && format.trailer?.(source, old.entry, contextOf(kind, old.file))) ?? '';
  if (old) assertMayCarry(draft, old.path, file.path);
  const clipping = old && removeEntry(draft, old);
  const { text, span: whole } = insertBlocks(draft, kind, file, block + trailer, entry, clipping);
  const span = { ...whole, end: whole.end - trailer.length };
  if (definitions && !text.includes(definitions))
    draft.edit(file.path, (now) => appendBlock(now, definitions.trimEnd()), format);
  return readBack(kind, file, text.slice(span.start, span.end), entry, span, lineNumberAt(text, span.start));
}

/**
 * A file's records after one has been rewritten where it stands, so that the file need not be parsed again. Undefined
 * where that may change how others are read: its parent has its lines too, and its children its state.
 */
function splicedRecords(
  records: readonly StoredRecord[],
  old: StoredRecord,
  written: StoredRecord,
): StoredRecord[] | undefined {
  const at = records.indexOf(old);
  const { kind, file, text, entry } = written;
  const [own, next] = [old.entry, records[at + 1]?.entry];
  if (at === -1 || !own || !entry || own.nestedIn !== undefined || next?.nestedIn !== undefined)
    return undefined;
  const values = formatOf(kind).read(text, contextOf(kind, file));
  if (typeof values === 'string' || written.state !== old.state) return undefined;
  const { start, end, version } = entry;
  const fresh = entryRecorder(kind, file, version)(text, values, { ...own.cut, start, end }, own.line);
  const [growth, lines] = [
    text.length - old.text.length,
    text.split('\n').length - old.text.split('\n').length,
  ];
  return records.map((record, index) => {
    if (index === at) return { ...fresh, under: old.under };
    if (!record.entry) return record;
    const [by, down] = index < at ? [0, 0] : [growth, lines];
    const { start, end, line, nestedIn } = record.entry;
    const moved = {
      start: start + by,
      end: end + by,
      line: line + down,
      nestedIn: nestedIn === undefined ? undefined : nestedIn + by,
    };
    return { ...record, line: moved.line, entry: { ...record.entry, ...moved, version } };
  });
}

/** A key that is the same for entries that go under the same heading. */
export function groupOf(format: EntryFormat, values: EntryValues): string {
  return (format.groupedBy ?? [])
    .map((name) => fold(toText(name === 'state' ? values.state : values.fields[name])))
    .join('\n');
}

/** Where an entry was written, and in which version of the file. */
type Written = Span & { version?: number };

/** Puts the lines of one entry or more where `entry` belongs. `clipping` is what they were elsewhere. */
export function insertBlocks(
  draft: Draft,
  kind: Kind,
  file: KindFile,
  blocks: string,
  entry: EntryValues,
  clipping?: Clipping,
): { text: string; span: Written } {
  const format = formatOf(kind);
  if (!draft.exists(file.path)) draft.create(file.path, '');
  collectionOf(draft, kind).assertOpenable(file);
  let inserted: Insertion = { text: '', span: { start: 0, end: 0 } };
  const insert = (original: string): string => {
    const refusal = format.refusal?.(original) ?? foreignFileRefusal(kind, file, original);
    if (refusal) throw new DocketryError('not-allowed', `${refusal}, so nothing was written`);
    inserted = format.insert(
      original || newSharedFile(draft, kind, entry),
      blocks,
      entry,
      contextOf(kind, file),
    );
    return inserted.text;
  };
  draft.edit(file.path, insert, format);
  return { text: inserted.text, span: logInsertion(draft, kind, file.path, inserted, clipping) };
}

export function logInsertion(
  draft: Draft,
  kind: Kind,
  path: string,
  { text, span }: Insertion,
  clipping?: Clipping,
): Written {
  collectionOf(draft, kind).hasEditedEntries = true;
  draft.log.paste(path, text, span, clipping);
  return { ...span, version: draft.log.versionOf(path) };
}

/**
 * Refuses to write to a file such as `archive.md` if it has text but not the kind's signature: it is someone else's.
 */
function foreignFileRefusal(kind: Kind, file: KindFile, text: string): string | undefined {
  if (!kind.signature || !file.place.when || new RegExp(kind.signature, 'mu').test(text)) return undefined;
  return /^[^#\s]/m.test(text) ? `It holds other text than records of the kind '${kind.name}'` : undefined;
}

/** An entry that is nested in another is a record of its own, and must not go with its parent's text. */
export function assertKeepsNested(
  draft: Draft,
  { kind, file, entry, text }: StoredRecord,
  remaining: string,
): void {
  if (!entry || !/\n\s+(?:[-*+>]|\d+[.)])/.test(text)) return;
  const kept = new Set(remaining.split('\n').map((line) => line.trim()));
  const lost = collectionOf(draft, kind)
    .readOrRefuse(file)
    .filter(({ entry: other }) => other && other.start > entry.start && other.start < entry.end)
    .filter((other) => !kept.has(other.text.slice(0, other.text.indexOf('\n')).trim()));
  if (lost.length)
    throw new DocketryError(
      'blocked',
      `The entries that are nested in this one would go too. Move or remove these first:${listed(lost)}`,
    );
}

export function removeEntry(draft: Draft, record: StoredRecord): Clipping {
  return cutEntry(draft, record, formatOf(record.kind).remove ?? ((text, span) => splice(text, span, '')));
}

export function replaceEntry(draft: Draft, record: StoredRecord, block: string): Written {
  let inserted: Insertion = { text: '', span: { start: 0, end: 0 } };
  const clipping = cutEntry(draft, record, (text, { start, end }) => {
    inserted = { text: splice(text, { start, end }, block), span: { start, end: start + block.length } };
    return inserted.text;
  });
  return logInsertion(draft, record.kind, record.path, inserted, clipping);
}

/** `edit` takes the entry's lines away, or puts others in their place. */
function cutEntry(
  draft: Draft,
  record: StoredRecord,
  edit: (text: string, span: Span, aim: Aim) => string,
): Clipping {
  const { kind, path, entry } = record;
  let original = '';
  const change = (text: string, aim: Aim): string => {
    original = text;
    if (!entry || text.slice(entry.start, entry.end) !== record.text)
      throw (
        findMergeConflict(text) ??
        new DocketryError('conflict', 'The file was edited while this change was planned. Try again')
      );
    // The parser knows where a section or a list item ends. For any other entry, each line must be its own target.
    const [head = '', ...below] = record.text.split('\n');
    const isBlock = /^[\s>]*(?:#+|[-*+]|\d+[.)])\s/.test(head);
    // People indent a note by two spaces below `2. ` as well, where Markdown wants three.
    const isOutside =
      !isBlock || below.some((line) => /^ +/.exec(line)?.[0].length === bulletWidth(head) - 1);
    aim([blockTarget(text, entry), ...(isOutside ? below.map((line) => ({ line })) : [])]);
    return edit(text, entry, aim);
  };
  draft.edit(path, change, formatOf(kind));
  collectionOf(draft, kind).hasEditedEntries = true;
  return draft.log.cut(path, original, entry ?? { start: 0, end: 0 });
}

function newSharedFile(draft: Draft, kind: Kind, entry: EntryValues): string {
  const values = templateValues(draft.workspace, kind, { state: entry.state ?? null, fields: entry.fields });
  const { template } = ownFileEntry(kind) ?? {};
  return template ? templateFile(kind, template).render(values) : '';
}

/** Reads an entry's new lines back, and refuses if any value differs from what the user gave. */
export function readBack(
  kind: Kind,
  file: KindFile,
  block: string,
  wanted: EntryValues,
  span: Written,
  line: number,
): StoredRecord {
  const [format, context] = [formatOf(kind), contextOf(kind, file)];
  const values = format.read(block, context);
  if (typeof values === 'string' || values.title !== wanted.title) throw cannotHold(kind, 'title');
  // Away from its parent, an item that is indented this far would be code.
  const alone = /^(?: {0,3}\t| {4})/.test(block) ? outdent(block) : block;
  const [first] = format.cut(alone, context);
  if (values.body !== wanted.body || first?.end !== alone.length) throw cannotHold(kind, 'text');
  if (values.id !== wanted.id) throw cannotHold(kind, 'id');
  const fields = Object.fromEntries(
    Object.entries(wanted.fields).filter(([name]) => format.groupedBy?.includes(name)),
  );
  const record = entryRecorder(kind, file, span.version)(
    block,
    values,
    { ...span, state: wanted.state, fields, idFields: first.idFields },
    line,
  );
  for (const [name, value] of Object.entries(wanted.fields)) {
    const stored = values.fields[name] ?? record.fields[name];
    // Compare lists item by item. As text, `["a, b"]` and `["a", "b"]` would look the same.
    const isList = Array.isArray(value) && fieldOf(kind, name)?.type === 'list';
    const isKept =
      sameValue(record.fields[name], value) ||
      (!isList && toText(stored) === toText(value)) ||
      (value === false && !stored);
    if (fieldOf(kind, name) && !isKept) throw cannotHold(kind, name);
  }
  return record;
}
