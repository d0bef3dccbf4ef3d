import { readValue } from '../../kinds/fields/values.ts';
import type { Kind } from '../../kinds/kind.ts';
import { stateOf, statesFor } from '../../kinds/kind.ts';
import { recursBy } from '../../kinds/triggers.ts';
import type {
  Cut,
  Entry,
  EntryContext,
  EntryFormat,
  EntryValues,
} from '../../syntax/entries/entry-format.ts';
import { ENTRY_FORMATS } from '../../syntax/entries/index.ts';
import { DocketryError, type Warning } from '../../util/errors.ts';
import { type Fields, groupBy, own } from '../../util/value.ts';
import { type Container, fingerprint, placeIdsOf } from '../ids.ts';
import { valueInPath } from '../paths.ts';
import type { Neighbours, Reader, ReadOptions } from '../reader.ts';
import { isClosed, type KindFile, type StoredRecord } from '../record.ts';
import { partFields, readPartFields } from './part-fields.ts';

export function formatOf(kind: Kind): EntryFormat {
  const format = own(ENTRY_FORMATS, kind.entries ?? '');
  if (!format) throw new DocketryError('invalid-kind', `The kind '${kind.name}' has no entry format`);
  return format;
}

export function contextOf(kind: Kind, file: KindFile): EntryContext {
  return { fields: kind.fields, states: kind.states, path: file.values };
}

interface EntryOptions extends Pick<ReadOptions, 'sift' | 'version'> {
  isWanted?: (block: string) => boolean;
}

/** A file's entries. One that cannot be read is reported to `skip`, and hides no other. */
export function readEntries(
  kind: Kind,
  file: KindFile,
  text: string,
  skip: (warning: Warning) => void,
  { isWanted, sift, version }: EntryOptions = {},
): StoredRecord[] {
  const [format, context] = [formatOf(kind), contextOf(kind, file)];
  // A file without the kind's signature is skipped in silence if its name is a common one, such as archive.md. Under
  // the kind's main name it may be another tool's format, which `refusal` reports.
  const isSigned = !kind.signature || new RegExp(kind.signature, 'mu').test(text);
  if (!isSigned && (file.place.when || !format.refusal)) return [];
  const refusal = format.refusal?.(text);
  if (refusal) {
    skip({ path: file.path, message: refusal });
    return [];
  }
  const toEntryRecord = entryRecorder(kind, file, version);
  const records: StoredRecord[] = [];
  const containerOf = kind.id ? undefined : containerFinder(file.path, text);
  let line = 1;
  let newline = text.indexOf('\n');
  for (const cut of format.cut(text, context)) {
    for (; newline !== -1 && newline < cut.start; newline = text.indexOf('\n', newline + 1)) line++;
    const block = text.slice(cut.start, cut.end);
    if (isWanted && !isWanted(block)) continue;
    const values = cut.problem ?? format.read(block, context);
    if (typeof values === 'string') {
      skip({ path: file.path, line, message: values });
      continue;
    }
    const record = toEntryRecord(block, values, isSigned ? cut : { ...cut, isLoose: true }, line);
    if (containerOf) record.under = containerOf(cut, record.title);
    if (!sift || sift(record)) records.push(record);
  }
  return records;
}

