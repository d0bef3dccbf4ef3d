// A record as the overviews give it.

import type { Holders } from '../query/claims/holders.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../storage/record.ts';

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
