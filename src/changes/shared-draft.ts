// Text that is derived for a tracked file, such as a view or a report, must come out the same in every clone.

import { checkoutOf, notCheckedOut } from '../workspace/checkout.ts';
import { Draft } from './draft.ts';
import type { EditLog } from './edit-log.ts';

/** Another draft, for reading only, without the files that git ignores. What a clone lacks, it refuses to guess. */
export class SharedDraft extends Draft {
  override readonly touched: string[];
  override readonly log: EditLog;
  readonly whole: Draft;

  constructor(whole: Draft) {
    super(whole.workspace);
    this.whole = whole;
    this.touched = whole.touched;
    this.log = whole.log;
  }

  hides(path: string): boolean {
    return checkoutOf(this.whole).ignores(path);
  }

  override readScanned(path: string): string | undefined {
    if (checkoutOf(this.whole).leftOut.has(path)) throw notCheckedOut(path);
    return this.hides(path) ? undefined : this.whole.readScanned(path);
  }

  override exists(path: string): boolean {
    return this.whole.exists(path) && !this.hides(path);
  }
}

const sharedView = (draft: Draft): Draft => new SharedDraft(draft);

/** The draft to read from, for text that goes into the file at `path`. */
export function draftFor(draft: Draft, path: string): Draft {
  return draft instanceof SharedDraft || checkoutOf(draft).ignores(path) ? draft : draft.cached(sharedView);
}
