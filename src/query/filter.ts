// Filtering and ordering records by any field.

import { startName } from '../kinds/inputs.ts';
import { fieldOf, findChoice, type Kind } from '../kinds/kind.ts';
import { recognizeState } from '../kinds/states.ts';
import { asWord, parseDate } from '../kinds/values.ts';
import { idKey } from '../storage/naming/id-key.ts';
import type { StoredRecord } from '../storage/record.ts';
import { DATE_RANGES, hasDateShape, readDate, today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { didYouMean } from '../util/suggest.ts';
import { isBlank, own, toList, toText, type Value } from '../util/value.ts';
import { compareText, fold, quoted } from '../util/words.ts';

const OWN_PROPERTIES = ['kind', 'id', 'title', 'path', 'state'];

export function namesState(kind: Kind, name: string): boolean {
  return (
    name === 'state' ||
    (kind.states.length > 0 && (name === startName(kind) || name === kind.stateField?.name))
  );
}

export function fieldValue(record: StoredRecord, name: string): Value | undefined {
  if (namesState(record.kind, name)) return record.state;
  if (name === 'kind') return record.kind.name;
  return name === 'id' || name === 'title' || name === 'path' ? record[name] : own(record.fields, name);
}

/** The field that a name means. A name that nothing has is a typing mistake, not an empty result. */
export function resolveFieldName(name: string, kinds: Kind[], records: StoredRecord[]): string {
  const declared = [
    ...OWN_PROPERTIES,
    ...kinds.flatMap((kind) => [startName(kind), ...kind.fields.map((field) => field.name)]),
  ];
  const match = [name, name.toLowerCase().replaceAll('-', '_')].find(
    (one) => declared.includes(one) || records.some((record) => Object.hasOwn(record.fields, one)),
  );
  if (match) return match;
  const known = [...new Set(declared)];
  throw new DocketryError(
    'invalid-value',
    `Unknown field ${quoted(name)}.${didYouMean(name, known)} Fields: ${known.join(', ')}`,
  );
}

export interface Filter {
  field: string;
  test(record: StoredRecord): boolean;
}

/** `field=value`, `!=`, `~` (contains), `<`, `<=`, `>` or `>=`. `a,b` is either, and nothing is "has no value". */
export function parseFilter(expression: string, kinds: Kind[], records: StoredRecord[]): Filter {
  const [, name, operator = '', rest = ''] = /^\s*([\w-]+)\s*(!=|<=|>=|[=<>~])(.*)$/s.exec(expression) ?? [];
  if (!name)
    throw new DocketryError(
      'usage',
      `Invalid filter ${quoted(expression)}. Write field=value, or use != ~ < <= > >=`,
    );
  const field = resolveFieldName(name, kinds, records);
  const wanted = rest.trim();
  const isDate = kinds.some((kind) => fieldOf(kind, field)?.type === 'date');
  const range = own(DATE_RANGES, kebabCase(wanted).replaceAll('-', '_'))?.(today());
  const values = (record: StoredRecord): string[] => toList(fieldValue(record, field)).map(toText);

  if (operator === '~')
    return { field, test: (record) => values(record).some((value) => fold(value).includes(fold(wanted))) };
  if (operator.endsWith('=') && !/^[<>]/.test(operator)) {
    const isEqual =
      wanted && (isDate || hasDateShape(wanted))
        ? inRange(range ?? dayOf(field, wanted))
        : equalsOneOf(kinds, field, wanted, records, range);
    const matches = (record: StoredRecord): boolean =>
      wanted ? values(record).some((value) => isEqual(value, record.kind)) : !values(record).length;
    return { field, test: (record) => matches(record) === (operator === '=') };
  }

  const isNumber = !isDate && /^-?\d+(\.\d+)?$/.test(wanted);
  const [first, last] = isNumber ? [wanted, wanted] : (range ?? dayOf(field, wanted));
  const bound = operator === '<' || operator === '>=' ? first : last;
  const passes = (value: string): boolean => {
    const date = readDate(value);
    // Progress such as 3/7 counts by what is ticked.
    const number = Number(value.replace(/^(\d+)\/\d+$/, '$1'));
    const order = isNumber ? number - Number(bound) : date ? compareText(date, bound) : Number.NaN;
    return (order === 0 && operator.endsWith('=')) || (operator.startsWith('<') ? order < 0 : order > 0);
  };
  return { field, test: (record) => values(record).some(passes) };
}

function dayOf(field: string, text: string): [string, string] {
  if (!/\d/.test(text)) {
    throw new DocketryError(
      'invalid-value',
      `Cannot compare ${field} with ${quoted(text)}. Give a number, a YYYY-MM-DD date or one of: ${Object.keys(DATE_RANGES).join(', ')}`,
    );
  }
  const date = parseDate(field, text);
  return [date, date];
}

const inRange =
  ([first, last]: [string, string]) =>
  (value: string): boolean => {
    const date = readDate(value);
    return date !== undefined && date >= first && date <= last;
  };

function equalsOneOf(
  kinds: Kind[],
  field: string,
  wanted: string,
  records: StoredRecord[],
  range: [string, string] | undefined,
): (value: string, kind: Kind) => boolean {
  const texts = [wanted, ...wanted.split(',').map((text) => text.trim())];
  const keysOf = (kind: Kind): Set<string> => {
    const declared = fieldOf(kind, field);
    const spell = (text: string): string | undefined => {
      if (namesState(kind, field)) return recognizeState(kind, text)?.name ?? kebabCase(text);
      if (field === 'id') return idKey(kind, text);
      const bare = declared?.tag && text.startsWith(declared.tag) ? text.slice(declared.tag.length) : text;
      return (declared && findChoice(declared, bare)?.name) ?? (declared?.word ? asWord(bare) : bare);
    };
    return new Set(
      texts.flatMap((text) => [
        fold(spell(text) ?? text),
        ...(declared?.word ? [fold(text.replace(/^#/, ''))] : []),
      ]),
    );
  };
  const keys = new Map(kinds.map((kind) => [kind, keysOf(kind)]));
  const isEqual = (value: string, kind: Kind): boolean =>
    (keys.get(kind)?.has(field === 'id' ? idKey(kind, value) : fold(value)) ?? false) ||
    (range !== undefined && inRange(range)(value));

  const known = [
    ...new Set(
      kinds.flatMap((kind) =>
        (namesState(kind, field) ? kind.states : (fieldOf(kind, field)?.choices ?? [])).map(
          ({ name }) => name,
        ),
      ),
    ),
  ];
  const isPossible = (): boolean =>
    kinds.some((kind) => known.some((name) => isEqual(name, kind))) ||
    records.some((record) =>
      toList(fieldValue(record, field)).some((value) => isEqual(toText(value), record.kind)),
    );
  if (wanted && kinds.length === 1 && known.length && !isPossible()) {
    throw new DocketryError(
      'invalid-value',
      `Invalid ${field} ${quoted(wanted)}. Valid values: ${known.join(', ')}`,
    );
  }
  return isEqual;
}

/** Choices and states keep their declared order. Records without the field come last either way. */
export function sortRecords(records: StoredRecord[], field: string, descending: boolean): StoredRecord[] {
  // One order serves every kind's choices, and the longest list sets it.
  const choices = [...new Set(records.map(({ kind }) => kind))]
    .map((kind) => fieldOf(kind, field)?.choices ?? [])
    .sort((a, b) => b.length - a.length)
    .flatMap((ofKind) => ofKind.map(({ name }) => fold(name)));
  const keyOf = (record: StoredRecord): string | number | undefined => {
    const value = fieldValue(record, field);
    if (isBlank(value) || typeof value === 'number') return isBlank(value) ? undefined : value;
    if (fieldOf(record.kind, field)?.type === 'date') return readDate(toText(value));
    const text = fold(toText(value));
    const rank = namesState(record.kind, field)
      ? record.kind.states.findIndex(({ name }) => name === value)
      : choices.indexOf(text);
    return rank === -1 ? text : rank;
  };
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number' && typeof b === 'number' ? a - b : compareText(String(a), String(b));
  return records
    .map((record) => ({ record, key: keyOf(record) }))
    .sort(({ key: a }, { key: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : compare(a, b) * (descending ? -1 : 1),
    )
    .map(({ record }) => record);
}
