import type { Draft } from '../changes/draft.ts';
import { attempt, DocketryError } from '../errors.ts';
import { builtInKindNames, loadKinds, userKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { numberTwins, readEntries } from './read-entries.ts';
import { readFileRecord } from './read-file.ts';
import { type KindFile, placeOf, type StoredRecord, type Warning } from './record.ts';
import { fileMatcher, type Scan, scan } from './scan.ts';

export type Sift = (record: StoredRecord) => boolean;

/** The records of one kind in a draft. Files are listed once, and each is parsed when first needed. */
export class Collection {
  readonly kind: Kind;
  readonly match: (path: string) => KindFile | undefined;
  private readonly draft: Draft;
  private readonly scanned: Scan;
  private readonly rivals: Collection[];
  private indexed: Map<string, KindFile> | undefined;
  private readonly parsed = new Map<KindFile, StoredRecord[] | DocketryError>();
  private readonly skipped = new Map<string, Warning[]>();
  private caughtUpTo = 0;

  constructor(draft: Draft, kind: Kind) {
    this.draft = draft;
    this.kind = kind;
    this.match = fileMatcher(kind);
    this.scanned = scan(draft.workspace, kind);
    this.rivals = rivalsOf(draft, kind);
  }

  files(): readonly KindFile[] {
    // Indexing thousands of paths is wasted on a command that only reads them in turn.
    const isAsScanned = !this.rivals.length && !this.draft.touched.length;
    return isAsScanned ? this.scanned.files : [...this.byPath().values()];
  }

  isEmpty(): boolean {
    return this.draft.touched.length ? !this.byPath().size : !this.files().length;
  }

  readablePaths(): string[] {
    return this.files().flatMap(({ path }) => (this.scanned.unreadable.has(path) ? [] : path));
  }

  file(path: string): KindFile | undefined {
    return this.byPath().get(path);
  }

  /** A file's records, or why it cannot be read. A file that only shares the folder has none. */
  read(file: KindFile): StoredRecord[] | DocketryError {
    let result = this.parsed.get(file);
    if (!result) {
      result = attempt(() => this.parse(file));
      this.parsed.set(file, result);
    }
    return result;
  }

  /** Refuses a link, a pipe or the like that has a record file's name. */
  assertOpenable({ path }: KindFile): void {
    const reason = this.scanned.unreadable.get(path);
    if (reason) throw new DocketryError('unreadable', `${path}: ${reason}`);
  }

  /** For when the caller needs this very file. */
  readOrRefuse(file: KindFile): StoredRecord[] {
    const result = this.read(file);
    if (!(result instanceof DocketryError)) return result;
    throw new DocketryError(
      result.code,
      `${placeOf({ path: file.path, line: result.line })}: ${result.message}`,
    );
  }

  /**
   * Every record that can be read. With `sift`, only those that pass it, and nothing is cached:
   * holding on to the text of ten thousand files costs more time than parsing them.
   */
  records(sift?: Sift): StoredRecord[] {
    const { entries, number } = this.kind;
    const records: StoredRecord[] = [];
    for (const file of this.files()) {
      const result = sift && !entries ? attempt(() => this.parse(file).filter(sift)) : this.read(file);
      if (result instanceof DocketryError) this.parsed.set(file, result);
      else for (const record of result) records.push(record);
    }
    if (entries) return sift ? numberTwins(records).filter(sift) : numberTwins(records);
    if (!number || number.per) return records;
    return records.sort((a, b) => Number.parseInt(a.id, 10) - Number.parseInt(b.id, 10) || 0);
  }

  /** What could not be listed, and what `records` could not read. */
  warnings(): Warning[] {
    const warnings = [...this.scanned.warnings];
    for (const [{ path }, result] of this.parsed) {
      if (result instanceof DocketryError)
        warnings.push({ path, ...(result.line && { line: result.line }), message: result.message });
    }
    return warnings;
  }

  /** What was left out although its file is whole: an entry, or a definition that shapes the kind. */
  omissions(): Warning[] {
    return [...this.kind.warnings, ...[...this.skipped.values()].flat()];
  }

  private parse(file: KindFile): StoredRecord[] {
    const reason = this.scanned.unreadable.get(file.path);
    if (reason) throw new DocketryError('unreadable', reason);
    const text = this.draft.readScanned(file.path);
    if (text === undefined) return [];
    if (this.kind.entries) {
      const skipped: Warning[] = [];
      this.skipped.set(file.path, skipped);
      return readEntries(this.kind, file, text, (warning) => skipped.push(warning));
    }
    const record =
      !this.isSideFile(file, text) && readFileRecord(this.draft.workspace, this.kind, file, text);
    return record ? [record] : [];
  }

  /** Notes that share a record's number, and have no front matter of their own. */
  private isSideFile(file: KindFile, text: string): boolean {
    const hasFrontMatter = (content: string | undefined): boolean => /^\s*---/.test(content ?? '');
    if (!this.kind.number?.sideFiles || !file.values.number || hasFrontMatter(text)) return false;
    const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
    return this.files().some(
      (other) =>
        other.values.number === file.values.number &&
        folderOf(other.path) === folderOf(file.path) &&
        !this.scanned.unreadable.has(other.path) &&
        hasFrontMatter(this.draft.readScanned(other.path)),
    );
  }

  private claims(path: string): boolean {
    const file = this.file(path);
    if (!file || !(this.kind.only || this.kind.signature)) return file !== undefined;
    const records = this.read(file);
    return records instanceof DocketryError || records.length > 0;
  }

  /** The files by path, brought up to date with the draft. */
  private byPath(): Map<string, KindFile> {
    const isOurs = ({ path }: KindFile): boolean => !this.rivals.some((rival) => rival.claims(path));
    this.indexed ??= new Map(this.scanned.files.filter(isOurs).map((file) => [file.path, file]));
    const { touched } = this.draft;
    while (this.caughtUpTo < touched.length) {
      const path = touched[this.caughtUpTo++] ?? '';
      const old = this.indexed.get(path);
      if (old) this.parsed.delete(old);
      const file = this.match(path);
      if (file && this.draft.exists(path) && isOurs(file)) this.indexed.set(path, file);
      else this.indexed.delete(path);
    }
    return this.indexed;
  }
}

const collections = new WeakMap<Draft, Map<Kind, Collection>>();

export function collectionOf(draft: Draft, kind: Kind): Collection {
  const known = collections.get(draft) ?? new Map<Kind, Collection>();
  collections.set(draft, known);
  const collection = known.get(kind) ?? new Collection(draft, kind);
  known.set(kind, collection);
  return collection;
}

/** A file belongs to one kind. Users' own kinds come first, then those given a folder in docketry.yaml. */
function rivalsOf(draft: Draft, kind: Kind): Collection[] {
  const { workspace } = draft;
  const own = userKindNames(workspace).filter((name) => !builtInKindNames().includes(name));
  const placed = Object.keys(workspace.kindSettings).filter(
    (name) => workspace.kindSettings[name]?.dir !== undefined,
  );
  const ranked = [...own, ...placed];
  const above = ranked.includes(kind.name) ? ranked.slice(0, ranked.indexOf(kind.name)) : ranked;
  const overlaps = (a: string, b: string): boolean => !a || `${b}/`.startsWith(`${a}/`);
  return loadKinds(workspace, above)
    .kinds.filter((rival) => overlaps(rival.dir, kind.dir) || overlaps(kind.dir, rival.dir))
    .filter(
      (rival) => rival.partOf !== kind.name && kind.partOf !== rival.name && !(rival.entries && kind.entries),
    )
    .map((rival) => collectionOf(draft, rival));
}
