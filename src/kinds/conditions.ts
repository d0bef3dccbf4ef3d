import { toList, toText } from '../util/value.ts';
import type { Field, Kind, Subject } from './kind.ts';
import { holds as holdsFor, isRequired as isRequiredFor } from './kind.ts';
import type { Condition } from './schema.ts';

export const holds = (_kind: Kind, condition: Condition | boolean | undefined, subject: Subject): boolean =>
  holdsFor(condition, subject);

export const isRequired = (_kind: Kind, field: Field, subject: Subject): boolean =>
  isRequiredFor(field, subject);

/** The fields that a condition tests, and `state` if it tests that. */
export const namesIn = (condition: Condition | undefined): string[] => Object.keys(condition ?? {});

/** The values that a record must have to meet the condition, where it allows only one. */
export function valuesImpliedBy(condition: Condition | undefined): Record<string, string> {
  const single = Object.entries(condition ?? {}).filter(([, value]) => !Array.isArray(value));
  return Object.fromEntries(single.map(([name, value]) => [name, String(value)]));
}

/** The groups of which a list must hold one item, and holds none. */
export function lackingItems(kind: Kind, field: Field, subject: Subject): string[][] {
  if (!field.includes) return [];
  const items = toList(subject.fields[field.name]).map(toText);
  return field.includes.flatMap(({ when, oneOf }) =>
    holds(kind, when, subject) && !oneOf.some((item) => items.includes(item)) ? [oneOf] : [],
  );
}