const HEADING = /^ {0,3}(#{1,6})[ \t]+(.*)/gm;

/** Gives a function that must be called with a file's entries in order. */
function containerFinder(path: string, text: string): (cut: Cut, title: string) => Container | undefined {
  const open: (Container & { level: number })[] = [{ name: path, outer: undefined, level: 0 }];
  const parents = new Map<number | undefined, Container>();
  let end = 0;
  return (cut, title) => {
    for (const [, { length: level } = '', name = ''] of cut.start > end
      ? text.slice(end, cut.start).matchAll(HEADING)
      : []) {
      while ((open.at(-1)?.level ?? 0) >= level) open.pop();
      open.push({ name: name.trim(), outer: open.at(-1), level });
    }
    end = Math.max(end, cut.end);
    const outer = parents.get(cut.nestedIn) ?? open.at(-1);
    parents.set(cut.start, { name: title, outer });
    return outer;
  };
}

/** Gives a function that turns one file's entries into records. The values from the file's path are worked out once. */
export function entryRecorder(
  kind: Kind,
  file: KindFile,
  version?: number,
): (text: string, values: EntryValues, cut: Cut, line: number) => StoredRecord {
  const byName = new Map(kind.fields.map((field) => [field.name, field]));
  const parts = partFields(kind);
  const telling = [...byName.keys()].filter(
    (name) =>
      !kind.states.some((state) => state.stamp === name) &&
      !parts.some((part) => part.name === name) &&
      !recursBy(kind, name),
  );
  const fixed = stateOf(kind, file.values.state)?.set;
  const implied = kind.fields.flatMap((field) => {
    const value = valueInPath(file, field) ?? fixed?.[field.name];
    return value === undefined ? [] : { field, value };
  });

  const toFields = (title: string, said: Fields): Fields => {
    const fields: Fields = { title };
    for (const name in said) {
      const field = byName.get(name);
      const value = said[name] ?? null;
      fields[name] = field ? readValue(field, value) : value;
    }
    for (const { field, value } of implied) fields[field.name] ??= readValue(field, value);
    return fields;
  };

  return (text, values, cut, line) => {
    const { id, title, body, shown, unread, identity = cut.idFields && values } = values;
    const said = cut.fields ? { ...cut.fields, ...values.fields } : values.fields;
    const fields = toFields(title, said);
    if (body && parts.length) Object.assign(fields, readPartFields(parts, body));
    const state = values.state ?? cut.state ?? file.values.state ?? statesFor(kind, fields)[0]?.name;
    const { start, end, follows, isLoose, nestedIn, shelf } = cut;
    const entry: Entry = {
      id,
      title,
      state,
      fields: said,
      body,
      shown,
      unread,
      line,
      version,
      cut,
      start,
      end,
      isLoose,
      nestedIn,
      shelf,
    };
    const made = id
      ? undefined
      : fingerprint(
          telling,
          identity
            ? toFields(identity.title, { ...(cut.idFields ?? cut.fields), ...identity.fields })
            : fields,
        );
    return {
      kind,
      id: id ?? made ?? '',
      title,
      path: file.path,
      state: state ?? null,
      fields,
      line,
      file,
      ownPath: undefined,
      fingerprint: made,
      follows,
      entry,
      text,
    };
  };
}

/**
 * Gives identical entries distinct ids by their order: `k3f9ab`, `k3f9ab-2`. Closed ones are numbered first, oldest
 * first, so that adding a chore again does not take the id of the one that is done.
 */
function numberTwins(kind: Kind, twins: readonly StoredRecord[]): void {
  const { isGuest, isNewestFirst } = formatOf(kind);
  const closed = twins.filter(isClosed);
  const ordered = isGuest
    ? twins
    : [...(isNewestFirst ? closed.reverse() : closed), ...twins.filter((twin) => !isClosed(twin))];
  // Where an entry leaves its place when it closes, the place cannot name it.
  const places = isGuest ? ordered.map(placeIdsOf) : [];
  const sharers = groupBy(places.flat(), (id) => id);
  for (const [index, twin] of ordered.entries()) {
    if (index) twin.id += `-${index + 1}`;
    twin.placeId = places[index]?.find((id) => sharers.get(id)?.length === 1);
  }
}

/** Sees to it that each entry has a ref of its own. */
export function settleIds(kind: Kind, records: readonly StoredRecord[]): void {
  for (const record of records) {
    record.id = record.fingerprint ?? record.id;
    if (record.placeId) record.placeId = undefined;
    if (record.sharesId) record.sharesId = false;
  }
  const keyOf = ({ id, fingerprint }: StoredRecord): string =>
    fingerprint ?? id.toLowerCase().replace(/(?<!\d)0+(?=\d+$)/, '');
  for (const twins of groupBy(records, keyOf).values()) {
    if (twins.length < 2) continue;
    if (twins[0]?.fingerprint) numberTwins(kind, twins);
    else for (const twin of twins) twin.sharesId = true;
  }
}

export function entryReader({ kind }: Neighbours): Reader {
  const { numbers } = formatOf(kind);
  return {
    read: (file, text, options) => readEntries(kind, file, text, options.skip, options),
    needsSettling: numbers && ((texts) => repeatsNumber(texts, numbers)),
    settleIds: (records) => settleIds(kind, records),
  };
}

function repeatsNumber(texts: readonly string[], numbers: RegExp): boolean {
  const seen = new Set<number>();
  for (const text of texts)
    for (const [whole, digits] of text.matchAll(numbers)) {
      // A counter in a comment is no entry.
      if (whole.includes('<!--')) continue;
      if (seen.has(Number(digits))) return true;
      seen.add(Number(digits));
    }
  return false;
}
