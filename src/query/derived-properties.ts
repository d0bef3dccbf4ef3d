// What a filter can ask of a record although no field says it.

import type { Draft } from '../changes/draft.ts';
import { fieldOf, stateOf } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { PROGRESS_WORDS } from '../syntax/condition.ts';
import { type Checkbox, readCheckboxes, requiredBoxes } from '../syntax/markdown/checkboxes.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { findSection } from '../syntax/markdown/sections.ts';
import { toText } from '../util/value.ts';
import { fold } from '../util/words.ts';
import { canEnd, isOver, obstacleIn, ownStanding, roleOf } from './own-standing.ts';
import type { Scope } from './scope.ts';

/** Whether the property is one of these texts. Undefined where a field of that name is meant. */
export function matchDerived(
  scope: Scope,
  record: StoredRecord,
  name: string,
  texts: string[],
): boolean | undefined {
  const { draft } = scope;
  if (fieldOf(record.kind, name)) return undefined;
  if (name === 'progress') {
    const words = texts.filter((text) => PROGRESS_WORDS.includes(text));
    const isOwnWord = PROGRESS_WORDS.includes(toText(record.fields.progress));
    return words.length && !isOwnWord ? words.includes(progressWord(boxesOf(draft, record))) : undefined;
  }
  if (Object.hasOwn(record.fields, name)) return undefined;
  if (name === 'is') {
    const { closed, means = '' } = stateOf(record.kind, record.state) ?? {};
    const words = texts.map(fold);
    if (words.some((word) => word && [closed ? 'closed' : 'open', means].includes(word))) return true;
    return words.includes('blocked') && !closed && isHeldUp(scope, record);
  }
  const sections = readSections(contentOf(draft, record));
  return texts.some((text) => findSection(sections, text));
}

/** By what its text says is in the way, or by something that it depends on and that is not over. */
function isHeldUp(scope: Scope, record: StoredRecord): boolean {
  const isPending = (other: StoredRecord): boolean =>
    canEnd(other, roleOf(other)) && !isOver(ownStanding(other, roleOf(other)));
  const dependencies = scope.follow(record.kind, { type: 'depends_on', direction: 'out' });
  return obstacleIn(record) !== undefined || dependencies(record).some(isPending);
}

/** `all` means that no box is open, so it also holds for a record with none. A box marked `[-]` was called off. */
function progressWord(all: readonly Checkbox[]): string {
  const boxes = requiredBoxes(all).filter(({ mark }) => mark !== '-');
  if (boxes.every(({ ticked }) => ticked)) return 'all';
  return boxes.some(({ ticked }) => ticked) ? 'some' : 'none';
}

/** `all`, `some` or `none`, for the boxes under one heading. */
export function progressIn(draft: Draft, record: StoredRecord, heading: string): string {
  const text = record.boxText ?? contentOf(draft, record);
  const { start = 0, end = 0 } = findSection(readSections(text), heading) ?? {};
  return progressWord(readCheckboxes(readLines(text.slice(0, end), start)));
}

export function boxesOf(draft: Draft, record: StoredRecord): ReturnType<typeof readCheckboxes> {
  const text = record.boxText ?? contentOf(draft, record);
  return text.includes('[') ? readCheckboxes(readLines(text)) : [];
}

/** A record that is kept for long has let its text go, so that is read again. */
function contentOf(draft: Draft, record: StoredRecord): string {
  const whole = record.text ? record : { ...record, text: draft.readScanned(record.path) ?? '' };
  return whole.text.slice(storageOf(record.kind).contentStart(whole));
}
