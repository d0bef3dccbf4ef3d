import { type Kind, type Place, stateOf } from '../kinds/kind.ts';
import type { Entry } from '../syntax/entries/entry-format.ts';
import { locateFrontMatter } from '../syntax/front-matter/read-front-matter.ts';
import { type Fields, toText } from '../util/value.ts';

/** A record as every front end shows it. */
export interface DocketRecord {
  kind: string;
  /** The number or code as the format writes it, else the slug. */
  id: string;
  title: string;
  /** Relative to the workspace's root, with `/`. */
  path: string;
  /** Null for a kind that has no states. */
  state: string | null;
  fields: Fields;
  /** For an entry in a shared file, where it starts. */
  line?: number;
  /** Only where another record has the same id: a ref that names this one. */
  ref?: string;
}

/** A file at one of a kind's places. */
export interface KindFile {
  path: string;
  place: Place;
  /** What the path says: its placeholders, and what its place implies. */
  values: Record<string, string>;
  /** Set for a file that is read although its name or folder is not one that the kind declares. */
  isLoose?: boolean;
  /** Its log's folder, where that is not the kind's own. */
  dir?: string;
}

export interface StoredRecord extends Omit<DocketRecord, 'kind' | 'line'> {
  kind: Kind;
  line?: number | undefined;
  file: KindFile;
  /** The whole file, or the entry's own lines. */
  text: string;
  /** The path that names this record alone. A record that shares its file has none. */
  ownPath?: string | undefined;
  /** For a record whose id is made from what it says: that id, without the suffix that tells twins apart. */
  fingerprint?: string | undefined;
  /** Whether it waits for the record above it. */
  follows?: boolean | undefined;
  /** For entry storage alone. */
  entry?: Entry | undefined;
  /** The fields that the record does not state, and that were taken from its path or heading. */
  inferred?: string[];
  /** Whether a value in the front matter was taken as typed, because it lacks its quotes. */
  isMisquoted?: boolean;
  /** Whether the title is in the file's name only, since the first heading is a section's. */
  isTitledByName?: boolean;
  /** Whether another record of the kind has the same id. */
  sharesId?: boolean;
  /** The state as the file words it. */
  status?: string | undefined;
}

/** Sees each record as it is read, and says whether to keep it. */
export type RecordFilter = (record: StoredRecord) => boolean;

/** False if a file's raw text shows that its record is not wanted. */
export type TextPrefilter = (text: string, path: string) => boolean;

export function toRecord(stored: StoredRecord): DocketRecord {
  const { kind, id, title, path, state, fields, line } = stored;
  const record: DocketRecord = { kind: kind.name, id, title, path, state, fields };
  if (line !== undefined) record.line = line;
  if (stored.sharesId) record.ref = refOf(stored);
  return record;
}

export function isClosed(record: StoredRecord): boolean {
  return stateOf(record.kind, record.state)?.closed ?? false;
}

/** The id, with its group where each group counts from one. */
export function fullId({ kind, id, file }: Pick<StoredRecord, 'kind' | 'id' | 'file'>): string {
  const group = kind.number?.per && file.values.number && file.values[kind.number.per];
  return group ? `${group}/${id}` : id;
}

export function refOf(record: Pick<StoredRecord, 'kind' | 'id' | 'file' | 'sharesId'>): string {
  return `${record.kind.name}:${record.sharesId ? record.file.path : fullId(record)}`;
}

/** Whether the kind lets two of its files have one slug. */
export function mayRepeatSlug(kind: Kind, { pattern, isDated }: Place): boolean {
  return !kind.entries && !kind.number && (!!kind.uniquePer || (!isDated && pattern.inName.length > 1));
}

/** How a stored link names a record. Where another may have the same slug, only the path is sure to stay true. */
export function lastingRef(record: StoredRecord): string {
  return mayRepeatSlug(record.kind, record.file.place) ? `${record.kind.name}:${record.path}` : refOf(record);
}

/** Such records were passed over by earlier versions, so `check` only warns of them. */
export const isLoose = ({ file, entry }: StoredRecord): boolean => !!(file.isLoose || entry?.isLoose);

export function placeOf({ path, line }: { path: string; line?: number | undefined }): string {
  return line ? `${path}:${line}` : path;
}

export function stemOf(path: string): string {
  const dot = path.lastIndexOf('.');
  const start = path.lastIndexOf('/') + 1;
  return path.slice(start, dot > start ? dot : undefined);
}

/** The number, else the slug, else for a dated file its whole name. */
export function idOfFile({ path, place, values }: KindFile): string {
  return values.number ?? ((!place.isDated && values.slug) || stemOf(path));
}

/** A few records as lines of a message. */
export function listed(records: readonly StoredRecord[], most = 20): string {
  const lines = records
    .slice(0, most)
    .map((record) => `\n  ${refOf(record)}  ${toText(record.title)}  (${placeOf(record)})`);
  return lines.join('') + (records.length > most ? `\n  and ${records.length - most} more` : '');
}

export function bodyOf({ entry, text }: StoredRecord): string {
  return entry ? (entry.shown ?? entry.body) : text.slice(locateFrontMatter(text).bodyStart);
}

/** Lets go of a record's text once it has been used. Ten thousand texts cost more to hold than to read. */
export function releaseText(record: StoredRecord): void {
  const { phrases, inverse } = record.kind.links ?? {};
  if (!record.entry && !phrases && !inverse) record.text = '';
}

/** How history names a record. A made-up id says little, so an entry's title comes with it. */
export function summaryOf(record: StoredRecord): string {
  return record.entry ? `${refOf(record)} "${record.title}"` : refOf(record);
}

/** Tells a record from every other, across the several readings of it in one operation. */
export const keyOf = ({ kind, path, id }: StoredRecord): string => `${kind.name}\n${path}\n${id}`;
