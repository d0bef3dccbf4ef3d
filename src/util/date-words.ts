// Dates that are told from today, such as `tomorrow`, `+3d` and `next friday`.

import { addDays, isDate } from './dates.ts';

/** `b` counts business days: Monday to Friday. */
export type Unit = 'd' | 'b' | 'w' | 'm' | 'y';

export interface Interval {
  count: number;
  unit: Unit;
}

const UNITS: [Unit, RegExp][] = [
  ['d', /^(?:d|days?)$/],
  ['b', /^(?:b|(?:business |working |work|week)days?)$/],
  ['w', /^(?:w|weeks?)$/],
  ['m', /^(?:m|months?)$/],
  ['y', /^(?:y|years?)$/],
];
const NUMBER_WORDS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten'];
const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const NEAR_DAYS = new Map([
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
]);

/** `3d`, `2 weeks`, `a month` or only `year`. In lower case. */
export function readInterval(text: string): Interval | undefined {
  const [, digits, name = ''] = /^(\d{1,4}) ?(.+)$/.exec(text) ?? [];
  const [first = '', ...rest] = text.split(' ');
  const spelled = /^an?$/.test(first) ? 1 : NUMBER_WORDS.indexOf(first) + 1;
  const unitName = digits ? name : spelled ? rest.join(' ') : text;
  const unit = UNITS.find(([, pattern]) => pattern.test(unitName))?.[0];
  return unit && { count: digits ? Number(digits) : spelled || 1, unit };
}

/** 0 for Sunday. A name may be cut short after three letters. */
export function readWeekday(name: string): number | undefined {
  const day = WEEKDAYS.findIndex((weekday) => name.length > 2 && weekday.startsWith(name));
  return day === -1 ? undefined : day;
}

export const weekdayOf = (date: string): number => new Date(date).getUTCDay();

export const isBusinessDay = (date: string): boolean => weekdayOf(date) % 6 !== 0;

/** This day of the month that is `months` after the date's, or its last day if it is shorter. */
export function dayInMonth(date: string, months: number, day: number): string {
  const last = new Date(date);
  last.setUTCMonth(last.getUTCMonth() + months + 1, 0);
  last.setUTCDate(Math.min(day, last.getUTCDate()));
  return last.toISOString().slice(0, 10);
}

/** A month after 31 January is the last day of February. */
export function addInterval(date: string, { count, unit }: Interval): string {
  if (unit === 'm' || unit === 'y')
    return dayInMonth(date, unit === 'y' ? count * 12 : count, Number(date.slice(8)));
  if (unit !== 'b') return addDays(date, unit === 'w' ? count * 7 : count);
  let day = date;
  for (let left = Math.abs(count); left > 0; left -= Number(isBusinessDay(day)))
    day = addDays(day, Math.sign(count));
  return day;
}

/** The day that the words mean when they are said on the day `now`. */
export function readDateInWords(typed: string, now: string): string | undefined {
  if (typed.length > 40) return undefined;
  const date = dayMeant(
    typed
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, ' '),
    now,
  );
  return date && isDate(date) ? date : undefined;
}

function dayMeant(text: string, now: string): string | undefined {
  const near = NEAR_DAYS.get(text);
  if (near !== undefined) return addDays(now, near);
  if (/^end of (?:the )?month$/.test(text)) return dayInMonth(now, 0, 31);
  if (/^end of (?:the )?year$/.test(text)) return `${now.slice(0, 4)}-12-31`;

  const [, before = '', middle = '', after] =
    /^([+-] ?|(?:in|next|last|this|on) |)(.+?)( ago)?$/.exec(text) ?? [];
  const direction = before.trim();
  const weekday = after || /[+-]|in/.test(direction) ? undefined : readWeekday(middle);
  if (weekday !== undefined) {
    // As GNU date has it: on a Friday, `friday` is today and `next friday` is a week on.
    const ahead = (weekday - weekdayOf(now) + 7) % 7;
    return addDays(now, direction === 'last' ? ahead - 7 : direction === 'next' ? ahead || 7 : ahead);
  }
  const interval = readInterval(middle);
  const sign = after ? (direction ? 0 : -1) : (SIGNS.get(direction) ?? 0);
  // `next` and `last` take a unit alone, and the others need a number.
  const isBare = !/^\d| /.test(middle);
  if (isBare !== /next|last/.test(direction)) return undefined;
  return interval && sign ? addInterval(now, { ...interval, count: interval.count * sign }) : undefined;
}

const SIGNS = new Map([
  ['+', 1],
  ['in', 1],
  ['next', 1],
  ['-', -1],
  ['last', -1],
]);
