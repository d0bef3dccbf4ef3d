import type { Kind, Place } from '../kinds/kind.ts';
import { isClosing, standingOfState } from '../kinds/standing.ts';
import type { Entry } from '../syntax/entries/entry-format.ts';
import { locateFrontMatter } from '../syntax/front-matter/read-front-matter.ts';
import { type Fields, toText } from '../util/value.ts';
import { type Container, hintedId } from './ids.ts';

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
  /** Only where another record may have the same id: a ref that names this one. */
  ref?: string;
}

/** A file whose path matches one of a kind's path patterns, its `place`. */
export interface KindFile {
  path: string;
  place: Place;
  /** The values of the pattern's placeholders, and those that its `when` implies. */
  values: Record<string, string>;
  /** For a kind whose `id` says more than the number does, such as `TASK-7`. */
  id?: string;
  /** Set for a file that is read although its name or folder is not one that the kind declares. */
  isLoose?: boolean;
  /** Set if the file is in one of the kind's `otherDirs`: that folder. */
  dir?: string;
  /** The log, the year or the nested folders in which its number counts. */
  group?: string | undefined;
}

export interface StoredRecord extends Omit<DocketRecord, 'kind' | 'line'> {
  kind: Kind;
  line?: number | undefined;
  file: KindFile;
  /** The whole file, or the entry's own lines. */
  text: string;
  /** The path that names this record alone. A record that shares its file has none. */
  ownPath?: string | undefined;
  /** For a record whose id is a hash of its values: that hash, without the `-2` that tells identical records apart. */
  fingerprint?: string | undefined;
  /** For such a record, where it stands. */
  under?: Container | undefined;
  /** For one of several twins: an id made from its place, which stays true when the others come and go. */
  placeId?: string | undefined;
  /** Whether it waits for the record above it. */
  follows?: boolean | undefined;
  /** Set for an entry in a shared file. */
  entry?: Entry | undefined;
  /** The fields that the record does not state, and that were taken from its path or heading. */
  inferred?: string[];
  /** Whether a value in the front matter was taken as typed, because it lacks its quotes. */
  isMisquoted?: boolean;
  /** Whether the title is in the file's name only, since the first heading is a section's. */
  isTitledByName?: boolean;
  /** Whether another record of the kind has the same id. */
  sharesId?: boolean;
  /** For a record whose checkboxes are in another file: that file's text. */
  boxText?: string | undefined;
  /** For a record that is a folder: reads the text of its other Markdown files. */
  readSiblings?: (() => string) | undefined;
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
  if (stored.sharesId || stored.file.group) record.ref = refOf(stored);
  return record;
}

export function isClosed(record: StoredRecord): boolean {
  return record.state !== null && isClosing(standingOfState(record));
}

/** What the file's number counts within: its log, its year, or its value of the field that `number.per` names. */
export function groupOf(kind: Kind, { group, values }: KindFile): string | undefined {
  return group ?? (kind.number?.per && values.number ? values[kind.number.per] : undefined);
}

/** The id, prefixed with its group if the kind numbers each group separately: `backend/0003`. */
export function fullId({ kind, id, file }: Pick<StoredRecord, 'kind' | 'id' | 'file'>): string {
  const group = groupOf(kind, file);
  return group ? `${group}/${id}` : id;
}

export function refOf(record: Pick<StoredRecord, 'kind' | 'id' | 'file' | 'sharesId' | 'line'>): string {
  return `${record.kind.name}:${record.sharesId ? placeOf({ ...record.file, line: record.line }) : fullId(record)}`;
}

/** Whether the kind lets two of its files have one slug. */
export function mayRepeatSlug(kind: Kind, { pattern, isDated }: Place): boolean {
  return !kind.entries && !kind.number && (!!kind.uniquePer || (!isDated && pattern.inName.length > 1));
}

/** How a stored link names a record. Where another may have the same slug, only the path is sure to stay true. */
export function lastingRef(record: StoredRecord): string {
  if (record.entry) return `${record.kind.name}:${record.placeId ?? hintedId(record) ?? fullId(record)}`;
  return mayRepeatSlug(record.kind, record.file.place) ? `${record.kind.name}:${record.path}` : refOf(record);
}

/**
 * Whether a record is read although its name or position is unusual. It may be no record at all, so
 * `check` gives only warnings for it.
 */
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
export function idOfFile({ id, path, place, values }: KindFile): string {
  if (values.number) return id ?? values.number;
  // `2031-03-02/README.md` is named by its folder.
  const isNamedByFolder = !values.slug && !place.pattern.inName.length && place.isInDatedFolder;
  return (!place.isDated && values.slug) || (isNamedByFolder ? (path.split('/').at(-2) ?? '') : stemOf(path));
}

/** Whether the format's own tool may have given this file's number to a newer record. */
export const hasGivenUpNumber = (kind: Kind, { values }: KindFile): boolean =>
  values.state !== undefined && values.state === kind.number?.reusedAfter;

/** The folder that the file's slug or number names, if its path has one. */
export function namedFolderOf({ path, place }: KindFile): string | undefined {
  const depth = place.pattern.depthInRecordFolder;
  return depth ? path.split('/').slice(0, -depth).join('/') : undefined;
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

/**
 * Frees a record's text once it has been used, because keeping 10,000 texts in memory is slower than reading them.
 * The text stays where it is still needed: for an entry, and where links may be written in it.
 */
export function releaseText(record: StoredRecord): void {
  if (!record.entry && !record.kind.links?.phrases && !record.text.includes('[[')) record.text = '';
}

/** How history names a record. An entry's id may be a hash, which says little, so its title is added. */
export function summaryOf(record: StoredRecord): string {
  return record.entry ? `${refOf(record)} "${record.title}"` : refOf(record);
}

/** Tells a record from every other, across the several readings of it in one operation. */
export const keyOf = ({ kind, path, id }: StoredRecord): string => `${kind.name}\n${path}\n${id}`;
