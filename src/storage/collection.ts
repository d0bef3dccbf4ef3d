import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import type { Position } from '../changes/edit-log.ts';
import { SharedDraft } from '../changes/shared-draft.ts';
import { configPaths, type Kind } from '../kinds/kind.ts';
import { isGuest } from '../kinds/places/declared-places.ts';
import { overlappingKinds } from '../kinds/places/overlapping-kinds.ts';
import type { EntryValues } from '../syntax/entries/entry-format.ts';
import { blankConflictMarkers, findMergeConflict } from '../syntax/merge-conflict.ts';
import { attempt, DocketryError, placed, type Warning } from '../util/errors.ts';
import { groupBy, once } from '../util/value.ts';
import { notCheckedOut } from '../workspace/checkout.ts';
import { CachedReader } from './cache/cached-reader.ts';
import { entryReader } from './entry/read-entries.ts';
import { fileReader } from './file/file-reader.ts';
import { folderReader } from './folder/folder-reader.ts';
import { KindFiles } from './kind-files.ts';
import { entryAt } from './loose-file.ts';
import type { Neighbours, Reader } from './reader.ts';
import {
  type KindFile,
  namedFolderOf,
  placeOf,
  type RecordFilter,
  type StoredRecord,
  type TextPrefilter,
} from './record.ts';
import { isMisnamed, MISNAMED } from './scan.ts';
import { findStrays, hasMainName } from './strays.ts';

/** The records of one kind in a draft, and what the draft has done to them. Each file is parsed when first needed. */
export class Collection extends KindFiles implements Neighbours {
  /** The highest number that the draft has taken, in each sequence. */
  readonly lastNumbers = new Map<string, string>();
  /** By file, the new entries that wait to be inserted together. */
  readonly queued = new Map<string, { entry: EntryValues; record: StoredRecord }[]>();
  /** What new entries are compared with, themselves included: the open ones by their answers, and every title. */
  openEntries: Map<string, StoredRecord> | undefined;
  titles: { record: StoredRecord; pairs: Set<string> }[] | undefined;
  /** Since links last followed the records: what has become of some, and whether any entry may have a new ref. */
  readonly successors = new Map<StoredRecord, StoredRecord | undefined>();
  hasEditedEntries = false;
  /** The edited files of entries, as the links then knew them. */
  readonly followed = new Map<string, { text: string; version: number }>();

  private readonly rivals: Collection[];
  private readonly parsed = new Map<string, StoredRecord[] | DocketryError>();
  private readonly unconfirmed = new Set<string>();
  private readonly skipped = new Map<string, Warning[]>();
  private readonly conflicts = new Map<string, DocketryError>();
  /** By folder, the main file of each record that is a folder and has been read. */
  private readonly mainFiles = new Map<string, string>();
  private madeReader: Reader | undefined;
  private cachedReader: CachedReader | undefined;

  constructor(draft: Draft, kind: Kind) {
    super(draft, kind);
    this.rivals = overlappingKinds(draft.workspace, kind).map((rival) => collectionOf(draft, rival));
  }

  /** A file's records, or why it cannot be read. A file that only shares the folder has none. */
  read(file: KindFile): StoredRecord[] | DocketryError {
    this.catchUp();
    let result = this.parsed.get(file.path);
    if (!result) {
      result = attempt(() => this.parse(file));
      this.parsed.set(file.path, result);
      if (this.kind.folder) this.mainFiles.set(namedFolderOf(file) ?? '', file.path);
    }
    return result;
  }

  /** Takes a file's records as an edit has left them, in place of parsing it again. */
  update(file: KindFile, records: StoredRecord[]): void {
    this.catchUp();
    this.parsed.set(file.path, records);
    this.unconfirmed.add(file.path);
  }

  /** Has those files parsed after all, so that what is reported has been read back from them. */
  confirm(): void {
    for (const path of this.unconfirmed) this.forget(path);
    this.unconfirmed.clear();
  }

  /** Like `read`, but throws if the file cannot be read. */
  readOrRefuse(file: KindFile): StoredRecord[] {
    const result = this.read(file);
    if (!(result instanceof DocketryError)) return result;
    throw placed(file.path, result);
  }

