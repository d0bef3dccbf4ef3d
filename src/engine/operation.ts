import type { Draft } from '../changes/draft.ts';
import type { Effect } from '../kinds/kind.ts';
import { Holders } from '../query/claims/holders.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { RecordChange } from './rules/record-change.ts';

/** An effect on other records. They are found before the change is written, since it may undo the link to them. */
export interface PendingEffect {
  effect: Effect;
  change: RecordChange;
  targets: StoredRecord[];
  /** For `listUnder`: the records that listed this one until now. */
  former: StoredRecord[];
}

/** A record that is claimed, started or finished. `deed` ends the sentence "It cannot …". */
export interface Advance {
  record: StoredRecord;
  deed: string;
}

/**
 * One write that a user has asked for: its draft, and the work that waits until all its records are edited. A function
 * that takes an operation obeys the kinds' rules and sets off their effects, and `finalizeRecords` must follow it.
 */
export class Operation {
  readonly draft: Draft;
  /** Queued, so that one record's write never starts inside another's. */
  readonly effects: PendingEffect[] = [];
  /** Tested at the end, since a record may be finished together with what it depends on. */
  readonly advances: Advance[] = [];
  /** False for the operations that deal with claims themselves. */
  readonly warnsOfClaims: boolean;
  private readHolders: Holders | undefined;

  constructor(draft: Draft, { warnsOfClaims = true } = {}) {
    this.draft = draft;
    this.warnsOfClaims = warnsOfClaims;
  }

  get holders(): Holders {
    this.readHolders ??= new Holders(this.draft.workspace);
    return this.readHolders;
  }
}
