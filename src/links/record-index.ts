import { posix } from 'node:path';
import { kindNames, loadKinds, presentKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { findByPlace, idKey, idNear } from '../storage/ids.ts';
import { fullId, hasGivenUpNumber, isClosed, type StoredRecord, stemOf } from '../storage/record.ts';
import { isMarkdown, resolveLink } from '../syntax/markdown/link-targets.ts';
import { kebabCase } from '../util/slug.ts';
import { groupBy } from '../util/value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { closestPath, nameKey, stemKey, wikiName } from './wiki-names.ts';

/** Records that can be a link's target, but whose own links are not read. If two records match, these lose. */
export type Others = () => readonly StoredRecord[];

/** Looks up what links name, in constant time. Each table is built when it is first needed. */
export class RecordIndex {
  readonly records: readonly StoredRecord[];
  readonly kinds: readonly Kind[];
  private readonly others: Others;
  private targets: readonly StoredRecord[] | undefined;
  private readonly byName: Map<string, Kind | undefined>;
  private readonly byId = new Map<Kind, Map<string, StoredRecord>>();
  private byStem: Map<string, StoredRecord[]> | undefined;
  private byTitle: Map<string, StoredRecord[]> | undefined;
  private byPath: Map<string, StoredRecord> | undefined;

  constructor(workspace: Workspace, records: readonly StoredRecord[], others: Others) {
    const present = loadKinds(workspace, presentKindNames(workspace)).kinds;
    // A draft may hold the first record of a kind whose folder does not exist yet.
    const kinds = new Set(present);
    for (const { kind } of records) kinds.add(kind);
    this.kinds = [...kinds];
    this.byName = new Map(
      kindNames(workspace).map((name) => [name, this.kinds.find((kind) => kind.name === name)]),
    );
    this.records = records;
    this.others = others;
  }

  private get all(): readonly StoredRecord[] {
    this.targets ??= this.others().concat(this.records);
    return this.targets;
  }

  inKind(kind: Kind | undefined, written: string, near?: StoredRecord): StoredRecord | undefined {
    if (!kind) return undefined;
    const id = idNear(kind, written, near?.file);
    let ids = this.byId.get(kind);
    if (!ids) {
      ids = new Map();
      for (const record of this.all) {
        const key = record.kind === kind && idKey(kind, fullId(record));
        if (key === false) continue;
        // A link means the twin that had the id before a change, and not the one that has taken it.
        const rival = ids.get(key);
        if (!rival || !(rival.fingerprint || hasGivenUpNumber(kind, record.file))) ids.set(key, record);
      }
      this.byId.set(kind, ids);
    }
    return ids.get(id) ?? ids.get(idKey(kind, id)) ?? findByPlace(this.all, kind, id);
  }

  kindNamed(name: string | undefined): Kind | undefined {
    return this.byName.get(name ?? '');
  }

  atPath(path: string): StoredRecord | undefined {
    this.byPath ??= new Map(this.all.flatMap((record) => (record.ownPath ? [[record.ownPath, record]] : [])));
    return this.byPath.get(path);
  }

  /** What `[[name]]` means in the record `near`: a file by its name, else a record by its title, its slug or its id. */
  named(name: string, near: StoredRecord): StoredRecord | undefined {
    this.byStem ??= groupBy(
      this.all.filter(({ ownPath }) => ownPath),
      ({ path }) => stemKey(path),
    );
    const withFileName = (text: string): StoredRecord | undefined => {
      const paths = this.byStem?.get(stemKey(text))?.map(({ path }) => path) ?? [];
      return this.atPath(closestPath(paths, text, near.path) ?? '');
    };
    return (
      withFileName(name) ??
      this.titled(name, near.kind) ??
      this.titled(name) ??
      (name.includes('/') ? undefined : withFileName(kebabCase(name))) ??
      (name.includes(':') ? this.find(name) : this.withCode(name, near))
    );
  }

  /** Of several with one title, the newest that is open. */
  titled(title: string, kind?: Kind): StoredRecord | undefined {
    this.byTitle ??= groupBy(this.all, (record) => nameKey(record.title));
    const found = this.byTitle.get(nameKey(title))?.filter((record) => !kind || record.kind === kind) ?? [];
    // A record as it was before a change comes first in `all`, and must lose to the one that has its title now.
    return found.findLast((record) => !isClosed(record)) ?? found.at(-1);
  }

  /** `ADR-3` and `TASK-003` name their kind. */
  withCode(text: string, near?: StoredRecord): StoredRecord | undefined {
    const slug = kebabCase(text);
    const matches = this.kinds.flatMap((kind) => {
      const record = this.inKind(kind, text, near);
      const isNamed =
        record && /\D/.test(slug) && (kebabCase(record.id) === slug || slug.startsWith(`${kind.name}-`));
      return isNamed ? record : [];
    });
    return matches.length === 1 ? matches[0] : undefined;
  }

  /**
   * Finds a record by `kind:id` or `kind:path`. Given `near`, the record that holds the link, it also accepts what
   * other tools write: a relative path, a `[[name]]` or a bare id.
   */
  find(written: string, near?: StoredRecord): StoredRecord | undefined {
    const colon = written.indexOf(':');
    const prefix = colon === -1 ? '' : written.slice(0, colon);
    const name = written.slice(colon + 1);
    if (this.byName.has(prefix)) return this.inKind(this.kindNamed(prefix), name) ?? this.atPath(name);
    if (!near || prefix === 'file') return this.atPath(name);
    // A URL or a commit may end in a number, which is not a record's.
    if (/^(?:commit|mailto):|:\/\/|^[\da-f]{40,64}$/.test(written)) return undefined;
    const inBrackets = wikiName(written);
    const named = inBrackets && this.named(inBrackets, near);
    if (named) return named;
    const text = inBrackets ?? written;
    if (isMarkdown(text)) {
      return (
        this.atPath(resolveLink(near.path, text)) ??
        this.atPath(posix.normalize(text)) ??
        this.inKind(near.kind, stemOf(text))
      );
    }
    // A bare `3` is looked for in the kind of `near`.
    return this.withCode(text, near) ?? this.inKind(near.kind, text, near);
  }
}
