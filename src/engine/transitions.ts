import type { Draft } from '../changes/draft.ts';
import {
  describeCondition,
  holds,
  type Kind,
  type State,
  type Subject,
  stateOf,
  statesFor,
} from '../kinds/kind.ts';
import { type Referrer, recordsReferringTo, resolveReferrers } from '../query/ref-fields.ts';
import { isClosed, listed, refOf, type StoredRecord } from '../storage/record.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { readCheckboxes, setTicked } from '../syntax/markdown/checkboxes.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { readLines } from '../syntax/markdown/lines.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import { findSection, removeSection } from '../syntax/markdown/sections.ts';
import { today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { type Fields, toText } from '../util/value.ts';
import { counted } from '../util/words.ts';
import { aimAtSection } from './edit-body.ts';

export function assertMayMove(draft: Draft, record: StoredRecord, target: State): void {
  const refuse = (reason: string): DocketryError =>
    new DocketryError('not-allowed', `${refOf(record)} cannot move to ${target.name}: ${reason}`);
  if (target.boxes) throw refuse('its state comes from its checkboxes. Tick them with set --tick N');
  if (record.state === null && !holds(record.kind.stateField?.when, record)) throw refuse('it has no state');
  const { to: allowed, why } = stateOf(record.kind, record.state) ?? {};
  if (allowed && !allowed.includes(target.name)) {
    const rule = allowed.length
      ? `from ${record.state} it can move to ${allowed.join(', ')}`
      : `${record.state} is final`;
    throw refuse(why ? `${rule}. ${why}` : rule);
  }
  if (!holds(target.requires, record)) throw refuse(`first ${describeCondition(target.requires, 'must be')}`);
  if (target.guard)
    assertNoOpenReferrers(draft, record, resolveReferrers(draft, target.guard), `move to ${target.name}`);
}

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

export function assertNoOpenReferrers(
  draft: Draft,
  record: StoredRecord,
  referrer: Referrer,
  task: string,
): void {
  const open = recordsReferringTo(draft, record, referrer).filter((other) => !isClosed(other));
  if (!open.length) return;
  const count = counted(open.length, `open ${referrer.kind.name}`);
  throw new DocketryError(
    'blocked',
    `${refOf(record)} cannot ${task} while it has ${count}. Close or remove these first:${listed(open)}`,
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

/** What entering a state does to the body. A box marked `[-]` was called off, and is not ticked with the rest. */
export function bodyOnEntering(draft: Draft, state: State | undefined, body: string, aim: Aim): string {
  const boxes = state?.tickAll ? readCheckboxes(readLines(body)).filter(({ mark }) => mark !== '-') : [];
  aim(boxes.flatMap(({ markSpan }) => lineTargets(body, markSpan)));
  const ticked = boxes.reduceRight((text, box) => setTicked(text, box, true), body);
  const section = state?.dropSection && findSection(readSections(ticked), state.dropSection);
  if (!section) return ticked;
  aimAtSection(draft, ticked, section, '', aim);
  return removeSection(ticked, section);
}
