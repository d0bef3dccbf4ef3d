// Testing a condition: comparing a record's value with the one in a clause, as text, a number, a date or a rank.
// query/filter.ts adds the names that need a workspace to have a value, such as links.

import { type Clause, type Condition, isEquality, itemsOf } from '../syntax/condition.ts';
import {
  DATE_RANGES,
  dayOf,
  hasDateShape,
  type Moment,
  readDate,
  readInstant,
  readMoment,
} from '../util/dates.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { isBlank, own, toList, toText, type Value } from '../util/value.ts';
import { compareText, fold, quoted } from '../util/words.ts';
import { namesState, rankAgainst } from './fields/ranks.ts';
import { asWord, parseDate } from './fields/values.ts';
import { type Field, fieldOf, findChoice, type Kind, type Subject } from './kind.ts';
import { recognizeState } from './states.ts';

type Test = (subject: Subject) => boolean;

/** Every record that is read may be tested, so each condition is compiled once. */
const compiled = new WeakMap<Kind, Map<Condition, Test[]>>();

/** Whether a record with this state and these fields meets the condition. No condition always holds. */
export function holds(kind: Kind, condition: Condition | boolean | undefined, subject: Subject): boolean {
  if (typeof condition !== 'object') return condition ?? true;
  const known = compiled.get(kind) ?? new Map<Condition, Test[]>();
  let tests = known.get(condition);
  if (!tests) {
    tests = condition.map((clause) => subjectTest(kind, clause));
    compiled.set(kind, known.set(condition, tests));
  }
  return tests.every((test) => test(subject));
}

function subjectTest(kind: Kind, clause: Clause): Test {
  const { name, operator } = clause;
  const [matches, isState] = [matcherFor(kind, clause), namesState(kind, name)];
  return ({ state, fields }) => matches(isState ? state : own(fields, name)) === (operator !== '!=');
}

export function isRequired(kind: Kind, field: Field, subject: Subject): boolean {
  return holds(kind, field.required ?? false, subject) && holds(kind, field.when, subject);
}

/** The groups of which a list must hold one item, and holds none. */
export function lackingItems(kind: Kind, field: Field, subject: Subject): string[][] {
  if (!field.includes) return [];
  const items = toList(subject.fields[field.name]).map(toText);
  return field.includes.flatMap(({ when, oneOf }) =>
    holds(kind, when, subject) && !oneOf.some((item) => items.includes(item)) ? [oneOf] : [],
  );
}

/** The fields that a condition tests, and `state` if it tests that. */
export const namesIn = (condition: Condition = []): string[] => condition.map(({ name }) => name);

/** The states that a condition of `paths` asks for. */
export const statesIn = (condition: Condition = []): string[] =>
  condition.filter(({ name }) => name === 'state').flatMap(itemsOf);

/** The values that a condition of `paths` gives a record, where it allows only one. */
export function valuesImpliedBy(condition: Condition = []): Record<string, string> {
  const single = condition.filter((clause) => itemsOf(clause).length === 1);
  return Object.fromEntries(single.map(({ name, value }) => [name, value]));
}

/**
 * Whether a value, or any item of a list, matches the clause. `!=` is tested as `=` is, and the caller turns the answer
 * round. Nothing matches a value that cannot be compared.
 */
export function matcherFor(kind: Kind, clause: Clause): (value: Value | undefined) => boolean {
  if (!clause.value && isEquality(clause)) return isBlank;
  const test = attempt(() => valueTest(kind, clause));
  if (test instanceof DocketryError) return () => false;
  return (value) => toList(value).some((item) => test(toText(item)));
}

type ValueTest = (value: string) => boolean;

/** How far a value is above the one in the clause. NaN if they cannot be compared. */
type Order = (value: string) => number;

/** Throws if the clause's value cannot be compared. */
export function valueTest(kind: Kind, clause: Clause): ValueTest {
  const { name, operator, value: wanted } = clause;
  if (isEquality(clause)) return equalityTest(kind, name, wanted, itemsOf(clause));
  if (operator === '~') {
    const part = fold(wanted);
    return (value) => fold(value).includes(part);
  }
  const orderOf = orderAgainst(kind, name, wanted);
  return (value) => {
    const order = orderOf(value);
    return (order === 0 && operator.endsWith('=')) || (operator.startsWith('<') ? order < 0 : order > 0);
  };
}

