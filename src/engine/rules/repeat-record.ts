// The `repeat` effect: finishing a record that recurs makes the next one.

import { type Field, type Kind, stateOf } from '../../kinds/kind.ts';
import { collectionOf, latest } from '../../storage/collection.ts';
import { isClosed, refOf, type StoredRecord } from '../../storage/record.ts';
import { type FieldChanges, withChanges } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { readCheckboxes, setTicked } from '../../syntax/markdown/checkboxes.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import { addDays, daysBetween, isDate, today } from '../../util/dates.ts';
import { nextOccurrence, type Recurrence, readRecurrence } from '../../util/recurrence.ts';
import { type Fields, isBlank, sameValue, toText } from '../../util/value.ts';
import { quoted, spaced } from '../../util/words.ts';
import { addRecord } from '../add-record.ts';
import type { Operation } from '../operation.ts';
import { fieldsOnEntering } from '../transitions.ts';
import type { RecordChange } from './record-change.ts';

/** The dates that a user plans with, as opposed to those that say when something happened. */
const plannedDates = ({ fields }: Kind): Field[] =>
  fields.filter(({ type, input }) => type === 'date' && input !== false);

/** `name` is the field that says how often. */
export function repeatRecord(operation: Operation, name: string, { before, record }: RecordChange): void {
  const { draft } = operation;
  // What the new state drops comes back, such as the priority in todo.txt.
  const dropped = (stateOf(record.kind, record.state)?.drop ?? []).map((key) => [key, before?.fields[key]]);
  const fields = withChanges(record.fields, Object.fromEntries(dropped));
  const words = toText(fields[name]);
  if (!before || !words) return;
  const { kind } = record;
  const rule = readRecurrence(words);
  const dates = rule && nextDates(kind, rule, fields);
  if (typeof dates !== 'object') {
    const why = dates ?? `its ${spaced(name)} ${quoted(words)} is not understood`;
    draft.notices.push(`${refOf(record)} does not come round again: ${why}`);
    return;
  }
  // One that was opened again and finished twice has its successor already.
  const wanted = withChanges(fields, dates);
  const telling = kind.fields.filter((field) => isCarried(field) && field.type !== 'ref');
  const twin = collectionOf(draft, kind)
    .records()
    .find(
      (other) =>
        !isClosed(other) &&
        (other.ownPath || other.path === before.path) &&
        telling.every(({ name: key }) => sameValue(other.fields[key], wanted[key])),
    );
  const next = twin ?? addNext(operation, before, latest(draft, record), wanted);
  const when = Object.entries(dates).map(([key, date]) => `, ${spaced(key)} ${toText(date)}`);
  draft.tell(`The next one is ${twin ? 'there already: ' : ''}${refOf(next)}${when.join('')}`);
}

/** The first date that the record has moves on by the rule, and the others keep their distance. A text says why not. */
function nextDates(kind: Kind, rule: Recurrence, fields: Fields): Fields | string {
  const all = plannedDates(kind);
  const dated = all.flatMap(({ name }) =>
    isBlank(fields[name]) ? [] : { name, date: toText(fields[name]) },
  );
  const odd = dated.find(({ date }) => !isDate(date));
  if (odd) return `its ${spaced(odd.name)} ${quoted(odd.date)} is not a date`;
  const [first] = dated;
  const next = nextOccurrence(rule, rule.isFromFinish || !first ? today() : first.date);
  if (!next) return 'no later day fits';
  if (!first) return rule.needsDate && all[0] ? { [all[0].name]: next } : {};
  return Object.fromEntries(
    dated.map(({ name, date }) => [name, addDays(date, daysBetween(first.date, next))]),
  );
}

/** What the last one waited for or replaced is over. */
const isCarried = (field: Field): boolean =>
  field.input !== false &&
  field.type !== 'state' &&
  !field.computed &&
  !['depends_on', 'supersedes'].includes(field.link ?? field.name);

function addNext(
  operation: Operation,
  before: StoredRecord,
  finished: StoredRecord,
  fields: Fields,
): StoredRecord {
  const { kind } = before;
  const was = stateOf(kind, before.state);
  const state = was && !was.closed && was.means !== 'active' ? was : kind.states[0];
  const changes: FieldChanges = {};
  for (const field of kind.fields) {
    const isStamp = kind.states.some(({ stamp }) => stamp === field.name);
    if (isCarried(field)) changes[field.name] = fields[field.name];
    else if (field.type === 'ref' || isStamp) changes[field.name] = undefined;
    else if (field.type === 'date' && before.fields[field.name]) changes[field.name] = today();
  }
  const differing = Object.entries({ ...changes, ...fieldsOnEntering(state, {}) }).filter(
    ([name, value]) => name !== 'title' && !sameValue(before.fields[name], value),
  );
  const copy = storageOf(kind).repeat?.(operation.draft, {
    before,
    finished,
    state: state?.name,
    changes: Object.fromEntries(differing),
  });
  if (copy) return copy;

  const carried = kind.fields.filter(isCarried).map(({ name }) => [name, fields[name]]);
  const known = withChanges({}, Object.fromEntries(carried));
  return addRecord(operation, kind, { body: freshText(before) }, { known });
}

/** A document's text with its boxes cleared, and without the title and labels, which the template writes anew. */
function freshText(record: StoredRecord): string {
  const document = storageOf(record.kind).documentOf(record);
  if (!document) return '';
  const { heading, labels, lines, text } = document;
  const labelled = record.kind.fields.map(({ label }) => findLabel(labels, label)?.line);
  const cleared = readCheckboxes(lines).reduceRight((soFar, box) => setTicked(soFar, box, false), text);
  const own = new Set(
    lines.flatMap((line) => (labelled.includes(line) || line === heading?.line ? [] : line.number)),
  );
  const kept = cleared.split('\n').filter((_text, at) => own.has(at + 1));
  return kept.join('\n');
}
