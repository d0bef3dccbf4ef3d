// What a process that serves many calls keeps of each kind from one call to the next.
import { kindNames } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { today } from '../../util/dates.ts';
import type { Warning } from '../../util/errors.ts';
import { type Stamp, Stamps } from '../../workspace/file-stamp.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { type FileMatcher, fileMatcher } from '../match-file.ts';
import type { StoredRecord } from '../record.ts';
import { type Scan, scan } from '../scan.ts';

export interface KeptFile {
  absolute: string;
  stamp: Stamp;
  /** For a record that is a folder, the other files there that it was read from. */
  siblings: Stamps | undefined;
  records: StoredRecord[];
  skipped: Warning[];
}

export interface Listed {
  scanned: Scan;
  match: FileMatcher;
}

export class KeptKind {
  /** Every call loads its own of these two. Files are parsed with the first call's, so that no other stays in memory. */
  readonly kind: Kind;
  readonly workspace: Workspace;
  readonly files = new Map<string, KeptFile>();
  /** What a reader has consulted besides a record's own files. Any record may depend on it. */
  consulted = new Stamps();
  consultedPaths: string | undefined;
  /** Everything but files that decides how a record is read. */
  readonly definition: string;
  readonly match: FileMatcher;
  private last: (Listed & { folders: Stamps }) | undefined;

  constructor(workspace: Workspace, kind: Kind, definition: string) {
    this.workspace = workspace;
    this.kind = kind;
    this.definition = definition;
    this.match = fileMatcher(kind);
  }

  /** The kind's files, for a call that has its own copy of the kind. */
  list(workspace: Workspace, kind: Kind): Listed {
    const { scanned, match } = this.listOwn(workspace);
    // Places are compared by identity, so a file must have the caller's.
    const places = new Map(this.kind.places.map((place, index) => [place, kind.places[index]]));
    return {
      scanned,
      match(path) {
        const file = match(path);
        return file && { ...file, place: places.get(file.place) ?? file.place };
      },
    };
  }

  /** The folders are listed again if a name in one of them has come or gone. */
  private listOwn(workspace: Workspace): Listed {
    if (this.last?.folders.areUnchanged()) return this.last;
    const folders = new Stamps();
    const scanned = scan(workspace, this.kind, (path) => folders.take(`${workspace.root}/${path}`));
    const matched = new Map(scanned.paths.map((path) => [path, this.match(path)]));
    for (const path of this.files.keys()) if (!matched.has(path)) this.files.delete(path);
    const listed = { scanned, match: (path: string) => matched.get(path) ?? this.match(path), folders };
    this.last = scanned.warnings.length ? undefined : listed;
    return listed;
  }

  /** Forgets the records if what the readers consulted has changed. */
  checkConsulted(paths: () => string): void {
    if (
      this.consulted.areUnchanged() &&
      (this.consultedPaths === undefined || this.consultedPaths === paths())
    )
      return;
    this.files.clear();
    this.consulted = new Stamps();
    this.consultedPaths = undefined;
  }
}

const kept = new WeakMap<object, Map<string, KeptKind>>();

/** Undefined unless the workspace has a `cacheKey`. */
export function keptKindOf(opened: Workspace, kind: Kind): KeptKind | undefined {
  const { cacheKey, ...workspace } = opened;
  // A computed field is a template. It may use the date, which is in the definition, or a partial, which is not.
  if (!cacheKey || kind.fields.some(({ computed = '' }) => /\{\{~?#?>/.test(computed))) return undefined;
  const { ownFiles: _files, partials: _partials, warnings: _warnings, ...rules } = kind;
  const definition = JSON.stringify([workspace, rules, today()]);
  const kinds = kept.get(cacheKey) ?? new Map<string, KeptKind>();
  kept.set(cacheKey, kinds);
  if (kinds.get(kind.name)?.definition !== definition) {
    for (const name of kinds.keys()) if (!kindNames(opened).includes(name)) kinds.delete(name);
    kinds.set(kind.name, new KeptKind(workspace, kind, definition));
  }
  return kinds.get(kind.name);
}
