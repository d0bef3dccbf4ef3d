import { type Kind, type State, type Subject, statesFor } from '../kinds/kind.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { type Fields, toText } from '../util/value.ts';

/** Where each variant of a kind has states of its own. */
export function assertStateFits(kind: Kind, { state, fields }: Subject): void {
  const names = statesFor(kind, fields).map(({ name }) => name);
  if (!kind.variants || !state || names.includes(state)) return;
  const variant = `${kind.variants.field} ${toText(fields[kind.variants.field])}`;
  throw new DocketryError(
    'invalid-value',
    `Invalid state '${state}' for the ${variant}. Valid states: ${names.join(', ')}`,
  );
}

/** What entering a state does to the fields. */
export function fieldsOnEntering(state: State | undefined, current: Fields): FieldChanges {
  const stamp = state?.once && current[state.stamp ?? ''] ? undefined : state?.stamp;
  return {
    ...Object.fromEntries((state?.drop ?? []).map((name) => [name, undefined])),
    ...state?.set,
    ...(stamp && { [stamp]: today() }),
  };
}
