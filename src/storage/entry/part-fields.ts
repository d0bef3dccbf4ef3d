// An entry has no sections of its own. A field that is `in: section` is a labelled part of its body.

import { holdsMany } from '../../kinds/fields/values.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { findPart, partText, writePart } from '../../syntax/markdown/labels/labelled-parts.ts';
import { type Fields, toList, toText } from '../../util/value.ts';
import type { FieldChanges } from '../storage.ts';

export const partFields = (kind: Kind): Field[] =>
  kind.fields.filter(({ homes }) => homes.includes('section'));

export function readPartFields(parts: readonly Field[], body: string): Fields {
  const fields: Fields = {};
  for (const field of parts) {
    const part = findPart(body, field.label);
    const text = part && partText(body, part);
    if (text) fields[field.name] = holdsMany(field) ? text.split('\n').flatMap(toItem) : text;
  }
  return fields;
}

const toItem = (line: string): string | [] =>
  line
    .replace(/^\s*[-*+]\s+/, '')
    .replace(/^`([^`]+)`$/, '$1')
    .trim() || [];

/** In a path, Markdown would show `__init__` in bold. */
const toBullet = (item: string): string => `- ${/^[^\s`]*[_*][^\s`]*$/.test(item) ? `\`${item}\`` : item}`;

/** Writes the values that are parts into the body, and gives the other values. */
export function movePartsToBody<Values extends FieldChanges>(
  kind: Kind,
  values: Values,
  original: string,
): { fields: Values; body: string } {
  const fields = { ...values };
  let body = original;
  for (const field of partFields(kind).filter(({ name }) => name in values)) {
    const value = values[field.name];
    const text = holdsMany(field) ? toList(value).map(toText).map(toBullet).join('\n') : toText(value);
    body = writePart(body && `${body}\n`, field.label, text).trimEnd();
    delete fields[field.name];
  }
  return { fields, body };
}
