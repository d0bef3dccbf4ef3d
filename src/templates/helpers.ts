import { escapeBlocks } from '../syntax/markdown/escape.ts';
import { MONTHS } from '../util/date-format.ts';
import { isDate } from '../util/dates.ts';
import { kebabCase } from '../util/slug.ts';
import { isBlank, toList, toText, type Value } from '../util/value.ts';
import { capitalize, spaced } from '../util/words.ts';
import { PLOP_CASES } from './plop-helpers.ts';

/** The helpers that a path may use on a date, each with the shape of its result. */
export const DATE_PARTS: Record<string, { shape: string; of: (date: string) => string }> = {
  year: { shape: '\\d{4}', of: (date) => date.slice(0, 4) },
  month: { shape: '\\d\\d', of: (date) => date.slice(5, 7) },
  compact: { shape: '\\d{8}', of: (date) => date.replaceAll('-', '') },
};

function longDate(date: string): string {
  if (!isDate(date)) return date;
  return `${MONTHS[Number(date.slice(5, 7)) - 1]} ${Number(date.slice(8))}, ${date.slice(0, 4)}`;
}

type Helper = (first: Value, second: Value) => string | boolean | string[];

const onText =
  (convert: (text: string) => string): Helper =>
  (value) =>
    convert(toText(value));

/** docketry's own helpers. No field may have one of these names, so a name added here would break users' kinds. */
export const HELPERS: Record<string, Helper> = {
  ...Object.fromEntries(Object.entries(DATE_PARTS).map(([name, part]) => [name, onText(part.of)])),
  kebabCase: onText(kebabCase),
  snakeCase: onText((text) => kebabCase(text).replaceAll('-', '_')),
  upperCase: onText((text) => text.toUpperCase()),
  lowerCase: onText((text) => text.toLowerCase()),
  titleCase: onText((text) => spaced(text).split(' ').map(capitalize).join(' ')),
  longDate: onText(longDate),
  unpadded: onText((text) => text.replace(/^0+(?=\d)/, '')),
  initials: onText((text) => kebabCase(text).replaceAll('-', '').slice(0, 3).toUpperCase()),
  plain: onText(escapeBlocks),
  json: (value) => JSON.stringify(value ?? null),
  eq: (a, b) => toText(a) === toText(b),
  oneOf: (value, words) =>
    (Array.isArray(words) ? words.map(toText) : toText(words).split(' ')).includes(toText(value)),
  or: (a, b) => toText(isBlank(a) ? b : a),
  join: (list, separator) =>
    toList(list)
      .map(toText)
      .join(typeof separator === 'string' ? separator : ', '),
};

const PLOP_HELPERS = Object.fromEntries(
  Object.entries(PLOP_CASES).map(([name, convert]) => [name, onText(convert)]),
);
// Where the two differ, a record keeps ours, because the names of its files depend on them.
const RECORD_HELPERS = { ...PLOP_HELPERS, ...HELPERS };
const GENERATOR_HELPERS: Record<string, Helper> = {
  ...HELPERS,
  ...PLOP_HELPERS,
  split: (text, separator) =>
    toList(text)
      .flatMap((one) => toText(one).split(typeof separator === 'string' ? separator : ','))
      .flatMap((part) => part.trim() || []),
};

/** Everything that a template can call, besides Handlebars' `if`, `unless`, `each` and `with`. */
export function helpersFor({ isGenerator }: { isGenerator?: boolean | undefined }): Record<string, Helper> {
  return isGenerator ? GENERATOR_HELPERS : RECORD_HELPERS;
}
