import { posix } from 'node:path';
import { kindNames, loadKinds, presentKindNames } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { idKey, idNear } from '../storage/naming/id-key.ts';
import { fullId, hasGivenUpNumber, type StoredRecord, stemOf } from '../storage/record.ts';
import { isMarkdown, resolveLink } from '../syntax/markdown/link-targets.ts';
import { kebabCase } from '../util/slug.ts';
import { groupBy } from '../util/value.ts';
import type { Workspace } from '../workspace/workspace.ts';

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
        if (key !== false && !(ids.has(key) && hasGivenUpNumber(kind, record.file))) ids.set(key, record);
      }
      this.byId.set(kind, ids);
    }
    return ids.get(id) ?? ids.get(idKey(kind, id));
  }

  kindNamed(name: string | undefined): Kind | undefined {
    return this.byName.get(name ?? '');
  }

  atPath(path: string): StoredRecord | undefined {
    this.byPath ??= new Map(this.all.flatMap((record) => (record.ownPath ? [[record.ownPath, record]] : [])));
    return this.byPath.get(path);
  }

  /** The one file that a wiki link names. */
  private withStem(name: string): StoredRecord | undefined {
    this.byStem ??= groupBy(
      this.all.filter(({ entry }) => !entry),
      ({ path }) => stemOf(path).toLowerCase(),
    );
    const found = this.byStem.get(name.toLowerCase()) ?? [];
    return found.length === 1 ? found[0] : undefined;
  }

  /**
   * Finds a record by `kind:id` or `kind:path`. Given `near`, the record that holds the link, it also accepts what
   * other tools write: a relative path, a `[[name]]` or a bare id.
   */
  find(written: string, near?: StoredRecord): StoredRecord | undefined {
    const colon = written.indexOf(':');
    const prefix = colon === -1 ? '' : written.slice(0, colon);
    if (this.byName.has(prefix) || !near) {
      const name = written.slice(colon + 1);
      return this.inKind(this.kindNamed(prefix), name) ?? this.atPath(name);
    }
    const text = written.replace(/^\[\[([^|\]]+).*\]\]$/, '$1');
    const named = text !== written && this.withStem(text);
    if (named) return named;
    if (isMarkdown(text)) {
      return (
        this.atPath(resolveLink(near.path, text)) ??
        this.atPath(posix.normalize(text)) ??
        this.inKind(near.kind, stemOf(text))
      );
    }
    const slug = kebabCase(text);
    // `ADR-3` and `TASK-003` name their kind. A bare `3` is looked for in the kind of `near`.
    const matches = this.kinds.flatMap((kind) => {
      const record = this.inKind(kind, text, near);
      const isNamed =
        record && /\D/.test(slug) && (kebabCase(record.id) === slug || slug.startsWith(`${kind.name}-`));
      return isNamed ? record : [];
    });
    if (matches.length === 1) return matches[0];
    return this.inKind(near.kind, text, near);
  }
}
