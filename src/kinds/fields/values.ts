import { leavesBlockOpen } from '../../syntax/markdown/scanner/open-blocks.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { splitRemark } from '../../syntax/remarks.ts';
import { toLf } from '../../syntax/text-file.ts';
import { readDateInWords } from '../../util/date-words.ts';
import { hasDateShape, isAmbiguousDate, isDate, readDate, timestamp, today } from '../../util/dates.ts';
import { DocketryError } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { unhyphenated } from '../../util/slug.ts';
import { trimBlankLines } from '../../util/splice.ts';
import { isBlank, own, toList, type Value } from '../../util/value.ts';
import { fold, plural, quoted, spaced } from '../../util/words.ts';
import { type Field, findChoice } from '../kind.ts';
import { nothingMatches } from './disk-choices.ts';

const invalid = (message: string): DocketryError => new DocketryError('invalid-value', message);

export function missing(name: string, advice?: string): DocketryError {
  const message = `Missing required parameter: ${name}${advice ? `. ${advice}` : ''}`;
  return new DocketryError('missing-value', message, { field: name });
}

/** The refusal of a field that has no value, and needs one. */
export const unanswered = ({ name, message, choices, choicesFrom }: Field): DocketryError =>
  choicesFrom && !choices?.length ? nothingMatches(name, choicesFrom) : missing(name, message);

/** The refusal of a value that fails a check of the kind's own, in the kind's words if it has any. */
export const failsCheck = ({ name, message }: Field, text: string, usual: string): DocketryError =>
  invalid(`Invalid ${name} ${quoted(text)}. ${message ?? usual}`);

export function holdsMany(field: Field): boolean {
  return field.type === 'list' || field.many === true;
}

/** Checks a value that a user gave and puts it in its stored form. A blank one gives undefined. */
export function parseValue(field: Field, given: unknown): Value | undefined {
  if (!holdsMany(field)) return parseOne(field, given);
  const items = toList(given)
    .flatMap((item) => (typeof item === 'string' && namesSeveral(field, item) ? item.split(',') : item))
    .flatMap((item) => parseOne(field, item) ?? []);
  return items.length ? [...new Set(items)] : undefined;
}

/** Whether the commas in `a,b` divide it, because it could not be one item. */
function namesSeveral(field: Field, text: string): boolean {
  if (!text.includes(',')) return false;
  if (field.choices) return !findChoice(field, text.trim());
  if (field.type === 'ref')
    return text.split(',').every((one) => /^\s*(?:[\w-]+[:-])?\d[\d.]*\s*$/.test(one));
  return field.word === true;
}

function parseOne(field: Field, given: unknown): string | number | boolean | undefined {
  if (isBlank(given)) return undefined;
  if (typeof given === 'object')
    throw invalid(`Invalid ${field.name}: expected one value, got ${quoted(JSON.stringify(given))}`);
  const text = field.multiline
    ? parseProse(field.name, String(given), field.isEscaped)
    : parseLine(field.name, String(given));
  if (text === '') return undefined;
  if (field.choices) return parseChoice(field, text);
  switch (field.type) {
    case 'date':
      return parseDate(field.name, text);
    case 'time':
      if (text.toLowerCase() === 'now') return timestamp();
      if (isDate(text.slice(0, 10)) && text[10] === 'T' && Date.parse(text)) return text;
      throw invalid(`Invalid ${field.name} ${quoted(text)}. Expected a time such as 2031-12-31T09:30:00Z`);
    case 'number':
      if (/^-?\d{1,15}(\.\d{1,15})?$/.test(text)) return Number(text);
      throw invalid(`Invalid ${field.name} ${quoted(text)}. Expected a number`);
    case 'boolean':
      if (/^(true|yes|false|no|[tyfn])$/i.test(text)) return /^[ty]/i.test(text);
      throw invalid(`Invalid ${field.name} ${quoted(text)}. Expected true or false`);
    default:
      return parseText(field, field.tag && text.startsWith(field.tag) ? text.slice(field.tag.length) : text);
  }
}

function parseChoice(field: Field, text: string): string {
  const choice =
    findChoice(field, text) ??
    field.choices?.find(({ slug }) => slug && unhyphenated(slug) === unhyphenated(text)) ??
    field.choices?.find(({ name }) => fold(own(field.labels ?? {}, name) ?? '') === fold(text)) ??
    (field.isVariant ? partlyNamed(field, text) : undefined);
  if (choice) return choice.name;
  if (field.choicesFrom && !field.choices?.length) throw nothingMatches(field.name, field.choicesFrom);
  const valid = field.choices?.map(({ name }) => name).join(', ');
  throw invalid(`Invalid ${field.name} ${quoted(text)}. Valid ${plural(spaced(field.name))}: ${valid}`);
}

/** The one choice that has these letters in its name, as `devblog-post` has `dev-blog`. */
function partlyNamed(
  { choices = [] }: Field,
  text: string,
): NonNullable<Field['choices']>[number] | undefined {
  const part = unhyphenated(text);
  const found = part.length < 3 ? [] : choices.filter(({ name }) => unhyphenated(name).includes(part));
  return found.length === 1 ? found[0] : undefined;
}

