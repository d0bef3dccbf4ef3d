// The name under which a file has a field, and the form that its value takes there.

import type { Field } from '../../kinds/kind.ts';
import { storedKey, storedPath } from '../../syntax/front-matter/read-front-matter.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import type { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { formatDate } from '../../util/date-format.ts';
import { type Fields, isMapping, toText, type Value } from '../../util/value.ts';

/** The key that this front matter has for the field: its `key`, its name or one of its aliases. */
export function keyIn(fields: Fields, { key, name, aliases }: Field): string | undefined {
  const own = (key && storedPath(fields, key)) || storedKey(fields, name);
  return own ?? aliases?.map((alias) => storedPath(fields, alias)).find(Boolean);
}

/** Moves a value from the key that the file has to the field's name, so that the record does not show both. */
export function moveToName(fields: Fields, field: Field): void {
  const key = keyIn(fields, field);
  if (key === undefined || key.toLowerCase() === field.name.toLowerCase()) return;
  const [outer = '', inner = ''] = key.split('.');
  const table = fields[outer];
  const [holder, name] = !(key in fields) && isMapping(table) ? [{ ...table }, inner] : [fields, key];
  const value = holder[name] ?? null;
  delete holder[name];
  if (holder !== fields && Object.keys(holder).length) fields[outer] = holder;
  else if (holder !== fields) delete fields[outer];
  fields[field.name] = value;
}

/** The label that this document has for the field: its own or one of its aliases. */
export function labelIn(document: MarkdownDocument, { label, aliases }: Field): string {
  return (aliases && [label, ...aliases].find((one) => findLabel(document.labels, one))) ?? label;
}

export function asWritten(field: Field, value: Value): Value {
  if (field.type === 'date' && field.format && typeof value === 'string')
    return formatDate(value, field.format);
  if (field.type === 'state') return value === 'true' || value === 'false' ? value === 'true' : value;
  if (field.list !== 'commas' || !Array.isArray(value)) return value;
  // A comma in brackets does not part two items.
  const isSafe = value.every(
    (item) =>
      !toText(item)
        .replace(/\([^()]*\)/g, '')
        .includes(','),
  );
  return isSafe ? toText(value) || null : value;
}
