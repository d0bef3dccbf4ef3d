// Text that follows from records, and is kept in a part of a file that people also edit: an index or a living view.

import type { Draft } from '../changes/draft.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { findMergeConflict } from '../syntax/merge-conflict.ts';

export interface Difference {
  line: number;
  message: string;
  /** Set where mending it would lose somebody's own words. */
  isKept?: boolean;
}

/** Both functions take the whole file's text, and find their part in it afresh, since other edits may have moved it. */
export interface DerivedText {
  path: string;
  /** Where the part says something else than the records do. */
  compare(text: string): Difference[];
  /** The text with the part up to date, and with all that was written by hand. */
  merge(text: string, aim: Aim): string;
}

export interface Stale {
  path: string;
  line: number;
  message: string;
  fix?: () => void;
}

/** One edit mends all of a part's differences. A file with a merge conflict has no one text to compare. */
export function findStale(draft: Draft, { path, compare, merge }: DerivedText): Stale[] {
  const text = draft.read(path);
  if (text === undefined || findMergeConflict(text)) return [];
  let isMended = false;
  const fix = (): void => {
    if (!isMended) draft.edit(path, merge);
    isMended = true;
  };
  return compare(text).map(({ isKept, ...difference }) => ({ path, ...difference, ...(!isKept && { fix }) }));
}
