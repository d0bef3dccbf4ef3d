import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../errors.ts';
import { readCheckboxes, readLines, readSections } from '../formats/markdown.ts';
import { findSection } from '../formats/sections.ts';
import { holds, type State, stateOf } from '../kinds/kind.ts';
import { isClosed, listed, refOf, type StoredRecord } from '../records/record.ts';
import { type Referrer, recordsReferringTo, resolveReferrers } from '../records/references.ts';
import { today } from '../text/dates.ts';
import { splice } from '../text/splice.ts';
import { counted } from '../text/words.ts';
import type { Value } from '../value.ts';

export type FieldChanges = Record<string, Value | undefined>;

export function assertMayMove(draft: Draft, record: StoredRecord, target: State): void {
  const refuse = (reason: string): DocketryError =>
    new DocketryError('not-allowed', `${refOf(record)} cannot move to ${target.name}: ${reason}`);
  if (target.boxes) throw refuse('its state comes from its checkboxes. Tick them with set --tick N');
  if (record.state === null && !holds(record.kind.stateField?.when, record)) throw refuse('it has no state');
  const allowed = stateOf(record.kind, record.state)?.to;
  if (allowed && !allowed.includes(target.name)) {
    throw refuse(
      allowed.length
        ? `from ${record.state} it can move to ${allowed.join(', ')}`
        : `${record.state} is final`,
    );
  }
  if (target.guard)
    assertNoOpenReferrers(draft, record, resolveReferrers(draft, target.guard), `move to ${target.name}`);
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
export function fieldsOnEntering(state: State | undefined): FieldChanges {
  return {
    ...Object.fromEntries((state?.drop ?? []).map((name) => [name, undefined])),
    ...state?.set,
    ...(state?.stamp && { [state.stamp]: today() }),
  };
}

/** What entering a state does to the body. */
export function bodyOnEntering(state: State | undefined, body: string): string {
  let result = body;
  if (state?.tickAll) {
    for (const { ticked, mark } of readCheckboxes(readLines(body))) {
      if (!ticked) result = splice(result, { start: mark, end: mark + 1 }, 'x');
    }
  }
  const section = state?.dropSection && findSection(readSections(result), state.dropSection);
  if (!section) return result;
  return section.end === result.length
    ? `${result.slice(0, section.start).trimEnd()}\n`
    : splice(result, section, '');
}
