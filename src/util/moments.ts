// The times that a filter compares with: a span of days, or one instant.

import { addDays, DATE_RANGES, localDate, today } from './dates.ts';
import { own } from './value.ts';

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
