// Dates are `YYYY-MM-DD` strings throughout. They sort as text and belong to no time zone.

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

/** Reads a date as people write it in files: year first, with any separator, perhaps with a time. */
export function readDate(text: string): string | undefined {
  if (isDate(text)) return text;
  const parts = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[T ]\d\d?:\d\d.*)?$/.exec(text);
  const date = parts && `${parts[1]}-${pad(Number(parts[3]))}-${pad(Number(parts[4]))}`;
  return date && isDate(date) ? date : undefined;
}

/** `03/04/2025` is March in some countries and April in others. */
export function isAmbiguousDate(text: string): boolean {
  const parts = /^(\d\d?)[-/.](\d\d?)[-/.](?:\d\d){1,2}$/.exec(text);
  return parts !== null && Number(parts[1]) <= 12 && Number(parts[2]) <= 12;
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
