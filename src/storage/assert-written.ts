// Every value that a user gave must be in the record afterwards, and no other may have changed.
// The record is read back from its new text, so this holds for any kind and any template.

import { readValue } from '../kinds/fields/values.ts';
import { type Field, fieldOf, type Kind } from '../kinds/kind.ts';
import { today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { toSlug } from '../util/slug.ts';
import { isBlank, toText, type Value } from '../util/value.ts';
import { quoted, shorten } from '../util/words.ts';
import { cannotHold } from './cannot-hold.ts';
import type { StoredRecord } from './record.ts';
import type { FinalUpdate } from './storage.ts';

/** A text's letters and digits in lower case, for comparing. A format may add marks, escapes and indentation. */
const lettersOf = (text: string): string => text.toLowerCase().replace(/[\0-/:-@[-`{-\xa0]+/g, '');

export function holdsValue(record: StoredRecord, name: string, value: Value | undefined): boolean {
  const field = fieldOf(record.kind, name);
  const stored = record.fields[name];
  if (stored === value) return true;
  const wanted = field && value !== undefined ? readValue(field, value) : value;
  const spellings = [toText(wanted)];
  // A path holds a value as a slug: `Café` as `cafe`, and `con`, which Windows reserves, as `con-record`.
  if (record.file.place.pattern.has(name))
    spellings.push(
      toText(wanted)
        .split('/')
        .map((part) => toSlug(part))
        .join('/'),
    );
  return spellings.map(lettersOf).includes(lettersOf(toText(stored)));
}

/**
 * Refuses if a line of a body or a note is missing. Headings are skipped, as they may have merged with the
 * template's.
 */
export function assertProseWritten(record: StoredRecord, prose: Record<string, string | undefined>): void {
  for (const [name, text] of Object.entries(prose)) {
    if (!text) continue;
    const written = lettersOf(record.text);
    let position = 0;
    for (const line of text.split('\n')) {
      const letters = /^ {0,3}#+\s/.test(line) ? '' : lettersOf(line);
      // The lines mostly keep their order, which makes a long text quick to find.
      const next = written.indexOf(letters, position);
      position = next === -1 ? written.indexOf(letters) : next;
      if (position === -1) throw writtenNowhere(record.kind, name, line);
    }
  }
}

export function writtenNowhere(kind: Kind, name: string, value: string): DocketryError {
  return new DocketryError(
    'invalid-value',
    `The ${name} ${quoted(shorten(value, 60))} would be written nowhere, so nothing was changed. The kind '${kind.name}' and its template have no place for it`,
  );
}

/** Whether the field is written in the file, not derived. An edit to another field must then leave it unchanged. */
const isStated = (field: Field | undefined): boolean =>
  !field || !(field.detect || field.computed || field.type === 'state' || field.homes[0] === 'none');

export function assertRevised(before: StoredRecord, after: StoredRecord, update: FinalUpdate): void {
  const { kind } = after;
  const { fields, state } = update;
  if (state && after.state !== state.name) throw cannotHold(kind, 'state');
  for (const [name, value] of Object.entries(fields)) {
    const field = fieldOf(kind, name);
    if (name === 'title' || isBlank(value) || isKeptElsewhere(field) || holdsValue(after, name, value))
      continue;
    throw cannotHold(kind, name);
  }
  // A new section or note may bring values of its own.
  if (update.editBody) return;
  for (const [name, value] of Object.entries(before.fields)) {
    const isDerived =
      name === 'progress' ||
      [kind.stateField?.name, 'state'].includes(name.toLowerCase()) ||
      before.inferred?.includes(name);
    // A new state may add a row to a status history, and the record's date is read from the newest row.
    if (state && after.fields[name] === today()) continue;
    if (name in fields || isDerived || !isStated(fieldOf(kind, name)) || holdsValue(after, name, value))
      continue;
    throw new DocketryError(
      'not-allowed',
      `The edit would also change the ${name} in ${before.path}, so nothing was written`,
    );
  }
}

/** A ref whose last home is `none` is written by an effect where the file has no key for it. */
export const isKeptElsewhere = (field: Field | undefined): boolean =>
  field?.type === 'ref' && field.homes.length > 1 && field.homes.includes('none');
