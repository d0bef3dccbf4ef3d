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
