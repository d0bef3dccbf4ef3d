// One reading of every record and its links, for `status`, `next`, `report` and the rest.

import { Draft } from '../changes/draft.ts';
import { Graph } from '../links/graph.ts';
import { Standings } from '../links/standings.ts';
import { type Holders, holdersToShow } from '../query/claims/holders.ts';
import { dropText, gather } from '../query/gather-records.ts';
import { boxesOf } from '../query/own-standing.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../storage/record.ts';
import type { Boxes } from '../syntax/markdown/checkboxes.ts';
import type { Warning } from '../util/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';

export class Survey extends Standings {
  readonly draft: Draft;
  /** Every record, except those of a kind that is `partOf` another. */
  readonly records: StoredRecord[];
  readonly warnings: Warning[];
  /** Claims are no part of a standing, since a file that is made from a survey must be the same in every clone. */
  readonly holders: Holders;

  /** `visit` sees each record before its text is dropped. */
  constructor(source: Workspace | Draft, visit?: (record: StoredRecord) => void) {
    const draft = source instanceof Draft ? source : new Draft(source);
    const boxes = new Map<StoredRecord, Boxes>();
    const sift = (record: StoredRecord): boolean => {
      const own = boxesOf(record);
      if (own) boxes.set(record, own);
      visit?.(record);
      return dropText(record);
    };
    const { records, warnings } = gather(draft, undefined, { isWanted: () => true, sift });
    super(new Graph(draft, records), (record) => boxes.get(record) ?? boxesOf(record));
    this.draft = draft;
    this.records = records.filter(({ kind }) => !kind.partOf);
    this.warnings = [...warnings, ...this.graph.warnings];
    this.holders = holdersToShow(draft.workspace);
  }

  refOf(record: StoredRecord): string {
    return refOf(record);
  }

  /** Started, or claimed in a kind that has no state to say so. */
  isInProgress(record: StoredRecord): boolean {
    const standing = this.standingOf(record);
    return standing === 'active' || (standing === 'open' && this.holders.holdOn(record) !== undefined);
  }
}

// A record as the overviews give it.

export { isOver, roleOf, type Standing } from '../kinds/standing.ts';
export { dateIn, obstacleIn } from '../query/own-standing.ts';
export type { Boxes } from '../syntax/markdown/checkboxes.ts';

export interface HeldRecord extends DocketRecord {
  /** Who holds it, as `claim --list` says. Absent if nobody does. */
  claimedBy?: string[];
}

/** A record in an overview, with the ref that names it. */
export interface OverviewRecord extends HeldRecord {
  ref: string;
}

export function toHeldRecord(holders: Holders, record: StoredRecord): HeldRecord {
  const claimedBy = holders.holdOn(record)?.actors;
  return claimedBy ? { ...toRecord(record), claimedBy } : toRecord(record);
}

export const toOverviewRecord = ({ holders }: { holders: Holders }, record: StoredRecord): OverviewRecord =>
  Object.assign(toHeldRecord(holders, record), { ref: refOf(record) });

export interface Suggestion extends OverviewRecord {
  /** One line on why it is listed. */
  reason: string;
}
