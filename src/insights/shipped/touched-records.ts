// Which records some commits are about: those that they changed or name, and those that link to them.

import { Draft } from '../../changes/draft.ts';
import { type ChangedFile, type LoggedCommit, readBlobs } from '../../git/log.ts';
import type { Repository } from '../../git/repository.ts';
import type { Kind } from '../../kinds/kind.ts';
import { outerTargetOf } from '../../links/outer-targets.ts';
import { RecordIndex } from '../../links/record-index.ts';
import { collectionOf } from '../../storage/collection.ts';
import { fullId, idOfFile, namedFolderOf, type StoredRecord } from '../../storage/record.ts';
import { readText } from '../../syntax/text-file.ts';
import { attempt } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import type { Survey } from '../survey.ts';
import type { Landing } from './group-commits.ts';

export type Touch = 'added' | 'changed' | 'linked' | 'named';

/** `TASK-5`, `ADR-0010` or `issue:4`. */
const MENTION =
  /\b(?:[A-Za-z]{2,12}(?:-[A-Z]{2,5})?-\d{1,7}(?:\.\d{1,3})*|[a-z][a-z\d-]{1,30}:[\w/-]{1,120})\b/g;

/** Each version of a shared file is parsed whole, so only the newest are compared. */
const MOST_VERSIONS = 400;

export class TouchFinder {
  private readonly survey: Survey;
  private readonly index: RecordIndex;
  private readonly kinds: Kind[];
  private readonly folders = new Map<string, StoredRecord>();
  private readonly linked: { record: StoredRecord; hash?: string; request?: number }[];
  private readonly blobs: Map<string, Buffer>;
  /** Old versions of shared files are read in a draft of their own, which is never written. */
  private readonly past: Draft;
  private readonly versions = new Map<string, Map<string, string> | undefined>();

  constructor(survey: Survey, repository: Repository, commits: readonly LoggedCommit[]) {
    const { draft, records, graph } = survey;
    this.survey = survey;
    this.index = new RecordIndex(draft.workspace, records, () => []);
    this.kinds = [...groupBy(records, ({ kind }) => kind).keys()];
    this.past = new Draft(draft.workspace);
    for (const record of records)
      if (record.kind.folder) this.folders.set(namedFolderOf(record.file) ?? '', record);
    this.linked = graph.links.flatMap((link) => {
      const { sort, name = '' } = outerTargetOf(draft, link) ?? {};
      if (link.from && sort === 'commit') return { record: link.from, hash: name.toLowerCase() };
      const [, number] =
        (sort === 'url' && /\/(?:pulls?|merge_requests|pull-requests)\/(\d+)\b/.exec(name)) || [];
      return link.from && number ? { record: link.from, request: Number(number) } : [];
    });
    const shared = new Set(records.flatMap(({ ownPath, path }) => (ownPath ? [] : path)));
    const ids = commits
      .flatMap(({ files }) => files.filter(({ path }) => shared.has(path)))
      .flatMap(({ before, after }) => [after ?? [], before ?? []].flat());
    this.blobs = readBlobs(repository, [...new Set(ids)].slice(0, MOST_VERSIONS));
  }

  /** Each record once, with the plainest way in which it was touched. One that has since been removed is left out. */
  recordsOf({ head, request, commits }: Landing): Map<StoredRecord, Touch> {
    const touched = new Map<StoredRecord, Touch>();
    const add = (record: StoredRecord | undefined, touch: Touch): void => {
      if (record && !touched.has(record)) touched.set(record, touch);
    };
    for (const { files } of commits) {
      const changes = files.flatMap((file) => this.changesIn(file, files));
      // A record that has moved is deleted in one place and added in another.
      const existed = new Set(changes.flatMap(({ record, isNew }) => (isNew ? [] : record)));
      for (const { record } of changes) add(record, existed.has(record) ? 'changed' : 'added');
    }
    const all = [head, ...commits];
    for (const { record, hash, request: number } of this.linked)
      if (hash ? all.some((commit) => commit.hash.startsWith(hash)) : number === request?.number)
        add(record, 'linked');
    for (const { subject, body } of all)
      for (const [name] of `${subject}\n${body}`.matchAll(MENTION))
        add(name.includes(':') ? this.index.find(name) : this.index.withCode(name), 'named');
    return touched;
  }

  private changesIn(
    changed: ChangedFile,
    all: readonly ChangedFile[],
  ): { record: StoredRecord; isNew: boolean }[] {
    const { path, before } = changed;
    const own = this.index.atPath(path);
    if (own) return [{ record: own, isNew: !before }];
    const isAddedToo = (record: StoredRecord): boolean =>
      all.some((one) => one.path === record.path && !one.before);
    const owner = this.folders.size
      ? [...this.folders].find(([folder]) => path.startsWith(`${folder}/`))
      : undefined;
    if (owner) return [{ record: owner[1], isNew: !before && isAddedToo(owner[1]) }];
    return this.kinds.flatMap((kind) => {
      const file = collectionOf(this.survey.draft, kind).match(path);
      if (file && kind.entries) return this.entriesChanged(kind, changed);
      // The path that a record had before it moved. A file that is still there belongs to something else.
      const id = file && !this.survey.draft.exists(path) && fullId({ kind, file, id: idOfFile(file) });
      const record = id && this.index.inKind(kind, id);
      return record ? { record, isNew: !before } : [];
    });
  }

  private entriesChanged(
    kind: Kind,
    { path, before, after }: ChangedFile,
  ): { record: StoredRecord; isNew: boolean }[] {
    const [old, now] = [this.entriesIn(kind, path, before), this.entriesIn(kind, path, after)];
    if (!old || !now) return [];
    return [...new Set([...now.keys(), ...old.keys()])].flatMap((id) => {
      const record = old.get(id) !== now.get(id) && this.index.inKind(kind, id);
      return record ? { record, isNew: !old.has(id) } : [];
    });
  }

  /** The state and text of each entry in one version of a file, by id. Undefined if that cannot be read. */
  private entriesIn(kind: Kind, path: string, id: string | undefined): Map<string, string> | undefined {
    if (!id) return new Map();
    const key = `${kind.name} ${path} ${id}`;
    const bytes = this.blobs.get(id);
    if (bytes && !this.versions.has(key)) {
      const entries = attempt(() => {
        this.past.overwrite(path, readText(bytes));
        const collection = collectionOf(this.past, kind);
        const file = collection.file(path);
        return file && collection.readOrRefuse(file);
      });
      const pairs =
        Array.isArray(entries) && entries.map((one) => [one.id, `${one.state}\n${one.text.trim()}`] as const);
      this.versions.set(key, pairs ? new Map(pairs) : undefined);
    }
    return this.versions.get(key);
  }
}
