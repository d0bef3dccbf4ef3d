// Where a record stands by its own state and text, before its dates and links are considered.

import { canEnd, isOver, type Standing, standingOfState } from '../kinds/standing.ts';
import { bodyOf, type StoredRecord } from '../storage/record.ts';
import { type Boxes, countBoxes, readCheckboxes } from '../syntax/markdown/checkboxes.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { readDate } from '../util/dates.ts';
import { toText } from '../util/value.ts';

export function ownStanding(record: StoredRecord): Standing {
  const standing = standingOfState(record);
  return ((standing === 'open' || standing === 'active') && record.entry?.shelf?.means) || standing;
}

export const isStarted = (record: StoredRecord): boolean => standingOfState(record) === 'active';

/** Whether it holds up what depends on it, and its parent. One that can never be finished, such as a note, does not. */
export const isUnfinished = (record: StoredRecord): boolean => canEnd(record) && !isOver(ownStanding(record));

/** A parent is ready when none of its children is unfinished, and not all of them were dropped. */
export const isReady = (children: readonly StoredRecord[]): boolean =>
  !children.some(isUnfinished) && children.some((child) => ownStanding(child) !== 'dropped');

/** What the record's `blocks` field says is in its way. Text such as "none" or "n/a" does not count. */
export function obstacleIn({ kind, fields }: StoredRecord): string | undefined {
  const field = kind.fields.find(({ blocks }) => blocks);
  const text = field && toText(fields[field.name]);
  return text && !/^\W*(none|nothing|n\/a)?\W*$/i.test(text.slice(0, 40)) ? text : undefined;
}

/** Why a record is blocked or parked in itself. */
export function describeStanding(record: StoredRecord): string {
  const shelf = ownStanding(record) !== standingOfState(record) && record.entry?.shelf;
  return shelf ? `It is listed as '${shelf.title}'` : `Its state is ${record.state}`;
}

export function dateIn({ fields }: StoredRecord, name: string | undefined): string | undefined {
  const value = name && fields[name];
  return value ? readDate(toText(value)) : undefined;
}

/** A record's progress. Where its reader has given it a figure, that is the one. */
export function boxesOf(record: StoredRecord): Boxes | undefined {
  const { text, boxText, fields } = record;
  const [, ticked, total] =
    (typeof fields.progress === 'string' && /^(\d+)\/(\d+)$/.exec(fields.progress)) || [];
  const boxes = total
    ? { ticked: Number(ticked), total: Number(total) }
    : countBoxes((boxText ?? text).includes('[') ? readCheckboxes(readLines(boxText ?? bodyOf(record))) : []);
  return boxes.total ? boxes : undefined;
}