function holdsTime(kind: Kind, name: string): boolean {
  const type = fieldOf(kind, name)?.type;
  return type ? type === 'date' : name === 'modified';
}

/** The value is tried whole too, as it may hold a comma of its own. */
function equalityTest(kind: Kind, name: string, wanted: string, items: string[]): ValueTest {
  if (holdsTime(kind, name) || hasDateShape(wanted)) {
    const whole = attempt(() => [timeOrder(kind, name, wanted)]);
    if (whole instanceof DocketryError && items.length < 2) throw whole;
    const orders = whole instanceof DocketryError ? items.map((one) => timeOrder(kind, name, one)) : whole;
    return (value) => orders.some((orderOf) => orderOf(value) === 0);
  }
  const field = fieldOf(kind, name);
  const spell = (text: string): string => {
    if (namesState(kind, name)) return recognizeState(kind, text)?.name ?? kebabCase(text);
    const bare = field?.tag && text.startsWith(field.tag) ? text.slice(field.tag.length) : text;
    return (field && findChoice(field, bare)?.name) ?? (field?.word ? asWord(bare) : bare);
  };
  const keys = new Set(
    [wanted, ...items]
      .flatMap((text) => [spell(text), field?.word ? text.replace(/^#/, '') : text])
      .map(fold),
  );
  const orderOf = readMoment(wanted) && timeOrder(kind, name, wanted);
  return (value) => keys.has(fold(value)) || orderOf?.(value) === 0;
}

function orderAgainst(kind: Kind, name: string, wanted: string): Order {
  if (holdsTime(kind, name)) return timeOrder(kind, name, wanted);
  // Progress such as 3/7 counts by what is ticked.
  if (/^-?\d+(\.\d+)?$/.test(wanted))
    return (value) => Number(value.replace(/^(\d+)\/\d+$/, '$1')) - Number(wanted);
  const byRank = rankAgainst(kind, name, wanted);
  if (byRank) return byRank;
  const ranks = namesState(kind, name) ? kind.states : fieldOf(kind, name)?.choices;
  if (ranks?.length && !readDate(wanted))
    throw cannotCompare(
      name,
      wanted,
      ranks.map((rank) => rank.name),
    );
  return timeOrder(kind, name, wanted);
}

function timeOrder(kind: Kind, name: string, wanted: string): Order {
  const moment = momentOf(name, wanted);
  if ('instant' in moment)
    return (value) => (readInstant(value) ?? Date.parse(`${readDate(value)}T00:00`)) - moment.instant;
  const [first, last] = moment.days;
  const isExact = name === 'modified' || fieldOf(kind, name)?.type === 'time';
  return (value) => {
    const instant = isExact ? readInstant(value) : undefined;
    const date = instant === undefined ? readDate(value) : dayOf(instant);
    if (!date) return Number.NaN;
    return date < first ? -1 : Math.max(0, compareText(date, last));
  };
}

function momentOf(name: string, text: string): Moment {
  // Nothing was modified in the future, so there a length of time needs no sign.
  const moment = readMoment(text) ?? (name === 'modified' ? readMoment(`-${text}`) : undefined);
  if (moment) return moment;
  const date = attempt(() => parseDate(name, text));
  if (typeof date === 'string') return { days: [date, date] };
  throw /\d{4}|\d\D\d/.test(text) ? date : cannotCompare(name, text);
}

function cannotCompare(name: string, text: string, ranks?: string[]): DocketryError {
  const expected = ranks
    ? `one of: ${ranks.join(', ')}`
    : `a number, a YYYY-MM-DD date, a time from now such as -30d, or one of: ${Object.keys(DATE_RANGES).join(', ')}`;
  return new DocketryError('invalid-value', `Cannot compare ${name} with ${quoted(text)}. Give ${expected}`);
}