/** A date as people type it, also in words such as `next friday`. With a `pattern`, only a text that matches it is read. */
export function parseDate(name: string, text: string, pattern?: string): string {
  if (text.toLowerCase() === 'today') return today();
  const date =
    pattern && !new RegExp(pattern, 'u').test(text)
      ? undefined
      : (readDate(text) ?? readDateInWords(text, today()));
  if (date) return date;
  const reason = hasDateShape(text)
    ? ', which is not a day in the calendar'
    : isAmbiguousDate(text)
      ? ', which is ambiguous: the day or the month could come first'
      : pattern || /\d\D\d/.test(text)
        ? ''
        : ". It can also be given as tomorrow, +3d or 'next friday'";
  throw invalid(
    `Invalid ${/date$/i.test(name) ? name : `${name} date`} format. Expected YYYY-MM-DD, got ${quoted(text)}${reason}`,
  );
}

/** A tag holds no dots or spaces, so `v1.4` is `v1-4`. */
export const asWord = (text: string): string => text.replace(/[. /:]+/g, '-');

function parseText(field: Field, given: string): string {
  const text = field.word ? asWord(given) : given;
  if (field.word && /[^\p{L}\p{N}\p{M}_-]/u.test(text))
    throw invalid(`Invalid ${field.name} ${quoted(given)}. Each can hold only letters, digits, _ and -`);
  const limit =
    field.maxLength ?? (field.name === 'title' ? LIMITS.titleCharacters : Number.POSITIVE_INFINITY);
  if (text.length > limit && (text.length > 2 * limit || [...text].length > limit)) {
    if (field.message && field.maxLength) throw failsCheck(field, text, '');
    throw new DocketryError('limit', `The ${field.name} is longer than the limit of ${limit} characters`);
  }
  if (field.pattern && !new RegExp(field.pattern, 'u').test(text)) {
    throw failsCheck(
      field,
      text,
      `${field.description ? `${field.description}. ` : ''}It must match ${field.pattern}`,
    );
  }
  return text;
}

function parseLine(name: string, given: string): string {
  const text = given.trim();
  if (/[\n\r\u0085\u2028\u2029]/.test(text)) throw invalid(`The ${name} must be one line`);
  return refuseControls(name, text);
}

/** Text of several lines that goes into a Markdown body. An entry's text `isEscaped`, so it can open nothing. */
export function parseProse(name: string, given: string, isEscaped = false): string {
  if (given.length > LIMITS.fileBytes) {
    throw new DocketryError(
      'limit',
      `The ${name} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`,
    );
  }
  const text = refuseControls(name, trimBlankLines(toLf(given.replace(/^\ufeff/, ''))));
  if (!isEscaped && findMergeConflict(text))
    throw invalid(
      `The ${name} has the marker lines of a merge conflict. To quote them, put them in a code fence`,
    );
  if (!isEscaped && leavesBlockOpen(text)) {
    throw invalid(
      `The ${name} opens a code fence or a comment and does not close it, which would hide the text after it`,
    );
  }
  return text;
}

function refuseControls(name: string, text: string): string {
  if (!/[^ -~\n]/.test(text)) return text;
  const code = /[^\P{Cc}\t\n]|[\p{Cs}\ufeff\ufffe\uffff]/u.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return text;
  const point = code.toString(16).toUpperCase().padStart(4, '0');
  throw invalid(`The ${name} holds the unprintable character U+${point}. Only text is accepted`);
}

/** A value as a file has it, in the form that `parseValue` gives. What does not fit is left for `check`. */
export function readValue(field: Field, stored: Value): Value {
  if (stored === null) return stored;
  return holdsMany(field) ? readMany(field, stored) : readOne(field, stored);
}

const isText = (item: Value): boolean => typeof item === 'string' && item !== '';

function readMany(field: Field, stored: Value): Value {
  if (Array.isArray(stored) && !field.choices && stored.every(isText)) return stored;
  const items =
    typeof stored === 'string'
      ? field.type === 'ref'
        ? splitRefs(stored).map(withoutRemark)
        : splitItems(stored)
      : toList(stored);
  return items.filter((item) => !isBlank(item)).map((item) => readOne(field, item));
}

function readOne(field: Field, stored: Value): Value {
  if (typeof stored === 'object') return stored;
  const text = typeof stored === 'string' ? stored : String(stored);
  if (field.choices)
    return (
      (findChoice(field, text) ?? findChoice(field, splitRemark(text.slice(0, 500), 'choice')[0]))?.name ??
      text
    );
  if (field.type === 'date')
    return text.length === 10 && text[4] === '-' && text[7] === '-'
      ? text
      : (readDate(splitRemark(text.slice(0, 500), 'date')[0]) ?? text);
  if (field.type === 'number') return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
  if (field.type === 'boolean') return /^(true|yes|false|no)$/i.test(text) ? /^[ty]/i.test(text) : text;
  return text;
}

/** At the commas, but for those in a remark in brackets. */
export function splitItems(text: string): string[] {
  return (text.match(/(?:\([^()]{0,200}\)|[^,]){1,5000}/g) ?? []).map((item) => item.trim());
}

/** Ids may also be joined by "and" or a semicolon. "None" and "N/A" name nothing. */
export function splitRefs(text: string): string[] {
  const listed = text.replace(/(?<=[\d)])(?: and | & |; ?| )(?=\[?[A-Z]+-\d)/g, ', ');
  return splitItems(listed).filter((item) => !/^(?:none|n\/a|[-–—])\.?$/i.test(item));
}

/** `TASK-001 (API only)` names TASK-001. */
export function withoutRemark(item: string): string {
  return /^\[([A-Z]+-\d+)\]\(/.exec(item)?.[1] ?? /^\S*\d(?=\s)/.exec(item)?.[0] ?? item;
}
