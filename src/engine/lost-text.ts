// Names the text that a write deletes beyond what the user pointed at. It compares the files before and after, so no
// effect, index or format has to remember to speak up. Code that deletes what was asked for says so in `draft.expected`.

import type { Draft } from '../changes/draft.ts';
import { fieldOf } from '../kinds/kind.ts';
import { fullId, refOf, type StoredRecord } from '../storage/record.ts';
import { readStatuses } from '../storage/status.ts';
import type { BodyEdit, FinalUpdate, Update } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { own, sameValue, toText } from '../util/value.ts';
import { counted, fold, quoted, shorten, spaced } from '../util/words.ts';

/** Marks and ticks are no text, nor is the destination of a link that has words: they change when a record moves. */
const wordsOf = (text: string): string[] =>
  fold(text.replace(/(?<!\[)\]\([^()]*\)|\[.\](?!\()|^\s*(?:\d+[.)]|x) /gm, ' ')).match(/[\p{L}\p{N}]+/gu) ??
  [];

/** A label with no value, or a comment that marks the edge of a section. */
const BARE_LABEL = /^\W*(?:\*\*[^*]+(?:\*\* ?:|:\*\*)|[A-Z][A-Z ]+:|[A-Z:_]+:(?:BEGIN|END) -->)\s*$/;

/** Gives a test that accepts each of these lines once. */
function takerOf(lines: readonly string[]): (line: string) => boolean {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return (line) => {
    const count = counts.get(line) ?? 0;
    if (count) counts.set(line, count - 1);
    return count > 0;
  };
}

function linesOnlyIn(lines: readonly string[], others: readonly string[]): string[] {
  const take = takerOf(others);
  return lines.filter((line) => !take(line));
}

/** Tells whether a line says something that `kept` does not. One in which only a number has changed was reworded. */
function lossTest(kept: readonly string[]): (line: string) => boolean {
  const known = new Set(kept.flatMap(wordsOf));
  return (line) => {
    const words = BARE_LABEL.test(line) ? [] : wordsOf(line);
    const missing = words.filter((word) => !known.has(word));
    return missing.some((word) => missing.length === words.length || /\D/.test(word));
  };
}

function listLines(lines: readonly string[]): string {
  const shown = lines.slice(0, 5).map((line) => quoted(shorten(line.trim(), 120)));
  return shown.join(', ') + (lines.length > 5 ? ` and ${counted(lines.length - 5, 'more line')}` : '');
}

/** The user's own edit of a text: the lines that it replaces were pointed at. */
export const asAsked =
  (draft: Draft, edit: BodyEdit): BodyEdit =>
  (text, aim) => {
    const edited = edit(text, aim);
    draft.expected.lines.push(linesOnlyIn(text.split('\n'), edited.split('\n')).join('\n'));
    return edited;
  };

/** After an update: names each value that a state or an effect dropped or replaced. Other old values were pointed at. */
export function noteOldValues(
  draft: Draft,
  before: StoredRecord,
  after: StoredRecord,
  { fields: given = {}, setByEffects = [] }: Update,
  { fields: written, state }: FinalUpdate,
): void {
  const { kind } = before;
  const { words } = draft.expected;
  const identity = (record: StoredRecord): string[] => {
    const label = kind.states.find(({ name }) => name === record.state)?.label;
    return [record.title, record.status ?? '', record.state ?? '', label ?? '', record.path, fullId(record)];
  };
  words.push(...linesOnlyIn(identity(before), identity(after)));
  // The status may be worded at more length in a second place.
  const document = state && storageOf(kind).documentOf(before);
  if (document) words.push(...readStatuses(kind, document).map((one) => one.status));
  for (const [name, value] of Object.entries(before.fields)) {
    if (sameValue(value, own(after.fields, name))) continue;
    const field = fieldOf(kind, name);
    const [old, fresh] = [toText(value), toText(own(after.fields, name))];
    words.push(old, name, field?.label ?? '');
    const isUnasked = name in written && (!(name in given) || setByEffects.includes(name));
    if (!old || !isUnasked || field?.touch || before.inferred?.includes(name) || fresh.includes(old))
      continue;
    const what = `The ${spaced(name)} ${quoted(old)}`;
    if (fresh) draft.tell(`${what} of ${refOf(after)} is now ${quoted(fresh)}`);
    else if (field?.type === 'date') draft.tell(`${what} of ${refOf(after)} was dropped`);
    else draft.warn(`${what} was dropped; undo brings it back`);
  }
}

/** For a record that goes although the user did not name it for removal. */
export function noteRemoved(draft: Draft, record: StoredRecord, successor: StoredRecord | undefined): void {
  // Its id, its state and the date of its last edit speak of the record itself, so no successor could keep them.
  const stamps = record.kind.fields.flatMap(({ touch, name, label }) =>
    touch ? [label, toText(record.fields[name])] : [],
  );
  const kept = successor ? [successor.text, refOf(record), record.status ?? '', ...stamps] : [];
  const lost = record.text.split('\n').filter(lossTest(kept));
  const removal = `${refOf(record)} ${quoted(record.title)} was removed`;
  if (!lost.length) draft.tell(removal);
  else draft.warn(`${removal}, and with it ${listLines(lost)}; undo brings it back`);
}

/** At the end of an operation that updated or removed a record. */
export function noteLostText(draft: Draft): void {
  const { lines: asked, words } = draft.expected;
  if (!asked.length && !words.length) return;
  const keyOf = (line: string): string => wordsOf(line).join(' ');
  const isAsked = takerOf(asked.flatMap((text) => text.split('\n').map(keyOf)));
  const files = draft.editedTexts().map(({ path, before, after }) => {
    const [old, fresh] = [before.split('\n'), after.split('\n')];
    return { path, old, removed: linesOnlyIn(old, fresh), added: linesOnlyIn(fresh, old) };
  });
  if (!files.some(({ removed }) => removed.length)) return;
  const isLost = lossTest([...files.flatMap(({ added }) => added), ...words]);
  const isNew = lossTest([...asked, ...words]);
  for (const { path, old, removed, added } of files) {
    const lost = removed.filter((line) => isLost(line) && !isAsked(keyOf(line)));
    if (!lost.length) continue;
    const heading = old.slice(0, old.indexOf(lost[0] ?? '')).findLast((line) => /^#{2,6} /.test(line));
    const place = heading ? `${path}, under ${quoted(heading.replace(/^#+ /, ''))}` : path;
    const message = `The text ${listLines(lost)} is gone from ${place}; undo brings it back`;
    // A line is no cause for a warning if it has a new value, or only repeats what was removed, as an index's row does.
    const openings = new Set(added.map((line) => wordsOf(line)[0]));
    if (lost.some((line) => isNew(line) && !openings.has(wordsOf(line)[0]))) draft.warn(message);
    else draft.tell(message);
  }
}
