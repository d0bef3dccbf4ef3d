import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { SharedDraft } from '../changes/shared-draft.ts';
import { contentsOf } from '../changes/whole-folder.ts';
import { loadKinds, presentKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { originalOf } from '../util/languages.ts';
import { compareText } from '../util/words.ts';
import { checkoutOf } from '../workspace/checkout.ts';
import { type KeptKind, keptKindOf } from './cache/kept-kind.ts';
import { compareDotted } from './ids.ts';
import { type FileMatcher, fileMatcher } from './match-file.ts';
import { fullId, hasGivenUpNumber, idOfFile, type KindFile, mayRepeatSlug, namedFolderOf } from './record.ts';
import { type Scan, scan } from './scan.ts';

/** The files of one kind in a draft. The disk is listed once, and the draft's edits are laid over that list. */
export abstract class KindFiles {
  readonly kind: Kind;
  readonly draft: Draft;
  readonly match: FileMatcher;
  protected readonly scanned: Scan;
  protected readonly kept: KeptKind | undefined;
  protected readonly unmatched = new Set<string>();
  protected touches = 0;
  private readonly isCompanion: (file: KindFile) => boolean;
  /** The scanned files, and the same by path. Each is made only when it is needed. */
  private listed: KindFile[] | undefined;
  private indexed: Map<string, KindFile> | undefined;
  /** What is now at each path that the draft has touched. */
  private readonly changed = new Map<string, KindFile | undefined>();
  private pathsById: Map<string, Set<string>> | undefined;
  private others: FileMatcher[] | undefined;
  private caughtUpTo = 0;

  constructor(draft: Draft, kind: Kind) {
    this.draft = draft;
    this.kind = kind;
    // What a server keeps was read with the ignored files.
    this.kept = draft instanceof SharedDraft ? undefined : keptKindOf(draft.workspace, kind);
    const listed = this.kept?.list(draft.workspace, kind);
    this.match = listed?.match ?? fileMatcher(kind);
    this.scanned = listed?.scanned ?? scan(draft.workspace, kind);
    if (draft instanceof SharedDraft)
      this.scanned.paths = this.scanned.paths.filter((path) => !draft.hides(path));
    this.isCompanion = companionTest(kind, this.match, this.scanned.paths);
  }

  /** Whether the path belongs to another kind that shares the folder. */
  protected abstract belongsToRival(path: string): boolean;

  /** Called for each path that the draft touches, before the list takes the change. */
  protected abstract forget(path: string): void;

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

  /** The kind's files that git tracks, and that a sparse checkout leaves out. */
  leftOut(): string[] {
    return [...checkoutOf(this.draft).leftOut].filter((path) => this.match(path));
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

  /** Refuses a symbolic link, a pipe or the like that has a record file's name. */
  assertOpenable({ path }: KindFile): void {
    const reason = this.scanned.unreadable.get(path);
    if (reason) throw new DocketryError('unreadable', `${path}: ${reason}`);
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

  /** Visits the files, in number order if the kind has one sequence of numbers. Otherwise it avoids building a list. */
  protected forEachFile(visit: (file: KindFile) => void): void {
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

  private pathsWithIdOf(file: KindFile): Set<string> {
    const id = fullId({ kind: this.kind, id: idOfFile(file).replace(/^0+/, ''), file });
    const paths = this.pathsById?.get(id) ?? new Set();
    this.pathsById?.set(id, paths);
    return paths;
  }

  private toFile(path: string): KindFile | undefined {
    const file = this.match(path);
    if (!file) {
      this.unmatched.add(path);
      return undefined;
    }
    if (this.isCompanion(file)) return undefined;
    if (isSpareStandIn(this.draft, this.kind, this.match, file)) return undefined;
    if (this.belongsToRival(path)) return undefined;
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

  protected catchUp(): Map<string, KindFile | undefined> {
    const { touched } = this.draft;
    while (this.caughtUpTo < touched.length) {
      const path = touched[this.caughtUpTo++] ?? '';
      const matched = this.match(path);
      this.forget(path);
      if (!matched) continue;
      this.touches++;
      const file = this.draft.exists(path) ? this.toFile(path) : undefined;
      this.changed.set(path, file);
      if (file) this.pathsWithIdOf(file).add(path);
      else this.pathsWithIdOf(matched).delete(path);
    }
    return this.changed;
  }
}

// Files that fit a kind's paths, but belong to another of its records.

/** Tells a translation beside its original in a log, and a file in the folder of a record. */
function companionTest(
  kind: Kind,
  match: FileMatcher,
  paths: readonly string[],
): (file: KindFile) => boolean {
  const isMixed = kind.folder && kind.places.some(({ pattern }) => !pattern.depthInRecordFolder);
  let all: Set<string> | undefined;
  let folders: Set<string | undefined> | undefined;
  return (file) => {
    const original = kind.imitate && originalOf(file.path);
    if (original) all ??= new Set(paths);
    if (original && all?.has(original)) return true;
    if (!isMixed || namedFolderOf(file)) return false;
    folders ??= new Set(paths.flatMap((path) => match(path) ?? []).map(namedFolderOf));
    const names = file.path.split('/');
    return names.some((_name, depth) => folders?.has(names.slice(0, depth).join('/')));
  };
}

// A folder that lacks its main file is read through another, and through one only.

/** Whether the file is a stand-in that its folder does not need. */
function isSpareStandIn(draft: Draft, kind: Kind, match: FileMatcher, file: KindFile): boolean {
  const main = file.place.standsInFor;
  const folder = main && namedFolderOf(file);
  if (!main || !folder) return false;
  // A folder inside a record is part of that record.
  for (let above = folder; above.length > kind.dir.length + 1; above = posix.dirname(above))
    if (draft.exists(`${above}/${main}`)) return true;
  const contents = attempt(() => contentsOf(draft, folder));
  const rank = ({ place }: KindFile): number => kind.places.indexOf(place);
  const [best] = (contents instanceof DocketryError ? [] : contents.files)
    .flatMap((path) => match(path) ?? [])
    .filter((other) => namedFolderOf(other) === folder)
    .sort((a, b) => rank(a) - rank(b) || compareText(a.path, b.path));
  return best !== undefined && best.path !== file.path;
}
