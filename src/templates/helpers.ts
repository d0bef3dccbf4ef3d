import { escapeBlocks } from '../syntax/markdown/escape.ts';
import { findAll, withGroups } from '../syntax/search.ts';
import { MONTHS } from '../util/date-format.ts';
import { isDate } from '../util/dates.ts';
import { lazy } from '../util/lazy.cjs';
import { kebabCase } from '../util/slug.ts';
import { splice } from '../util/splice.ts';
import { isBlank, isMapping, own, toList, toText, type Value } from '../util/value.ts';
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

/** Handlebars adds its options as a last argument. */
type Helper = (...values: Value[]) => Value;

/** Among a template's values, the functions by which helpers see the disk. No template can name them. */
export const EXISTS = Symbol('exists');
export const PACKAGE = Symbol('package.json');

interface Disk {
  [EXISTS]?: (path: string) => boolean;
  [PACKAGE]?: () => Value;
}

const diskOf = (options: unknown): Disk => (options as { data: { root: Disk } }).data.root;

const isTrue = (value: Value | undefined): boolean => !isBlank(value) && value !== false;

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
  or: (...values) => {
    const found = values.slice(0, -1).find(isTrue) ?? values.at(-2);
    return found === false ? found : toText(found);
  },
  join: (list, separator) =>
    toList(list)
      .map(toText)
      .join(typeof separator === 'string' ? separator : ', '),
};

const PLOP_HELPERS = Object.fromEntries(
  Object.entries(PLOP_CASES).map(([name, convert]) => [name, onText(convert)]),
);

/** A field may have one of these names: `{{plural}}` is then the field, and `{{plural name}}` the helper. */
const SHARED_HELPERS: Record<string, Helper> = {
  plural: onText((text) => inflect(text, lazy.pluralize().plural)),
  singular: onText((text) => inflect(text, lazy.pluralize().singular)),
  upperFirst: onText(capitalize),
  and: (...values) => values.slice(0, -1).every(isTrue),
  not: (value) => !isTrue(value),
  replace: (text, old, fresh) =>
    toText(old)
      ? toText(text)
          .split(toText(old))
          .join(isMapping(fresh) ? '' : toText(fresh))
      : toText(text),
  replacePattern: (value, pattern, fresh) => {
    const text = toText(value);
    return findAll('an answer', text, { text: toText(pattern), isPattern: true }).reduceRight(
      (result, match) =>
        splice(
          result,
          { start: match.index, end: match.index + match[0].length },
          withGroups(isMapping(fresh) ? '' : toText(fresh), match),
        ),
      text,
    );
  },
  nth: (list, index) => toList(list).at(Number(index)) ?? '',
  exists: (...parts) => diskOf(parts.pop())[EXISTS]?.(parts.map(toText).join('')) ?? false,
  pkg: (...values) =>
    (toText(values[0]).match(/[^.[\]]+/g) ?? []).reduce<Value | undefined>(
      (value, key) =>
        Array.isArray(value) ? value[Number(key)] : isMapping(value) ? own(value, key) : undefined,
      diskOf(values.at(-1))[PACKAGE]?.(),
    ) ?? '',
};

/** Changes the last word of a name in any case, so that `SalesPerson` gives `SalesPeople`. */
const inflect = (text: string, change: (word: string) => string): string =>
  text.replace(/(?:\p{Lu}?\p{Ll}+|\p{Lu}+)$/u, (word) => change(word));

// Where the two differ, a record keeps ours, because the names of its files depend on them.
const RECORD_HELPERS = { ...SHARED_HELPERS, ...PLOP_HELPERS, ...HELPERS };
const GENERATOR_HELPERS: Record<string, Helper> = {
  ...SHARED_HELPERS,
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
