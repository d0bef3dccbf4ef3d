// Why a record cannot start.

import { describeStanding } from '../query/own-standing.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { shorten } from '../util/words.ts';
import { obstacleIn, type Suggestion, type Survey, toOverviewRecord } from './survey.ts';

export interface Blocked extends Suggestion {
  /** What it waits for, what that waits for, and so on for a few steps. */
  chain: string[];
}

const LONGEST_CHAIN = 4;

export function toBlocked(survey: Survey, record: StoredRecord): Blocked {
  const seen = [record];
  const chain: string[] = [];
  let next = holdsUp(survey, record);
  for (; next && chain.length < LONGEST_CHAIN && !seen.includes(next); next = holdsUp(survey, next)) {
    seen.push(next);
    chain.push(survey.refOf(next));
  }
  const end = next ? [seen.includes(next) ? `${refOf(next)} (a cycle)` : '…'] : [];
  const others = survey.blockersOf(record).length - 1;
  const path = chain.concat(end).join(' → ');
  const reason = path
    ? `Waits for ${path}${others > 0 ? `, and ${others} more` : ''}`
    : ownReason(survey, record);
  return Object.assign(toOverviewRecord(survey, record), { reason, chain });
}

function holdsUp(survey: Survey, record: StoredRecord): StoredRecord | undefined {
  return (
    survey.blockersOf(record)[0] ??
    survey
      .parentsOf(record)
      .find((parent) => survey.isOpenWork(parent) && survey.standingOf(parent) === 'blocked')
  );
}

function ownReason(survey: Survey, record: StoredRecord): string {
  const obstacle = obstacleIn(record)?.split('\n')[0];
  if (obstacle) return shorten(obstacle, 160);
  return survey.isBlockedInItself(record) ? describeStanding(record) : 'Waits for its parts';
}
