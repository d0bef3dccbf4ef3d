import { bodyOf, type DocketRecord, refOf, type StoredRecord, toRecord } from '../storage/record.ts';
import { readCheckboxes } from '../syntax/markdown/checkboxes.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { readDate } from '../util/dates.ts';
import { toText } from '../util/value.ts';

export { canEnd, isOver, obstacleIn, ownStanding, roleOf, type Standing } from '../query/own-standing.ts';

export interface Boxes {
  ticked: number;
  total: number;
}

/** A record in an overview, with the ref that names it. */
export interface OverviewRecord extends DocketRecord {
  ref: string;
}

export const toOverviewRecord = (record: StoredRecord): OverviewRecord =>
  Object.assign(toRecord(record), { ref: refOf(record) });

export function dateIn({ fields }: StoredRecord, name: string | undefined): string | undefined {
  const value = name && fields[name];
  return value ? readDate(toText(value)) : undefined;
}

export function countBoxes(record: StoredRecord): Boxes | undefined {
  const { text, boxText } = record;
  const boxes = (boxText ?? text).includes('[') ? readCheckboxes(readLines(boxText ?? bodyOf(record))) : [];
  return boxes.length ? { ticked: boxes.filter((box) => box.ticked).length, total: boxes.length } : undefined;
}

export interface Suggestion extends OverviewRecord {
  /** One line on why it is listed. */
  reason: string;
}
