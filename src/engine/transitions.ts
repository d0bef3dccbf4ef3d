import { type Kind, type State, type Subject, stateOf, statesFor } from '../kinds/kind.ts';
import { recognizeState } from '../kinds/states.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { readStatuses } from '../storage/status.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { type Fields, toText } from '../util/value.ts';

/** Where each variant of a kind has states of its own. */
export function assertStateFits(kind: Kind, { state, fields }: Subject): void {
  const names = statesFor(kind, fields).map(({ name }) => name);
  if (!kind.variantField || !state || names.includes(state)) return;
  const variant = `${kind.variantField.name} ${toText(fields[kind.variantField.name])}`;
  throw new DocketryError(
    'invalid-value',
    `Invalid state '${state}' for the ${variant}. Valid states: ${names.join(', ')}`,
  );
}

/** Refuses an edit that has given a record another state than `wanted`, or has made its text state one. */
export function assertKeptState(before: StoredRecord, after: StoredRecord, wanted: string | null): void {
  // A change of variant may give a record its first state, or take its state away.
  if (wanted === null || after.state === null) return;
  const stated = statesIn(after).filter((state) => state !== wanted);
  const old = stated.length ? statesIn(before) : [];
  const other = after.state === wanted ? stated.find((state) => !old.includes(state)) : after.state;
  if (other === undefined) return;
  const ref = refOf(before);
  const way = stateOf(before.kind, other) ? `: move ${ref} ${other}` : '';
  throw new DocketryError(
    'not-allowed',
    `The edit would change the state of ${ref}. Use move for that${way}`,
  );
}

/** A file may say its state in more places than the one that counts. */
function statesIn(record: StoredRecord): string[] {
  const { kind } = record;
  const document = kind.stateField && storageOf(kind).documentOf(record);
  return (document ? readStatuses(kind, document) : []).flatMap(
    ({ status }) => recognizeState(kind, status)?.name ?? [],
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