  /**
   * Every record that can be read. With `sift`, only those that it accepts, and nothing is cached, because keeping
   * 10,000 records in memory costs more time than parsing them. `sift` sees them in order. `mayPass` rules files out
   * by their raw text, before they are parsed.
   */
  records(sift?: RecordFilter, mayPass?: TextPrefilter): StoredRecord[] {
    const [unseen] = this.draft instanceof SharedDraft ? this.leftOut() : [];
    if (unseen) throw notCheckedOut(unseen);
    const { needsSettling } = this.reader;
    const texts = (): string[] =>
      this.files()
        .map(({ path }) => attempt(() => this.draft.readScanned(path)))
        .filter((text) => typeof text === 'string');
    const settleIds =
      sift && !this.kept && needsSettling && !needsSettling(texts()) ? undefined : this.reader.settleIds;
    const records: StoredRecord[] = [];
    this.forEachFile((file) => {
      const result = sift && !settleIds ? attempt(() => this.parse(file, sift, mayPass)) : this.read(file);
      if (result instanceof DocketryError) this.parsed.set(file.path, result);
      else for (const record of result) records.push(record);
    });
    if (!settleIds) return records;
    settleIds(records);
    return sift ? records.filter(sift) : records;
  }

  /** What could not be listed, and what `records` could not read. */
  warnings(): Warning[] {
    const warnings = [...this.scanned.warnings];
    for (const [path, result] of this.parsed)
      if (result instanceof DocketryError && !this.conflicts.has(path))
        warnings.push(toWarning(path, result));
    return warnings;
  }

  /** The files that `records` found a merge conflict in. What can be read of them is listed all the same. */
  mergeConflicts(): Warning[] {
    return [...this.conflicts].map(([path, conflict]) => toWarning(path, conflict));
  }

  /**
   * Warnings about what was skipped although no file is unreadable: an entry, a definition that the kind is adapted
   * to, or files that are not checked out.
   */
  omissions(): Warning[] {
    const all = [...this.kind.warnings, ...[...this.skipped.values()].flat()];
    const [path, ...more] = this.leftOut();
    const others = more.length ? `, and ${more.length} more of the kind '${this.kind.name}'` : '';
    return [
      ...(all.length && this.isMistaken() ? [] : all),
      ...(path ? [{ path, message: `This sparse checkout leaves it out${others}` }] : []),
    ];
  }

  /** After `records`, the documents in the kind's folder that it did not read. */
  strays(): Warning[] {
    if (isGuest(this.kind)) return [];
    const isMistaken = this.unmatched.size > 0 && this.isMistaken();
    const paths = isMistaken
      ? [...this.unmatched].filter((path) => hasMainName(this.kind, path))
      : this.unmatched;
    return findStrays(this.draft, this.kind, paths, () => this.files());
  }

  /** Whether the folder or the file only has the name of a format that nobody here uses, as many a `specs/` has. */
  private isMistaken(): boolean {
    const hasRecords = (file: KindFile): boolean => {
      const records = this.read(file);
      return records instanceof DocketryError || records.length > 0;
    };
    const { kind, draft } = this;
    const isSetUp = configPaths(kind).some((path) => draft.exists(path));
    return kind.isUninvited && !isSetUp && !this.files().some(hasRecords);
  }

  private get reader(): Reader {
    this.madeReader ??= readerFor(this);
    return this.madeReader;
  }

  private cacheFor({ path }: KindFile): CachedReader | undefined {
    if (!this.kept || (this.draft.touched.length && this.catchUp().has(path))) return undefined;
    this.cachedReader ??= new CachedReader(this.kept, this, readerFor);
    return this.cachedReader;
  }

  private parse(file: KindFile, sift?: RecordFilter, mayPass?: TextPrefilter): StoredRecord[] {
    const reason = this.scanned.unreadable.size && this.scanned.unreadable.get(file.path);
    if (reason && this.isForeign(file, this.textBehindLink(file))) return [];
    if (reason) throw new DocketryError('unreadable', reason);
    if (this.skipped.size) this.skipped.delete(file.path);
    const skip = (warning: Warning): void => {
      const known = this.skipped.get(file.path);
      if (known) known.push(warning);
      else this.skipped.set(file.path, [warning]);
    };
    const cached = this.cacheFor(file)?.read(file, { sift, mayPass, skip });
    if (cached) return cached;
    const text = this.draft.readScanned(file.path);
    if (text === undefined && isMisnamed(file.path)) throw new DocketryError('unreadable', MISNAMED);
    if (text === undefined || this.isForeign(file, text)) return [];
    const conflict = findMergeConflict(text);
    const version = this.kind.entries ? this.draft.log.versionOf(file.path) : undefined;
    if (!conflict) return this.reader.read(file, text, { sift, mayPass, version, skip });
    this.conflicts.set(file.path, conflict);
    // `show` must give the text with its markers.
    const restore: RecordFilter = (record) => {
      if (record.ownPath) record.text = text;
      return sift?.(record) ?? true;
    };
    const records = attempt(() =>
      this.reader.read(file, blankConflictMarkers(text), { sift: restore, version, skip }),
    );
    if (records instanceof DocketryError) throw conflict;
    return records;
  }

