// A guard, a cascade and `check.needs` name parts of another kind, which only that kind can confirm.

import type { Mistake } from '../../syntax/validate.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import type { Kind } from '../kind.ts';
import type { Referrers } from '../schema.ts';
import { parseState } from '../states.ts';
import { fieldNames, unknown } from './kind-mistakes.ts';

export function referrerMistakes(kind: Kind, load: (name: string) => Kind): Mistake[] {
  const others = new Map<string, Kind | DocketryError>();
  const mistakesAt = (at: string[], referrers: (Referrers & { state?: string }) | undefined): Mistake[] => {
    if (!referrers) return [];
    const other = others.get(referrers.kind) ?? attempt(() => load(referrers.kind));
    others.set(referrers.kind, other);
    // A kind that does not load is reported under its own name.
    if (other instanceof DocketryError) return [];
    const { field, state } = referrers;
    const parsed = state && attempt(() => parseState(other, state));
    return [
      ...unknown([...at, 'field'], `${other.name} field`, field, fieldNames(other)),
      ...(parsed instanceof DocketryError ? [{ path: [...at, 'state'], message: parsed.message }] : []),
    ];
  };
  return [
    ...kind.states.flatMap(({ name, guard, cascade }) => [
      ...mistakesAt(['states', name, 'guard'], guard),
      ...mistakesAt(['states', name, 'cascade'], cascade),
    ]),
    ...mistakesAt(['check', 'needs'], kind.check?.needs),
  ];
}
