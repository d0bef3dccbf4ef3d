// Testing a record against one clause of `--where`, a rule or an effect.

import { startName } from '../kinds/inputs.ts';
import { fieldOf, findChoice, type Kind } from '../kinds/kind.ts';
import { MEANINGS } from '../kinds/schema.ts';
import { recognizeState } from '../kinds/states.ts';
import { asWord, parseDate } from '../kinds/values.ts';
import { idKey } from '../storage/naming/id-key.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { Clause } from '../syntax/condition.ts';
import { DERIVED_PROPERTIES, OWN_PROPERTIES, parseClause } from '../syntax/condition.ts';
import { DATE_RANGES, hasDateShape, readDate, today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { didYouMean } from '../util/suggest.ts';
import { own, toList, toText, type Value } from '../util/value.ts';
import { compareText, fold, quoted } from '../util/words.ts';
import { matchDerived } from './derived-properties.ts';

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

export type RecordTest = (record: StoredRecord) => boolean;

export interface Filter {
  field: string;
  test: RecordTest;
}

/** A filter as a user typed it. A field or a value that nothing can have is refused. */
export function parseFilter(expression: string, kinds: Kind[], records: StoredRecord[]): Filter {
  const clause = parseClause(expression);
  const field = DERIVED_PROPERTIES.includes(clause.name)
    ? clause.name
    : resolveFieldName(clause.name, kinds, records);
  if (['=', '!='].includes(clause.operator)) assertPossible(field, clause.value, kinds, records);
  return { field, test: compileClause({ ...clause, name: field }, kinds) };
}

/** `field=value`, `!=`, `~` (contains), `<`, `<=`, `>` or `>=`. Nothing is "has no value", and `a,b` is either unless `isLiteral`. */
export function compileClause(clause: Clause, kinds: Kind[], isLiteral = false): RecordTest {
  const { name, operator, value } = clause;
  const texts = isLiteral ? [value] : [value, ...value.split(',').map((text) => text.trim())];
  const ofField = testField(clause, kinds, texts);
  if (!DERIVED_PROPERTIES.includes(name) || !['=', '!='].includes(operator)) return ofField;
  return (record) => {
    const matches = matchDerived(record, name, texts);
    return matches === undefined ? ofField(record) : matches === (operator === '=');
  };
}

function testField(
  { name: field, operator, value: wanted }: Clause,
  kinds: Kind[],
  texts: string[],
): RecordTest {
  const isDate = kinds.some((kind) => fieldOf(kind, field)?.type === 'date');
  const range = own(DATE_RANGES, kebabCase(wanted).replaceAll('-', '_'))?.(today());
  const values = (record: StoredRecord): string[] => toList(fieldValue(record, field)).map(toText);

  if (operator === '~') return (record) => values(record).some((value) => fold(value).includes(fold(wanted)));
  if (operator.endsWith('=') && !/^[<>]/.test(operator)) {
    const isEqual =
      wanted && (isDate || hasDateShape(wanted))
        ? inRange(range ?? dayOf(field, wanted))
        : equalsOneOf(kinds, field, texts, range);
    const matches = (record: StoredRecord): boolean =>
      wanted ? values(record).some((value) => isEqual(value, record.kind)) : !values(record).length;
    return (record) => matches(record) === (operator === '=');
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
  return (record) => values(record).some(passes);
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
  texts: string[],
  range: [string, string] | undefined,
): (value: string, kind: Kind) => boolean {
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
  return (value, kind) =>
    (keys.get(kind)?.has(field === 'id' ? idKey(kind, value) : fold(value)) ?? false) ||
    (range !== undefined && inRange(range)(value));
}

/** The values that a field is declared to take. Empty where it takes any. */
function choicesOf(field: string, kinds: Kind[]): string[] {
  const [kind, ...others] = kinds;
  if (field === 'is' && !kinds.some((one) => fieldOf(one, field))) return ['open', 'closed', ...MEANINGS];
  if (!kind || others.length) return [];
  return (namesState(kind, field) ? kind.states : (fieldOf(kind, field)?.choices ?? [])).map(
    ({ name }) => name,
  );
}

function assertPossible(field: string, wanted: string, kinds: Kind[], records: StoredRecord[]): void {
  const known = choicesOf(field, kinds);
  if (!wanted || !known.length) return;
  const isEqual = equalsOneOf(
    kinds,
    field,
    [wanted, ...wanted.split(',').map((text) => text.trim())],
    undefined,
  );
  const isHeld = (record: StoredRecord): boolean =>
    toList(fieldValue(record, field)).some((value) => isEqual(toText(value), record.kind));
  if (kinds.some((kind) => known.some((name) => isEqual(name, kind))) || records.some(isHeld)) return;
  throw new DocketryError(
    'invalid-value',
    `Invalid ${field} ${quoted(wanted)}. Valid values: ${known.join(', ')}`,
  );
}
