// Dates as a folder's records write them, such as `D MMMM YYYY` or `YYYY-MM-DD HH:mm:ss +hhmm`.

import { isDate, localDate, readDate } from './dates.ts';
import { literal } from './words.ts';

// Intl would give these too, but loading it takes longer than creating a record.
export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');

const TOKEN = /YYYY|M{1,4}|Do|DD?|HH|mm|ss|\+hh:?mm/g;
const pad = (number: number): string => String(number).padStart(2, '0');

/** Today gets the present time of day, since a site hides a post whose time lies ahead. Another day gets midnight. */
export function formatDate(date: string, format: string, now = new Date()): string {
  if (!isDate(date)) return date;
  const [year = '', month = '', day = ''] = date.split('-');
  const hasZone = format.includes('+hh');
  const isUtc = !hasZone && format.endsWith('Z');
  const offset = isUtc ? 0 : -now.getTimezoneOffset();
  const moment = new Date(now.getTime() + offset * 60_000).toISOString();
  const time = date === localDate(now) && moment.startsWith(date) ? moment.slice(11, 19) : '00:00:00';
  const zone = `${offset < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(offset) / 60))}:${pad(Math.abs(offset) % 60)}`;
  const name = MONTHS[Number(month) - 1] ?? '';
  const ordinal = (day[0] !== '1' && ['th', 'st', 'nd', 'rd'][Number(day[1])]) || 'th';
  const parts: Record<string, string> = {
    YYYY: year,
    M: String(Number(month)),
    MM: month,
    MMM: name.slice(0, 3),
    MMMM: name,
    D: String(Number(day)),
    DD: day,
    Do: Number(day) + ordinal,
    HH: time.slice(0, 2),
    mm: time.slice(3, 5),
    ss: time.slice(6),
    '+hhmm': zone.replace(':', ''),
    '+hh:mm': zone,
  };
  return format.replace(TOKEN, (token) => parts[token] ?? token);
}

/** Reads `03/04/2031`, which is ambiguous unless a format says whether the day or the month comes first. */
export function readDateAs(text: string, format: string): string | undefined {
  if (format.startsWith('YYYY_')) return readDate(text.replaceAll('_', '-'));
  const [, first = '', second = '', year] = /^(\d\d?)[-/._](\d\d?)[-/._](\d{4})$/.exec(text) ?? [];
  if (!year || !/^(D+.M{1,2}|M{1,2}.D+).Y/.test(format)) return undefined;
  return readDate(format[0] === 'D' ? `${year}-${second}-${first}` : `${year}-${first}-${second}`);
}

/** A regular expression for the dates that a format of digits writes. */
export function shapeOfDate(format: string): string {
  return literal(format).replace(/YYYY|MM|DD/g, (token) => `\\d{${token.length}}`);
}
