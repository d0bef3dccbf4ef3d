// Work that is past its date, or has gone quiet.

import type { StoredRecord } from '../storage/record.ts';
import { daysBetween } from '../util/dates.ts';
import { toText } from '../util/value.ts';
import { counted } from '../util/words.ts';
import { dateIn } from './standing.ts';
import type { Survey } from './survey.ts';

const STALE_DAYS = { active: 14, open: 30 };

export function overdueReason(survey: Survey, record: StoredRecord): string | undefined {
  const due = dateIn(record, 'due');
  return due && due < survey.today ? `${counted(daysBetween(due, survey.today), 'day')} overdue` : undefined;
}

/**
 * Why a record is stale: by the kind's own rule, else by its newest date. Not by its file's time, which a clone
 * resets.
 */
export function staleReason(survey: Survey, record: StoredRecord): string | undefined {
  const standing = survey.standingOf(record);
  if (standing !== 'active' && standing !== 'open') return undefined;
  const { stale, fields } = record.kind;
  if (stale) {
    const minutes = Math.floor((Date.now() - Date.parse(toText(record.fields[stale.field]))) / 60_000);
    if (!(minutes >= stale.minutes)) return undefined;
    return `Silent for ${minutes < 120 ? counted(minutes, 'minute') : minutes < 2880 ? counted(Math.floor(minutes / 60), 'hour') : counted(Math.floor(minutes / 1440), 'day')}`;
  }
  let newest = '';
  for (const { name, type } of fields) {
    const date = type === 'date' && name !== 'due' && dateIn(record, name);
    if (date && date > newest) newest = date;
  }
  const days = newest ? daysBetween(newest, survey.today) : 0;
  return days > STALE_DAYS[standing] ? `Nothing since ${newest}` : undefined;
}
