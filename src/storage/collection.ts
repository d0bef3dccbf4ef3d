import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { configPath } from '../kinds/adapt/adapt-to-config.ts';
import { loadKinds, presentKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { isGuest } from '../kinds/places/declared-places.ts';
import { overlappingKinds } from '../kinds/places/overlapping-kinds.ts';
import { blankConflictMarkers, findMergeConflict } from '../syntax/merge-conflict.ts';
import { attempt, DocketryError, placed } from '../util/errors.ts';
import type { Warning } from '../util/warning.ts';
import { CachedReader } from './cache/cached-reader.ts';
import { type KeptKind, keptKindOf } from './cache/kept-kind.ts';
import { entryReader } from './entry/read-entries.ts';
import { fileReader } from './file/file-reader.ts';
import { folderReader } from './folder/folder-reader.ts';
import { isSpareStandIn } from './folder/stand-ins.ts';
import { entryAt } from './loose-file.ts';
import { companionTest } from './naming/companions.ts';
import { compareDotted } from './naming/dotted-numbers.ts';
import type { FileMatcher } from './naming/match-file.ts';
import { fileMatcher } from './naming/match-file.ts';
import type { Neighbours, Reader } from './reader.ts';
import {
  fullId,
  hasGivenUpNumber,
  idOfFile,
  type KindFile,
  mayRepeatSlug,
  namedFolderOf,
  type RecordFilter,
  type StoredRecord,
  type TextPrefilter,
} from './record.ts';
import { isMisnamed, MISNAMED, type Scan, scan } from './scan.ts';
import { findStrays } from './strays.ts';

/** The records of one kind in a draft. Files are listed once, and each is parsed when first needed. */
export class Collection implements Neighbours {
  readonly kind: Kind;
  readonly draft: Draft;
  readonly match: FileMatcher;
  private readonly scanned: Scan;
  private readonly kept: KeptKind | undefined;
  private readonly rivals: Collection[];
  private readonly isCompanion: (file: KindFile) => boolean;
  /** The scanned files, and the same by path. Each is made only when it is needed. */
  private listed: KindFile[] | undefined;
  private indexed: Map<string, KindFile> | undefined;
  /** What is now at each path that the draft has touched. */
  private readonly changed = new Map<string, KindFile | undefined>();
  private readonly parsed = new Map<string, StoredRecord[] | DocketryError>();
  private readonly skipped = new Map<string, Warning[]>();
  private readonly unmatched = new Set<string>();
  private readonly conflicts = new Map<string, DocketryError>();
  /** By folder, the main file of each record that is a folder and has been read. */
  private readonly mainFiles = new Map<string, string>();
  private pathsById: Map<string, Set<string>> | undefined;
  private others: FileMatcher[] | undefined;
  private madeReader: Reader | undefined;
  private cachedReader: CachedReader | undefined;
  private caughtUpTo = 0;
  private touches = 0;

  constructor(draft: Draft, kind: Kind) {
    this.draft = draft;
    this.kind = kind;
    this.kept = keptKindOf(draft.workspace, kind);
    const listed = this.kept?.list(draft.workspace, kind);
    this.match = listed?.match ?? fileMatcher(kind);
    this.scanned = listed?.scanned ?? scan(draft.workspace, kind);
    this.isCompanion = companionTest(kind, this.match, this.scanned.paths);
    this.rivals = overlappingKinds(draft.workspace, kind).map((rival) => collectionOf(draft, rival));
  }

  files(): readonly KindFile[] {
    this.listed ??= this.toFiles(this.scanned.paths);
    return this.withChanges(this.listed);
  }

  /**
   * The files whose path passes `test`, plus any that the draft has written. It is quicker than filtering `files()`.
   */
  filesWhere(test: (path: string) => boolean): readonly KindFile[] {
    return this.withChanges(this.toFiles(this.scanned.paths.filter(test)));
  }

  /** The paths in the kind's folders that match none of its path patterns. */
  otherPaths(): ReadonlySet<string> {
    this.files();
    return this.unmatched;
  }

  /** Changes whenever the draft touches one of the kind's files. */
  get version(): number {
    this.catchUp();
    return this.touches;
  }

  isEmpty(): boolean {
    for (const file of this.catchUp().values()) if (file) return false;
    return !this.scanned.paths.some((path) => !this.changed.has(path) && this.toFile(path));
  }

  readablePaths(): string[] {
    return this.files().flatMap(({ path }) => (this.scanned.unreadable.has(path) ? [] : path));
  }

  file(path: string): KindFile | undefined {
    if (this.catchUp().has(path)) return this.changed.get(path);
    this.listed ??= this.toFiles(this.scanned.paths);
    this.indexed ??= new Map(this.listed.map((file) => [file.path, file]));
    return this.indexed.get(path);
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

  /** Refuses a symbolic link, a pipe or the like that has a record file's name. */
  assertOpenable({ path }: KindFile): void {
    const reason = this.scanned.unreadable.get(path);
    if (reason) throw new DocketryError('unreadable', `${path}: ${reason}`);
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
    const { settleIds } = this.reader;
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
   * Warnings about a part of a readable file that was skipped: an entry, or a definition that the kind is adapted to.
   */
  omissions(): Warning[] {
    const all = [...this.kind.warnings, ...[...this.skipped.values()].flat()];
    return all.length && this.isMistaken() ? [] : all;
  }

  /** After `records`, the documents in the kind's folder that it did not read. */
  strays(): Warning[] {
    if (isGuest(this.kind) || (this.unmatched.size && this.isMistaken())) return [];
    return findStrays(this.draft, this.kind, this.unmatched, () => this.files());
  }

  /** Whether the folder or the file only has the name of a format that nobody here uses, as many a `specs/` has. */
  private isMistaken(): boolean {
    const hasRecords = (file: KindFile): boolean => {
      const records = this.read(file);
      return records instanceof DocketryError || records.length > 0;
    };
    const { kind, draft } = this;
    const isSetUp = kind.config?.files.some((name) => draft.exists(configPath(kind, name)));
    return kind.isUninvited && !isSetUp && !this.files().some(hasRecords);
  }

  /** Visits the files, in number order if the kind has one sequence of numbers. Otherwise it avoids building a list. */
  private forEachFile(visit: (file: KindFile) => void): void {
    const { number, places, logs } = this.kind;
    const logOf = ({ group }: KindFile): number => (group ? logs.findIndex(({ name }) => name === group) : 0);
    const numberOf = (file: KindFile): number =>
      Number.parseInt(file.values.number ?? idOfFile(file), 10) || 0;
    const belowDot = (a: KindFile, b: KindFile): number =>
      number?.dotted ? compareDotted(a.values.number, b.values.number) : 0;
    if (number && !number.per && places.some(({ pattern }) => pattern.has('number')))
      this.files()
        .toSorted((a, b) => logOf(a) - logOf(b) || numberOf(a) - numberOf(b) || belowDot(a, b))
        .forEach(visit);
    else if (this.listed || this.catchUp().size) this.files().forEach(visit);
    else
      for (const path of this.scanned.paths) {
        const file = this.toFile(path);
        if (file) visit(file);
      }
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
    if (!conflict) return this.reader.read(file, text, { sift, mayPass, skip });
    this.conflicts.set(file.path, conflict);
    // `show` must give the text with its markers.
    const restore: RecordFilter = (record) => {
      if (record.ownPath) record.text = text;
      return sift?.(record) ?? true;
    };
    const records = attempt(() =>
      this.reader.read(file, blankConflictMarkers(text), { sift: restore, skip }),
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

  sharesId(file: KindFile): boolean {
    const { kind } = this;
    if (!(kind.number ? !kind.number.sideFiles : mayRepeatSlug(kind, file.place))) return false;
    if (!this.pathsById) {
      const files = this.files();
      this.pathsById = new Map();
      for (const one of files) this.pathsWithIdOf(one).add(one.path);
    }
    const paths = this.pathsWithIdOf(file);
    if (paths.size < 2 || !kind.number?.reusedAfter || hasGivenUpNumber(kind, file)) return paths.size > 1;
    return (
      [...paths].flatMap((path) => this.match(path) ?? []).filter((one) => !hasGivenUpNumber(kind, one))
        .length > 1
    );
  }

  private pathsWithIdOf(file: KindFile): Set<string> {
    const id = fullId({ kind: this.kind, id: idOfFile(file).replace(/^0+/, ''), file });
    const paths = this.pathsById?.get(id) ?? new Set();
    this.pathsById?.set(id, paths);
    return paths;
  }

  private claims(path: string): boolean {
    const file = this.file(path);
    if (!file || !(this.kind.only || this.kind.signature)) return file !== undefined;
    const records = this.read(file);
    return records instanceof DocketryError || records.length > 0;
  }

  private toFile(path: string): KindFile | undefined {
    const file = this.match(path);
    if (!file) {
      this.unmatched.add(path);
      return undefined;
    }
    if (this.isCompanion(file)) return undefined;
    if (isSpareStandIn(this.draft, this.kind, this.match, file)) return undefined;
    if (this.rivals.length && this.rivals.some((rival) => rival.claims(path))) return undefined;
    return file.place.readOnly && this.isOtherKinds(path) ? undefined : file;
  }

  /** A `readOnly` path pattern exists only to report badly named files, so it must not claim another kind's file. */
  private isOtherKinds(path: string): boolean {
    const { workspace } = this.draft;
    this.others ??= loadKinds(workspace, presentKindNames(workspace))
      .kinds.filter((kind) => kind.name !== this.kind.name && kind.imitate)
      .map(fileMatcher);
    return this.others.some((match) => match(path));
  }

  private toFiles(paths: readonly string[]): KindFile[] {
    return paths.map((path) => this.toFile(path)).filter((file) => file !== undefined);
  }

  private withChanges(scanned: KindFile[]): KindFile[] {
    if (!this.catchUp().size) return scanned;
    const files = scanned.filter(({ path }) => !this.changed.has(path));
    for (const file of this.changed.values()) if (file) files.push(file);
    return files;
  }

  /** A record that is a folder must be read again when any file in it changes. */
  private forgetRecordAround(path: string): void {
    for (let folder = posix.dirname(path); folder !== posix.dirname(folder); folder = posix.dirname(folder)) {
      const main = this.mainFiles.get(folder);
      if (main !== undefined && this.parsed.delete(main)) this.touches++;
    }
  }

  private catchUp(): Map<string, KindFile | undefined> {
    const { touched } = this.draft;
    while (this.caughtUpTo < touched.length) {
      const path = touched[this.caughtUpTo++] ?? '';
      const matched = this.match(path);
      if (this.kind.folder) this.forgetRecordAround(path);
      if (!matched) continue;
      this.touches++;
      const file = this.draft.exists(path) ? this.toFile(path) : undefined;
      this.parsed.delete(path);
      this.conflicts.delete(path);
      this.changed.set(path, file);
      if (file) this.pathsWithIdOf(file).add(path);
      else this.pathsWithIdOf(matched).delete(path);
    }
    return this.changed;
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

const collections = new WeakMap<Draft, Map<Kind, Collection>>();

export function collectionOf(draft: Draft, kind: Kind): Collection {
  const known = collections.get(draft) ?? new Map<Kind, Collection>();
  collections.set(draft, known);
  const collection = known.get(kind) ?? new Collection(draft, kind);
  known.set(kind, collection);
  return collection;
}
