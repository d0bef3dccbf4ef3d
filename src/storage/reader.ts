// The reading half of a storage. A collection uses it to turn a file's text into records.

import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import type { Warning } from '../util/errors.ts';
import type { KindFile, RecordFilter, StoredRecord, TextPrefilter } from './record.ts';

export interface ReadOptions {
  sift?: RecordFilter | undefined;
  mayPass?: TextPrefilter | undefined;
  /** The text's version in the draft's log, for a file that may have been edited. */
  version?: number | undefined;
  /** Reports something that looks like a record and cannot be read, in a file that otherwise can. */
  skip(warning: Warning): void;
}

export interface Reader {
  read(file: KindFile, text: string, options: ReadOptions): StoredRecord[];
  /** False if the files' raw texts show that `settleIds` would change nothing. */
  needsSettling?: ((texts: readonly string[]) => boolean) | undefined;
  /** For a reader that can give final ids only once it has seen all of a kind's records. */
  settleIds?: ((records: readonly StoredRecord[]) => void) | undefined;
}

/** What a reader may ask about a file's neighbours. It must read them through `draft`, where the record cache sees it. */
export interface Neighbours {
  draft: Draft;
  kind: Kind;
  files(): readonly KindFile[];
  readablePaths(): string[];
  sharesId(file: KindFile): boolean;
}