  /** Whether only its text can tell that a file is the kind's, as the folder may hold other things too. */
  needsSignature({ place }: KindFile): boolean {
    return this.kind.signature !== undefined && place.pattern.placeholders.length > 0;
  }

  private isForeign(file: KindFile, text: string | undefined): boolean {
    return (
      this.needsSignature(file) &&
      text !== undefined &&
      !new RegExp(this.kind.signature ?? '', 'mu').test(text)
    );
  }

  private textBehindLink({ path }: KindFile): string | undefined {
    const text =
      this.kind.signature &&
      entryAt(this.draft.workspace, path) === 'file' &&
      attempt(() => this.draft.read(path));
    return typeof text === 'string' ? text : undefined;
  }

  protected belongsToRival(path: string): boolean {
    return this.rivals.length > 0 && this.rivals.some((rival) => rival.claims(path));
  }

  private claims(path: string): boolean {
    const file = this.file(path);
    if (!file || !(this.kind.only || this.kind.signature)) return file !== undefined;
    const records = this.read(file);
    return records instanceof DocketryError || records.length > 0;
  }

  protected forget(path: string): void {
    if (this.kind.folder) this.forgetRecordAround(path);
    this.parsed.delete(path);
    this.conflicts.delete(path);
  }

  /** A record that is a folder must be read again when any file in it changes. */
  private forgetRecordAround(path: string): void {
    for (let folder = posix.dirname(path); folder !== posix.dirname(folder); folder = posix.dirname(folder)) {
      const main = this.mainFiles.get(folder);
      if (main !== undefined && this.parsed.delete(main)) this.touches++;
    }
  }
}

function readerFor(neighbours: Neighbours): Reader {
  const { entries, folder } = neighbours.kind;
  return (entries ? entryReader : folder ? folderReader : fileReader)(neighbours);
}

const toWarning = (path: string, { line, message }: DocketryError): Warning => ({
  path,
  ...(line && { line }),
  message,
});

const noCollections = (): Map<Kind, Collection> => new Map();

/** Those that have been opened so far. */
export const collectionsOf = (draft: Draft): Map<Kind, Collection> => draft.cached(noCollections);

export function collectionOf(draft: Draft, kind: Kind): Collection {
  const known = collectionsOf(draft);
  const collection = known.get(kind) ?? new Collection(draft, kind);
  known.set(kind, collection);
  return collection;
}

/** A record never changes, so it can say what was. Any reading of it leads to this one, which says what is. */
export function latest(draft: Draft, record: StoredRecord): StoredRecord {
  const collection = collectionOf(draft, record.kind);
  const position = positionOf(draft, record);
  const { path } = position && !position.isCut ? position : record;
  const file = collection.file(path) ?? collection.file(draft.moves.get(path) ?? '');
  const records = file ? collection.readOrRefuse(file) : [];
  // Twins get their ids only when all are read.
  if (record.fingerprint) collection.records();
  if (records.includes(record)) return record;
  const current = record.entry ? entryFinder(draft, records)(record) : records[0];
  if (!current) {
    const hint = record.entry ? '. A code fence or a comment above it may have been left open' : '';
    throw new DocketryError('conflict', `${placeOf(record)} cannot be read back${hint}`);
  }
  return current;
}

/** Where an entry starts now. */
export function positionOf(draft: Draft, { path, entry }: StoredRecord): Position | undefined {
  if (!entry) return undefined;
  // A queued entry learns its offset only when it is written, which this brings about.
  draft.log.versionOf(path);
  return draft.log.follow({ path, offset: entry.start }, entry.version);
}

/** Finds an entry among current ones. Where the log has lost it, as when its file has moved, its id or words decide. */
export function entryFinder(
  draft: Draft,
  records: readonly StoredRecord[],
): (record: StoredRecord) => StoredRecord | undefined {
  const nameOf = ({ fingerprint, id }: StoredRecord): string => fingerprint ?? id;
  const byStart = groupBy(records, ({ entry }) => entry?.start);
  const byName = once(() => groupBy(records, nameOf));
  return (record) => {
    const position = positionOf(draft, record);
    const found = position && byStart.get(position.offset)?.find(({ path }) => path === position.path);
    if (found) return found;
    const paths = [record.path, draft.moves.get(record.path)];
    const distance = ({ line = 0 }: StoredRecord): number => Math.abs(line - (record.line ?? 0));
    return byName()
      .get(nameOf(record))
      ?.filter(({ path }) => paths.includes(path))
      .sort((a, b) => distance(a) - distance(b))[0];
  };
}
