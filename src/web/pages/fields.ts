// Fields as the page edits them, where every value is text.
import { captionOf } from '../../kinds/fields/inputs.ts';
import { holdsMany, splitItems } from '../../kinds/fields/values.ts';
import type { Field } from '../../kinds/kind.ts';
import { fullId, isClosed, type StoredRecord } from '../../storage/record.ts';
import { own, toList, toText, type Value } from '../../util/value.ts';
import type { FieldView } from '../protocol/replies.ts';
import type { Snapshot } from './snapshot.ts';

const MOST_SUGGESTIONS = 50;

/** The short values that these records have in a field, the commonest first. */
export function usualValues(records: readonly StoredRecord[], name: string): string[] {
  const counts = new Map<string, number>();
  for (const { fields } of records)
    for (const text of toList(own(fields, name)).map(toText))
      if (text && text.length <= 40) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_SUGGESTIONS)
    .map(([text]) => text);
}

export function toFieldView({ survey }: Snapshot, kind: string, field: Field): FieldView {
  const { name, type, description, choices, multiline = false } = field;
  const ofKind = (wanted: string | undefined) =>
    survey.records.filter((record) => record.kind.name === wanted);
  const isFree =
    ['text', 'list'].includes(type) && !choices && !multiline && !['title', 'slug'].includes(name);
  return {
    name,
    label: captionOf(field),
    type,
    description,
    choices: choices?.map((choice) => choice.name),
    isMany: holdsMany(field),
    isMultiline: multiline,
    suggestions:
      type === 'ref'
        ? ofKind(field.kind)
            .filter((record) => !isClosed(record))
            .slice(-MOST_SUGGESTIONS)
            .map((record) => ({ value: fullId(record), label: record.title }))
        : isFree
          ? usualValues(ofKind(kind), name).map((value) => ({ value }))
          : undefined,
  };
}

/** A list is typed with commas, or with an item on each line where an item has a comma of its own. */
export function toTyped(value: Value | undefined, isInLines = false): string {
  if (!Array.isArray(value)) return toText(value);
  const items = value.map(toText);
  return isInLines || items.some((item) => item.includes(','))
    ? items.map((item) => `${item}\n`).join('')
    : items.join(', ');
}

export function fromTyped(field: Field | undefined, text: string): string | string[] {
  if (!field || !holdsMany(field)) return text;
  return text.includes('\n') ? text.split('\n') : splitItems(text);
}
