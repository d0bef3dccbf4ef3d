// What a claim does to its record, and what dropping the claim puts back.

import { asAssignee, isSameActor } from '../changes/actor.ts';
import type { StoredClaim } from '../changes/claim-store.ts';
import type { Draft } from '../changes/draft.ts';
import { type State, stateOf, statesFor } from '../kinds/kind.ts';
import { assigneeField, assigneesOf } from '../query/claims/assignees.ts';
import { isStarted } from '../query/own-standing.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { isBlank, own, toList, toText, type Value } from '../util/value.ts';
import { editRecord } from './edit-record.ts';
import type { Operation } from './operation.ts';
import { amendRecord, updateRecord } from './update-record.ts';

export type Taking = Pick<StoredClaim, 'movedFrom' | 'replaced'>;

/** Starts a record and assigns it, as far as its kind has a state and a field for that. `ousted` lose it. */
export function takeRecord(
  operation: Operation,
  before: StoredRecord,
  actor: string,
  ousted: readonly string[],
): Taking & { record: StoredRecord } {
  const route = routeToStart(before);
  const assignment = assign(operation.draft, before, actor, ousted);
  let record = before;
  for (const { name } of route.slice(0, -1))
    record = editRecord(operation, record, { fields: { state: name } });
  const start = route.at(-1);
  const movedFrom = start && (record.state ?? undefined);
  const fields = { ...assignment, ...(start && { state: start.name }) };
  if (Object.keys(fields).length) record = editRecord(operation, record, { fields });
  const changed = [...Object.keys(assignment), ...toList(start?.stamp)];
  const replaced = Object.fromEntries(changed.map((name) => [name, own(before.fields, name) ?? null]));
  return { record, movedFrom, replaced };
}

/** The shortest run of moves to a state that means `active`. Empty if the record is in one, or can reach none. */
function routeToStart(record: StoredRecord): State[] {
  if (isStarted(record) || record.state === null) return [];
  const states = statesFor(record.kind, record.fields).filter(({ boxes, closed }) => !boxes && !closed);
  const routes: State[][] = [[]];
  const seen = new Set([record.state]);
  for (const route of routes) {
    const from = route.at(-1) ?? stateOf(record.kind, record.state);
    const next = states.filter(({ name }) => !seen.has(name) && (from?.to?.includes(name) ?? true));
    const start = next.find(({ means }) => means === 'active');
    if (start) return [...route, start];
    for (const state of next.filter(({ means }) => !means)) {
      seen.add(state.name);
      routes.push([...route, state]);
    }
  }
  return [];
}

function assign(
  draft: Draft,
  record: StoredRecord,
  actor: string,
  ousted: readonly string[],
): Record<string, Value> {
  const field = assigneeField(record);
  if (!field) return {};
  const current = assigneesOf(record);
  const kept = current.filter(
    (name) => isSameActor(name, actor) || !ousted.some((one) => isSameActor(one, name)),
  );
  if (kept.some((name) => isSameActor(name, actor)))
    return kept.length < current.length ? { [field.name]: kept } : {};
  const isList = field.type === 'list';
  if (kept.length)
    draft.notices.push(`${refOf(record)} ${isList ? 'is also' : 'was'} assigned to ${kept.join(', ')}`);
  return { [field.name]: isList ? [...kept, asAssignee(actor)] : asAssignee(actor) };
}

/** Takes the holders' names off a record, and moves it back if it is still started. Later work on it stays. */
export function giveBack(
  operation: Operation,
  record: StoredRecord,
  holders: readonly string[],
  taking: Taking | undefined,
): StoredRecord {
  const { kind } = record;
  const earlier = stateOf(kind, taking?.movedFrom) ?? (taking ? undefined : stateBeforeStart(record));
  const state = isStarted(record) ? earlier : undefined;
  const fields: FieldChanges = unassign(record, holders, taking);
  for (const [name, value] of Object.entries(state ? (taking?.replaced ?? {}) : {}))
    if (kind.states.some(({ stamp }) => stamp === name)) fields[name] = value ?? undefined;
  if (!state && !Object.keys(fields).length) return record;
  // A kind may have no move back from its started state. Giving a claim up must work all the same.
  const isBarred = state !== undefined && stateOf(kind, record.state)?.to?.includes(state.name) === false;
  const update = { state, fields };
  return isBarred ? amendRecord(operation.draft, record, update) : updateRecord(operation, record, update);
}

/** Takes one name off a record, which stays as it is for its other assignees. */
export function leave(operation: Operation, record: StoredRecord, actor: string): StoredRecord {
  return updateRecord(operation, record, { fields: unassign(record, [actor], undefined) });
}

/** Where a started record goes back to, if no claim says where it came from. */
export function stateBeforeStart({ kind, fields, state }: StoredRecord): State | undefined {
  const open = statesFor(kind, fields).filter(({ means, closed, boxes }) => !means && !closed && !boxes);
  return open.find(({ name }) => stateOf(kind, state)?.to?.includes(name)) ?? open[0];
}

function unassign(
  record: StoredRecord,
  holders: readonly string[],
  taking: Taking | undefined,
): FieldChanges {
  const field = assigneeField(record);
  // A name that was there before the claim stays.
  if (!field || (taking && !Object.hasOwn(taking.replaced, field.name))) return {};
  const current = toList(record.fields[field.name]).map(toText);
  const rest = current.filter((name) => !holders.some((holder) => isSameActor(holder, name)));
  if (rest.length === current.length) return {};
  const value = rest.length ? rest : (taking?.replaced[field.name] ?? undefined);
  return field.required && isBlank(value) ? {} : { [field.name]: value };
}
