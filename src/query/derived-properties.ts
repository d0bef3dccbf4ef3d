// What a filter can ask of a record although no field says it.

import type { Draft } from '../changes/draft.ts';
import { fieldOf, stateOf } from '../kinds/kind.ts';
import { standingOfState } from '../kinds/standing.ts';
import { isClosed, type StoredRecord } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { PROGRESS_WORDS } from '../syntax/condition.ts';
import { type Checkbox, readCheckboxes, requiredBoxes } from '../syntax/markdown/checkboxes.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { findSection } from '../syntax/markdown/sections.ts';
import { toText } from '../util/value.ts';
import { fold } from '../util/words.ts';
import { holdShownBy } from './claims/holders.ts';
import { ownStanding } from './own-standing.ts';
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
    if (!words.length || isOwnWord) return undefined;
    const stated = stateOf(record.kind, record.state)?.boxes;
    return words.includes(stated && stated !== 'absent' ? stated : progressWord(checkboxesOf(draft, record)));
  }
  if (Object.hasOwn(record.fields, name)) return undefined;
  if (name === 'is') return texts.some((text) => is(scope, record, fold(text)));
  const sections = readSections(contentOf(draft, record));
  return texts.some((text) => findSection(sections, text));
}

function is(scope: Scope, record: StoredRecord, word: string): boolean {
  if (word === 'open' || word === 'closed') return isClosed(record) === (word === 'closed');
  if (word === 'claimed') return holdersOf(scope, record).length > 0;
  if (word === ownStanding(record) || word === standingOfState(record)) return true;
  // Only these come from dates and links, which take longer to read.
  if (word !== 'blocked' && word !== 'parked') return false;
  const dependencies = scope.follow(record.kind, { type: 'depends_on', direction: 'out' });
  return !isClosed(record) && scope.standingWith(record, dependencies(record)) === word;
}

export const holdersOf = ({ holders }: Scope, record: StoredRecord): string[] =>
  (holders ? holders.holdOn(record) : holdShownBy(record))?.actors ?? [];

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

export function checkboxesOf(draft: Draft, record: StoredRecord): Checkbox[] {
  const text = record.boxText ?? contentOf(draft, record);
  return text.includes('[') ? readCheckboxes(readLines(text)) : [];
}

/** A record that is kept for long has let its text go, so that is read again. */
function contentOf(draft: Draft, record: StoredRecord): string {
  const whole = record.text ? record : { ...record, text: draft.readScanned(record.path) ?? '' };
  return whole.text.slice(storageOf(record.kind).contentStart(whole));
}
