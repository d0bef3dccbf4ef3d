// What the names of a folder's files are made of.

import { readDateAs } from '../../util/date-format.ts';
import { isDate, readDate } from '../../util/dates.ts';
import { shareOf, tally } from '../tally.ts';

/** Stands for the date's field in a form, until that field has a name. */
export const DATE = '<date>';

export interface Name {
  style: 'number' | 'date' | 'slug';
  /** As a kind's `path` writes it, without the extension. */
  form: string;
  /** The letters before the number or the date. */
  prefix: string;
  number?: string | undefined;
  /** The year in which the number counts. */
  year?: string | undefined;
  /** The day, or only the month or the year. */
  date?: string | undefined;
  /** Set where a whole date is not written as `YYYY-MM-DD` or `YYYYMMDD`. */
  dateFormat?: string | undefined;
  slug?: string | undefined;
}

export const asSlug = (stem: string): Name => ({ style: 'slug', form: '{{slug}}', prefix: '', slug: stem });

const YEAR = String.raw`(?:19|20)\d\d`;
const named = (middle: string): RegExp =>
  new RegExp(`^(?<prefix>(?:[A-Za-z][A-Za-z_ .-]{0,40})?)${middle}(?:(?<gap>[-–—_ .]{1,3})(?<slug>.+))?$`);
const DAY = named(String.raw`(?<day>${YEAR}(?<mark>[-_.]?)\d\d\k<mark>\d\d|\d\d[-_.]\d\d[-_.]${YEAR})`);
const IN_YEAR = named(String.raw`(?<year>${YEAR})(?<mark>[-_])(?<number>\d{2,5})`);
const NUMBER = named(String.raw`(?<number>\d{1,7})`);

function parseName(stem: string, isDayFirst: boolean): Name {
  const groups = (DAY.exec(stem) ?? IN_YEAR.exec(stem) ?? NUMBER.exec(stem))?.groups;
  const { prefix = '', day, year, mark = '', number, gap, slug } = groups ?? {};
  const around = (middle: string): Pick<Name, 'form' | 'prefix' | 'slug'> => ({
    form: `${prefix}${middle}${slug ? `${gap}{{slug}}` : ''}`,
    prefix,
    slug,
  });
  if (day) {
    const parts = /^\d{4}/.test(day)
      ? ['YYYY', 'MM', 'DD']
      : isDayFirst
        ? ['DD', 'MM', 'YYYY']
        : ['MM', 'DD', 'YYYY'];
    const format = parts.join(/\D/.exec(day)?.[0] ?? '');
    const date = readDateAs(day, format) ?? readDate(day) ?? day;
    if (format === 'YYYYMMDD')
      return isDate(date) ? { style: 'date', date, ...around(`{{compact ${DATE}}}`) } : asSlug(stem);
    const dateFormat = format === 'YYYY-MM-DD' ? undefined : format;
    return { style: 'date', date, dateFormat, ...around(`{{${DATE}}}`) };
  }
  // `1.2.3` is a version, and `2031-3-2` a date that no path can describe.
  if (!number || /^\D*[1-9]\d*\.\d|^\d{4}-\d\d?-\d\d?(?!\d)/.test(stem)) return asSlug(stem);
  if (!year) return { style: 'number', number, ...around('{{number}}') };
  return /^(?:0[1-9]|1[0-2])$/.test(number) && !/^[A-Z]{2,}[-_]$/.test(prefix)
    ? { style: 'date', date: `${year}-${number}`, ...around(`{{year ${DATE}}}${mark}{{month ${DATE}}}`) }
    : { style: 'number', number, year, ...around(`{{year ${DATE}}}${mark}{{number}}`) };
}

const IN_YEAR_FOLDER = named('(?<day>(?:0[1-9]|1[0-2])-(?:[0-2]\\d|3[01]))');

/** `2031/sync-03-02`, whose year is its folder. */
export function asDayOfYear(stem: string, year: string): Name | undefined {
  const { prefix = '', day, gap, slug } = IN_YEAR_FOLDER.exec(stem)?.groups ?? {};
  const form = `${prefix}{{${DATE}}}${slug ? `${gap}{{slug}}` : ''}`;
  return day ? { style: 'date', form, prefix, slug, date: `${year}-${day}`, dateFormat: 'MM-DD' } : undefined;
}

export const looksOrdered = (stem: string): boolean => {
  const { style, prefix, number = '' } = parseName(stem, true);
  return style !== 'slug' && (!prefix || /^0\d/.test(number) || /^[A-Z]{2,}[-_]?$/.test(prefix));
};

/** Reads the names together, since only the others tell whether the 2 in `oauth-2` is a record's number. */
export function parseNames(stems: readonly string[]): Name[] {
  const isDayFirst = !stems.some((stem) => /(?:^|\D)\d\d[-_.](?:1[3-9]|[23]\d)[-_.]\d{4}/.test(stem));
  const names = stems.map((stem) => parseName(stem, isDayFirst));
  const counts = new Map(tally(names.map(({ style, prefix }) => style + prefix.toLowerCase())));
  const numbered = names.filter(({ style }) => style === 'number');
  const isYear = new RegExp(`^${YEAR}$`);
  const areYears =
    shareOf(numbered, ({ number = '', prefix, year }) => !prefix && !year && isYear.test(number)) === 1;
  const dated = names.filter(({ style }) => style === 'date').length;
  const isYearly = shareOf(numbered, ({ year }) => year) >= 0.5;
  return names.map((name, index): Name => {
    const stem = stems[index] ?? '';
    const { style, prefix, form, number = '', slug, year } = name;
    if (style === 'number' && areYears)
      return {
        ...name,
        style: 'date',
        number: undefined,
        date: number,
        form: form.replace('number', `year ${DATE}`),
      };
    if (year && !isYearly && !prefix)
      return {
        style: 'number',
        prefix,
        number: year,
        slug: stem.slice(5),
        form: `{{number}}${stem[4]}{{slug}}`,
      };
    const count = counts.get(style + prefix.toLowerCase()) ?? 0;
    const isUsual =
      (count >= 0.4 * names.length && (count > 1 || /^[A-Z]{2}/.test(prefix))) ||
      (style === 'date' && count > 2 && count >= 0.4 * dated);
    if (!prefix || isUsual || /^0\d/.test(number) || (number && /^[A-Z-]{3,}$/.test(prefix))) return name;
    // The words before a date vary, so they are the slug.
    const [, words, gap] = (style === 'date' && !slug && /^(.+?)([-_ .]+)$/.exec(prefix)) || [];
    return words
      ? { ...name, prefix: '', slug: words, form: `{{slug}}${gap}${form.slice(prefix.length)}` }
      : asSlug(stem);
  });
}
