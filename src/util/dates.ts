// Dates are `YYYY-MM-DD` strings throughout. They sort as text and belong to no time zone.

import { MONTH_NAMES } from './languages.ts';
import type { Span } from './splice.ts';
import { own } from './value.ts';
import { fold } from './words.ts';

const DAY = 86_400_000;
const pad = (number: number, digits = 2): string => String(number).padStart(digits, '0');

export function localDate(time: Date): string {
  return `${pad(time.getFullYear(), 4)}-${pad(time.getMonth() + 1)}-${pad(time.getDate())}`;
}

export function localTime(time: Date): string {
  return `${pad(time.getHours())}:${pad(time.getMinutes())}`;
}

export function today(): string {
  return localDate(new Date());
}

export function hasDateShape(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text);
}

export function isDate(text: string): boolean {
  if (!hasDateShape(text)) return false;
  const year = Number(text.slice(0, 4));
  const month = Number(text.slice(5, 7));
  const day = Number(text.slice(8));
  if (year < 1 || month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
}

const TIME = String.raw`(?:(?:t|,? (?:at )?)\d\d?:\d\d.*)?`;
const YEAR_FIRST = new RegExp(
  String.raw`^(\d{4})(?:[-/.年년] ?)(\d\d?)(?:[-/.月월] ?)(\d\d?)[日일.]?${TIME}$`,
);
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const YEAR_LAST = new RegExp(String.raw`^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})${TIME}$`);
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* )?';
const DAY_OF_MONTH = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?`;
const IN_WORDS = [
  String.raw`${DAY_OF_MONTH}(?: of | de |[-/ ])?(?<month>[a-z]{3,9})\.?(?: de |,? |[-/])?(?<year>\d{4})`,
  String.raw`(?<month>[a-z]{3,9})\.?[-/ ]${DAY_OF_MONTH}(?:, ?|[-/ ])(?<year>\d{4})`,
  String.raw`(?<year>\d{4})[-/ ](?<month>[a-z]{3,9})[-/ ]${DAY_OF_MONTH}`,
].map((form) => new RegExp(`^${WEEKDAY}${form}${TIME}$`));

/** Reads a date as people type it: `2031/3/4`, `4 March 2031`, `26.03.2031`. Undefined if it is ambiguous. */
export function readDate(text: string): string | undefined {
  if (isDate(text)) return text;
  const [date, ...others] = possibleDates(text);
  return others.length ? undefined : date;
}

/** `03/04/2025` is March in some countries and April in others. With a short year, any part could be the day. */
export function isAmbiguousDate(text: string): boolean {
  return possibleDates(text).length > 1 || /^\d\d?([-/.])\d\d?\1\d\d$/.test(text);
}

function possibleDates(typed: string): string[] {
  if (typed.length > 80) return [];
  const text = fold(typed)
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(/^[\s*_`[]+|[\s*_`\]]+$/g, '');
  const [, year, month, day] = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? [];
  const [, first, second, lastYear] = YEAR_LAST.exec(text) ?? [];
  const named = IN_WORDS.map((form) => form.exec(text)?.groups).find(Boolean);
  const readings = [
    [year, month, day],
    [lastYear, first, second],
    [lastYear, second, first],
    [named?.year, monthNumber(named?.month ?? ''), named?.day],
  ];
  const dates = readings.map(([y, m, d]) => `${y}-${pad(Number(m))}-${pad(Number(d))}`);
  return [...new Set(dates.filter(isDate))];
}

/** Accepts an abbreviation such as "sept", as long as only one month begins that way. */
function monthNumber(name: string): number | undefined {
  const numbers = MONTH_NAMES.flatMap((names, index) => (` ${names}`.includes(` ${name}`) ? index + 1 : []));
  return numbers.length === 1 ? numbers[0] : undefined;
}

const DATE_LIKE =
  /\d{4}[-/.年]\d\d?[-/.月]\d\d?日?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?(?:st|nd|rd|th|er|\.)? \p{L}{3,9}\.?,? \d{4}|\p{L}{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}/u;

/** Finds the first date in a sentence. `date` is undefined if it is ambiguous, such as `03/04/2031`. */
export function findDate(text: string): (Span & { date: string | undefined }) | undefined {
  const match = /\d{4}/.test(text) ? DATE_LIKE.exec(text.slice(0, 1000)) : null;
  if (!match || !possibleDates(match[0]).length) return undefined;
  return { start: match.index, end: match.index + match[0].length, date: readDate(match[0]) };
}

export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}

export function daysBetween(from: string, to: string): number {
  return Math.round((Date.parse(to) - Date.parse(from)) / DAY);
}

const weekStart = (date: string): string => addDays(date, -new Date(date).getUTCDay());
const monthStart = (date: string): string => `${date.slice(0, 8)}01`;
const quarterStart = (date: string): string =>
  `${date.slice(0, 5)}${pad(Math.floor((Number(date.slice(5, 7)) - 1) / 3) * 3 + 1)}-01`;

/** Named spans of days, each as its first and last day. A week starts on Sunday. */
export const DATE_RANGES: Record<string, (now: string) => [string, string]> = {
  today: (now) => [now, now],
  yesterday: (now) => [addDays(now, -1), addDays(now, -1)],
  last_week: (now) => [addDays(weekStart(now), -7), addDays(weekStart(now), -1)],
  last_month: (now) => [monthStart(addDays(monthStart(now), -1)), addDays(monthStart(now), -1)],
  week_to_date: (now) => [weekStart(now), now],
  month_to_date: (now) => [monthStart(now), now],
  quarter_to_date: (now) => [quarterStart(now), now],
  year_to_date: (now) => [`${now.slice(0, 4)}-01-01`, now],
};

/** The present moment in ISO form, to the second. */
export function timestamp(): string {
  return `${new Date().toISOString().slice(0, 19)}Z`;
}

// The times that a filter compares with: a span of days, or one instant.

export type Moment = { days: [first: string, last: string] } | { instant: number };

const MINUTES: Record<string, number> = { min: 1, h: 60 };
const DAYS: Record<string, number> = { d: 1, w: 7 };
const TIMESTAMP = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?$/i;

/** A named range such as `last_week`, a time from now such as `-30d` or `+2h`, or a timestamp. */
export function readMoment(text: string): Moment | undefined {
  const range = own(DATE_RANGES, text.toLowerCase().replace(/[ -]/g, '_'));
  if (range) return { days: range(today()) };
  const [, count, unit = ''] = /^([+-]\d{1,5}) ?(min|[hdw])$/.exec(text) ?? [];
  if (DAYS[unit]) {
    const day = addDays(today(), Number(count) * DAYS[unit]);
    return { days: [day, day] };
  }
  if (MINUTES[unit]) return { instant: Date.now() + Number(count) * MINUTES[unit] * 60_000 };
  const instant = readInstant(text);
  return instant === undefined ? undefined : { instant };
}

/** Undefined for anything but a date with a time of day. */
export function readInstant(text: string): number | undefined {
  const instant = text.length > 10 && TIMESTAMP.test(text) ? Date.parse(text) : Number.NaN;
  return Number.isNaN(instant) ? undefined : instant;
}

/** The day on which an instant falls here. */
export const dayOf = (instant: number): string => localDate(new Date(instant));
