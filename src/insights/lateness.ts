// Work that is past its date, or has gone quiet.

import { scopeOf } from '../links/link-scope.ts';
import { compileCondition } from '../query/filter.ts';
import { propertyOf } from '../query/properties.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { Condition } from '../syntax/condition.ts';
import { daysBetween } from '../util/dates.ts';
import { toText } from '../util/value.ts';
import { counted } from '../util/words.ts';
import { dateIn, type Survey } from './survey.ts';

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
  const { staleWhen, fields } = record.kind;
  if (staleWhen !== undefined) return staleByFilter(survey, record, staleWhen);
  let newest = '';
  for (const { name, type } of fields) {
    const date = type === 'date' && name !== 'due' && dateIn(record, name);
    if (date && date > newest) newest = date;
  }
  const days = newest ? daysBetween(newest, survey.today) : 0;
  return days > STALE_DAYS[standing] ? `Nothing since ${newest}` : undefined;
}

function staleByFilter(
  { draft, graph }: Survey,
  record: StoredRecord,
  clauses: Condition,
): string | undefined {
  const scope = scopeOf(draft, () => graph);
  if (!compileCondition(scope, clauses)(record)) return undefined;
  const time = clauses.find(({ operator }) => operator.startsWith('<'));
  const since = time && Date.parse(toText(propertyOf(scope, time.name)(record)));
  if (!since)
    return `Matches ${clauses.map(({ name, operator, value }) => name + operator + value).join(' ')}`;
  const minutes = Math.floor((Date.now() - since) / 60_000);
  if (minutes < 120) return `Silent for ${counted(minutes, 'minute')}`;
  return `Silent for ${minutes < 2880 ? counted(Math.floor(minutes / 60), 'hour') : counted(Math.floor(minutes / 1440), 'day')}`;
}
