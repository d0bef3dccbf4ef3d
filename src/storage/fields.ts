// The fields of a record that is a whole file: which of its places is read, which are written, and the mirrors.

import { type Field, fieldOf, type Kind } from '../kinds/kind.ts';
import type { FieldLocation } from '../kinds/schema.ts';
import type { Mirror } from '../kinds/views.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import { MarkdownDocument } from '../syntax/markdown-document.ts';
import { fill } from '../templates/compile.ts';
import { isDate } from '../util/dates.ts';
import type { Span } from '../util/splice.ts';
import { insertAt, splice } from '../util/splice.ts';
import type { Fields, Value } from '../util/value.ts';
import { isBlank, isMapping, own, toText } from '../util/value.ts';
import type { DisplayValue } from './storage.ts';
import { asWritten, bodyPlace, type Home, homesIn, KeyPlace, keyIn, placeOf } from './value-places.ts';

/** `fields` is the front matter, with its keys already renamed by `moveToName`. */
export function readField(
  kind: Kind,
  document: MarkdownDocument,
  field: Field,
  fields: Fields,
): Value | undefined {
  if (field.detect) {
    return Object.entries(field.detect).find(([, sign]) => new RegExp(sign, 'mu').test(document.text))?.[0];
  }
  let blank: Value | undefined;
  for (const home of field.homes) {
    if (home === 'none') continue;
    const value =
      home === 'front-matter' ? own(fields, field.name) : placeOf(kind, document, field, home).read();
    if (!isBlank(value)) return value;
    blank ??= value;
  }
  return blank;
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

export interface FieldWrite {
  kind: Kind;
  path: string;
  display: DisplayValue;
  aim?: Aim | undefined;
}

/** Sets a field wherever the file has it, else in its first home. Undefined removes it. */
export function writeField(write: FieldWrite, text: string, name: string, value: Value | undefined): string {
  const document = new MarkdownDocument(text);
  const field = fieldOf(write.kind, name);
  if (!field)
    return new KeyPlace(document, name, { quote: isDate(toText(value)) ? 'bare' : undefined }).write(value);
  const found = homesIn(write.kind, document, field);
  return (found.length ? found : [homeForNew(document, field)]).reduce(
    (result, home) =>
      home === 'none'
        ? result
        : writeAt(write, result === text ? document : new MarkdownDocument(result), field, home, value),
    text,
  );
}

function homeForNew(document: MarkdownDocument, { homes, type }: Field): FieldLocation {
  const { span } = document.frontMatter;
  // Where a file has front matter and no labels, that is where its author keeps values.
  if (span && type === 'date' && homes.includes('front-matter') && !document.labels.length)
    return 'front-matter';
  return homes.find((home) => home !== 'front-matter' || span) ?? 'front-matter';
}

/** Sets a field in one of its homes. */
export function writeAt(
  { kind, path, aim, display }: FieldWrite,
  document: MarkdownDocument,
  field: Field,
  home: Home,
  value: Value | undefined,
): string {
  const show = (one: Value | undefined): string =>
    display(field, one && field.type === 'date' ? asWritten(field, one) : one, path);
  return placeOf(kind, document, field, home).write(value, { aim, show });
}

/** A mirror is text in the body that repeats fields. In a section it is only the first paragraph or list. */
export function locateMirror(document: MarkdownDocument, mirror: Mirror): Span | undefined {
  const span = bodyPlace(document, mirror.in, mirror.label).part(mirror.extract);
  const isOneBlock = mirror.in === 'section' && !mirror.extract && !mirror.text.includes('\n\n');
  const gap = span && isOneBlock ? document.text.slice(span.start, span.end).search(/\n\s*\n/) : -1;
  return span && gap !== -1 ? { start: span.start, end: span.start + gap } : span;
}

export function isMirrorStale(
  kind: Kind,
  document: MarkdownDocument,
  mirror: Mirror,
  values: Fields,
): boolean {
  const span = locateMirror(document, mirror);
  return span !== undefined && document.text.slice(span.start, span.end) !== fill(kind, mirror.text, values);
}

export function writeMirror(kind: Kind, text: string, mirror: Mirror, values: Fields, aim: Aim): string {
  const document = new MarkdownDocument(text);
  const span = locateMirror(document, mirror);
  const wanted = fill(kind, mirror.text, values);
  if (!span) return text;
  aim(lineTargets(text, span));
  if (!mirror.extract && span.start === span.end)
    return bodyPlace(document, mirror.in, mirror.label).replace(wanted);
  // A sentence here is the author's own text, not an outdated mirror, so insert above it instead of replacing it.
  const isSentence =
    mirror.in === 'section' && /^\p{L}[^\n]* [^\n]*[.!?:]$/mu.test(text.slice(span.start, span.end));
  return isSentence && !/^\p{L}/u.test(wanted)
    ? insertAt(text, span.start, `${wanted}\n\n`)
    : splice(text, span, wanted);
}
