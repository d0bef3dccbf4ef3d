// How often something comes round, as todo.txt (`1w`, `+1m`) and Obsidian's Tasks plugin (`every week`) write it.

import { MONTHS } from './date-format.ts';
import {
  addInterval,
  dayInMonth,
  type Interval,
  readInterval,
  readWeekday,
  weekdayOf,
} from './date-words.ts';
import { addDays, daysBetween, isDate } from './dates.ts';

export interface Recurrence {
  interval: Interval;
  /** Whether it counts from the day on which the last one was finished, and not from that one's date. */
  isFromFinish: boolean;
  /** Whether the next one gets a date even if the last had none. */
  needsDate: boolean;
  /** Which days of the week, month or year will do. Without it, the interval alone decides. */
  fits?: DayTest;
}

/** `from` is the day that the search began on. */
type DayTest = (date: string, from: string) => boolean;

const ADVERBS = new Map([
  ['daily', 'day'],
  ['weekly', 'week'],
  ['monthly', 'month'],
  ['yearly', 'year'],
]);
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];
/** Enough for 29 February. */
const MOST_YEARS = 8;

export function readRecurrence(typed: string): Recurrence | undefined {
  if (typed.length > 200) return undefined;
  const text = typed.trim().toLowerCase().replace(/\s+/g, ' ');
  const [, strict, short] = /^(\+?)(\d{0,4}[dbwmy])$/.exec(text) ?? [];
  if (short) {
    const interval = readInterval(short);
    return interval?.count ? { interval, isFromFinish: !strict, needsDate: true } : undefined;
  }
  const [, every, period = '', days, whenDone] =
    /^(every )?(.+?)(?: on (.+?))?( when done)?$/.exec(text) ?? [];
  const pattern = readPattern(every ? period.replace(/^other /, '2 ') : (ADVERBS.get(period) ?? ''), days);
  return pattern?.interval.count ? { ...pattern, isFromFinish: !!whenDone, needsDate: false } : undefined;
}

function readPattern(
  period: string,
  days: string | undefined,
): Pick<Recurrence, 'interval' | 'fits'> | undefined {
  const weekdays = readList(period, onWeekday);
  if (weekdays) return days ? undefined : { interval: { count: 1, unit: 'w' }, fits: weekdays };
  const months = readList(period, inMonth);
  const interval: Interval | undefined = months ? { count: 1, unit: 'y' } : readInterval(period);
  if (!interval || (!days && !months)) return interval && { interval };
  const day =
    days === undefined
      ? (date: string, from: string): boolean => date === dayInMonth(date, 0, Number(from.slice(8)))
      : interval.unit === 'w'
        ? readList(days, onWeekday)
        : (interval.unit === 'm' || months) && readList(days, onDayOfMonth);
  if (!day) return undefined;
  return { interval, fits: (date, from) => day(date, from) && (months?.(date, from) ?? true) };
}

/** `monday, wednesday and friday`: a test that any of them passes. Undefined unless all are understood. */
function readList(text: string, read: (item: string) => DayTest | undefined): DayTest | undefined {
  const tests = text.split(/,? and |, ?/).map(read);
  return tests.every(Boolean) ? (date, from) => tests.some((test) => test?.(date, from)) : undefined;
}

function onWeekday(name: string): DayTest | undefined {
  const day = readWeekday(name.replace(/days$/, 'day'));
  return day === undefined ? undefined : (date) => weekdayOf(date) === day;
}

function inMonth(name: string): DayTest | undefined {
  const month = MONTHS.findIndex((one) => name.length > 2 && one.toLowerCase().startsWith(name)) + 1;
  return month ? (date) => Number(date.slice(5, 7)) === month : undefined;
}

/** `the 15th`, `the last`, `the 2nd friday` or `the 2nd last friday`. */
function onDayOfMonth(text: string): DayTest | undefined {
  const [, digits, word = '', last, name] =
    /^(?:the )?(?:(\d\d?)(?:st|nd|rd|th)?|(first|second|third|fourth|fifth))? ?(last)? ?(?:day|([a-z]+))?$/.exec(
      text,
    ) ?? [];
  const nth = digits ? Number(digits) : ORDINALS.indexOf(word) + 1 || Number(!!last);
  const isWeekday = name ? onWeekday(name) : (): boolean => true;
  if (!nth || nth > (name ? 5 : 31) || !isWeekday) return undefined;
  return (date, from) => {
    const day = last ? daysBetween(date, dayInMonth(date, 0, 31)) + 1 : Number(date.slice(8));
    return isWeekday(date, from) && (name ? Math.ceil(day / 7) : day) === nth;
  };
}

/** Weeks start on Monday. */
function periodOf(date: string, { unit }: Interval): number {
  if (unit === 'w') return Math.floor(daysBetween('1970-01-05', date) / 7);
  return unit === 'y' ? Number(date.slice(0, 4)) : Number(date.slice(0, 4)) * 12 + Number(date.slice(5, 7));
}

/** The first day after `from` that fits. Undefined if there is none, as for 30 February. */
export function nextOccurrence({ interval, fits }: Recurrence, from: string): string | undefined {
  if (!fits) return [addInterval(from, interval)].find(isDate);
  const start = periodOf(from, interval);
  for (let days = 1; days <= MOST_YEARS * 366; days++) {
    const date = addDays(from, days);
    if (isDate(date) && (periodOf(date, interval) - start) % interval.count === 0 && fits(date, from))
      return date;
  }
  return undefined;
}
