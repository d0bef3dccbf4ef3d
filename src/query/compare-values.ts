// Comparing a record's value with the one in a clause: as text, a number, a date or a rank.

import { isSameActor } from '../changes/actor.ts';
import { namesState, rankAgainst } from '../kinds/fields/ranks.ts';
import { asWord, parseDate } from '../kinds/fields/values.ts';
import { fieldOf, findChoice, type Kind } from '../kinds/kind.ts';
import { recognizeState } from '../kinds/states.ts';
import { idKey } from '../storage/naming/id-key.ts';
import type { Clause } from '../syntax/condition.ts';
import { DATE_RANGES, hasDateShape, readDate } from '../util/dates.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { dayOf, type Moment, readInstant, readMoment } from '../util/moments.ts';
import { kebabCase } from '../util/slug.ts';
import { compareText, fold, quoted } from '../util/words.ts';
import { isAssigneeName } from './claims/assignees.ts';

export type ValueTest = (value: string) => boolean;

/** How far a value is above the one in the clause. NaN if they cannot be compared. */
type Order = (value: string) => number;

/** `!=` is tested as `=` is, and the caller turns the answer round. Throws if the clause's value cannot be compared. */
export function valueTest(kind: Kind, { name, operator, value: wanted }: Clause, texts: string[]): ValueTest {
  if (operator === '~') {
    const part = fold(wanted);
    return (value) => fold(value).includes(part);
  }
  if (!/^[<>]/.test(operator)) return equalityTest(kind, name, wanted, texts);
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

function equalityTest(kind: Kind, name: string, wanted: string, texts: string[]): ValueTest {
  if (holdsTime(kind, name) || hasDateShape(wanted)) {
    const whole = attempt(() => [timeOrder(kind, name, wanted)]);
    if (whole instanceof DocketryError && texts.length < 3) throw whole;
    const orders =
      whole instanceof DocketryError ? texts.slice(1).map((one) => timeOrder(kind, name, one)) : whole;
    return (value) => orders.some((orderOf) => orderOf(value) === 0);
  }
  const field = fieldOf(kind, name);
  if (isAssigneeName(name) && !field?.choices) return (value) => texts.some((one) => isSameActor(one, value));
  const spell = (text: string): string => {
    if (namesState(kind, name)) return recognizeState(kind, text)?.name ?? kebabCase(text);
    if (name === 'id') return idKey(kind, text);
    const bare = field?.tag && text.startsWith(field.tag) ? text.slice(field.tag.length) : text;
    return (field && findChoice(field, bare)?.name) ?? (field?.word ? asWord(bare) : bare);
  };
  const keys = new Set(
    texts.flatMap((text) => [fold(spell(text)), ...(field?.word ? [fold(text.replace(/^#/, ''))] : [])]),
  );
  const orderOf = readMoment(wanted) && timeOrder(kind, name, wanted);
  return (value) => keys.has(name === 'id' ? idKey(kind, value) : fold(value)) || orderOf?.(value) === 0;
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
