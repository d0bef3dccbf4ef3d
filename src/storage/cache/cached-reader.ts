// Gives a file's records from memory while its stamp is unchanged. An error or a merge conflict is never kept.
import { Draft } from '../../changes/draft.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError, type Warning } from '../../util/errors.ts';
import { isUnchanged, Stamps, takeStamp } from '../../workspace/file-stamp.ts';
import type { Neighbours, Reader, ReadOptions } from '../reader.ts';
import { type KindFile, namedFolderOf, type StoredRecord } from '../record.ts';
import type { KeptFile, KeptKind } from './kept-kind.ts';

type MakeReader = (neighbours: Neighbours) => Reader;

/** Reports each path that is looked at through it. */
class WatchedDraft extends Draft {
  watch: ((path: string) => void) | undefined;

  override readScanned(path: string): string | undefined {
    this.watch?.(path);
    return super.readScanned(path);
  }

  override exists(path: string): boolean {
    this.watch?.(path);
    return super.exists(path);
  }
}

/** One collection's use of what is kept. */
export class CachedReader {
  private readonly kept: KeptKind;
  private readonly collection: Neighbours;
  private readonly makeReader: MakeReader;
  private parser: Parser | undefined;

  constructor(kept: KeptKind, collection: Neighbours, makeReader: MakeReader) {
    this.kept = kept;
    this.collection = collection;
    this.makeReader = makeReader;
    kept.checkConsulted(() => pathsOf(collection));
  }

  /** The records of a file that the draft has not touched. Undefined if the caller must read it. */
  read(file: KindFile, { sift, mayPass, skip }: ReadOptions): StoredRecord[] | undefined {
    const found = this.find(file);
    if (!found) return undefined;
    for (const warning of found.skipped) skip({ ...warning });
    const { kind } = this.collection;
    const records: StoredRecord[] = [];
    for (const original of found.records) {
      if (mayPass && original.ownPath && !kind.folder && !mayPass(original.text, file.path)) continue;
      // Callers change their records, as `releaseText` does.
      const record = { ...original };
      record.kind = kind;
      record.file = file;
      record.fields = { ...original.fields };
      if (record.ownPath && this.collection.sharesId(file)) record.sharesId = true;
      if (!sift || sift(record)) records.push(record);
    }
    return records;
  }

  private find(file: KindFile): KeptFile | undefined {
    const { draft, kind } = this.collection;
    const { files, consulted, consultedPaths } = this.kept;
    // A stamp says nothing of an edit that is only in the draft.
    const isEdited = draft.touched.length > 0;
    if (isEdited && (kind.folder || !consulted.isEmpty || consultedPaths !== undefined)) return undefined;
    const old = files.get(file.path);
    if (old && isUnchanged(old.absolute, old.stamp) && (old.siblings?.areUnchanged() ?? true)) return old;
    files.delete(file.path);
    const fresh = isEdited ? undefined : attempt(() => this.parse(file));
    if (!fresh || fresh instanceof DocketryError) return undefined;
    files.set(file.path, fresh);
    return fresh;
  }

  private parse(file: KindFile): KeptFile | undefined {
    const { kind, workspace, consulted, match } = this.kept;
    const absolute = `${workspace.root}/${file.path}`;
    const stamp = takeStamp(absolute);
    const text = stamp && this.collection.draft.readScanned(file.path);
    if (!stamp || text === undefined || findMergeConflict(text)) return undefined;
    this.parser ??= openParser(this.kept, new WeakRef(this.collection), this.makeReader);
    const { draft, reader } = this.parser;
    const folder = kind.folder && namedFolderOf(file);
    const siblings = folder ? new Stamps() : undefined;
    const skipped: Warning[] = [];
    draft.watch = (path) =>
      ((path.startsWith(`${folder}/`) && siblings) || consulted).take(`${workspace.root}/${path}`);
    try {
      const records = reader.read(match(file.path) ?? file, text, {
        skip: (warning) => skipped.push(warning),
      });
      return { absolute, stamp, siblings, records, skipped };
    } finally {
      draft.watch = undefined;
    }
  }
}

interface Parser {
  draft: WatchedDraft;
  reader: Reader;
}

const pathsOf = (collection: Neighbours): string => collection.readablePaths().join('\n');

/** A kept record may refer to its reader, which therefore must not hold on to the collection and all its records. */
function openParser(kept: KeptKind, current: WeakRef<Neighbours>, makeReader: MakeReader): Parser {
  const draft = new WatchedDraft(kept.workspace);
  draft.watch = (path) => kept.consulted.take(`${kept.workspace.root}/${path}`);
  const consult = (): Neighbours | undefined => {
    const collection = current.deref();
    kept.consultedPaths ??= collection && pathsOf(collection);
    return collection;
  };
  const reader = makeReader({
    draft,
    kind: kept.kind,
    files: () => consult()?.files() ?? [],
    readablePaths: () => consult()?.readablePaths() ?? [],
    sharesId: () => false,
  });
  return { draft, reader };
}
