// Text edits to a record that is a whole file. Each changes only the lines that it must.

import { holdsMany } from '../../kinds/fields/values.ts';
import { type Field, fieldOf, type Kind } from '../../kinds/kind.ts';
import type { Mirror } from '../../kinds/views.ts';
import {
  type BodyLocation,
  locateInBody,
  removeSpot,
  targetsOfSpot,
  writeSpot,
} from '../../syntax/body-location.ts';
import { setFrontMatter, type YamlStyle } from '../../syntax/front-matter/edit-front-matter.ts';
import { readFrontMatter, storedKey, valueAt } from '../../syntax/front-matter/read-front-matter.ts';
import { escapeBlocks } from '../../syntax/markdown/escape.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { inMannerOf } from '../../syntax/remarks.ts';
import { fill } from '../../templates/compile.ts';
import { isDate } from '../../util/dates.ts';
import type { Span } from '../../util/splice.ts';
import { insertAt, splice } from '../../util/splice.ts';
import type { Fields, Value } from '../../util/value.ts';
import { toList, toText } from '../../util/value.ts';
import type { DisplayValue } from '../storage.ts';
import { asWritten, keyIn, labelIn } from './field-keys.ts';
import { isWholeSection, writeWholeSection } from './section-fields.ts';

export function yamlStyleOf(field: Field | undefined): YamlStyle {
  return {
    quote: field?.type === 'date' || field?.type === 'time' ? (field.quote ?? 'bare') : field?.quote,
    list: (['indented', 'flush', 'inline'] as const).find((style) => style === field?.list),
    isText: field?.type === 'text',
  };
}

function spotOf(document: MarkdownDocument, field: Field, home: BodyLocation['in']): BodyLocation {
  return { in: home, label: home === 'label' ? labelIn(document, field) : field.label };
}

/** Which of the field's homes (front matter, a label, a section and so on) this document really has it in. */
export function homesIn(document: MarkdownDocument, field: Field): Field['homes'] {
  return field.homes.filter((home) => {
    if (home === 'front-matter') return keyIn(document.frontMatter.fields, field) !== undefined;
    return home !== 'none' && locateInBody(document, spotOf(document, field, home)) !== undefined;
  });
}

export interface FieldWrite {
  kind: Kind;
  path: string;
  display: DisplayValue;
  aim?: Aim | undefined;
}

/** Sets a field wherever the file has it, else in its first home. Undefined removes it. */
export function writeField(write: FieldWrite, text: string, name: string, value: Value | undefined): string {
  const field = fieldOf(write.kind, name);
  if (!field) return writeKey(text, name, value, { quote: isDate(toText(value)) ? 'bare' : undefined });
  const document = new MarkdownDocument(text);
  const found = homesIn(document, field);
  // Where a file has front matter and no labels, that is where its author keeps values.
  const { span } = document.frontMatter;
  const prefersKeys =
    span &&
    !found.length &&
    field.homes.includes('front-matter') &&
    field.type === 'date' &&
    !document.labels.length;
  const fallback =
    (!prefersKeys && field.homes.find((home) => home !== 'front-matter' || span)) || 'front-matter';
  return (found.length ? found : [fallback]).reduce((result, home) => {
    if (home === 'none') return result;
    if (home === 'front-matter') return writeFieldKey(result, field, value);
    return writeInBody(write, new MarkdownDocument(result), field, home, value);
  }, text);
}

export function writeFieldKey(text: string, field: Field, value: Value | undefined): string {
  const { fields } = readFrontMatter(text);
  const key = keyIn(fields, field) ?? field.key ?? field.name;
  const staysList = Array.isArray(value) && Array.isArray(valueAt(fields, key));
  return writeKey(
    text,
    key,
    value === undefined || staysList ? value : asWritten(field, value),
    yamlStyleOf(field),
  );
}

/** A list that is written as `1, 2` stays so, where its items allow it. */
function writeKey(text: string, name: string, value: Value | undefined, style: YamlStyle): string {
  const { fields } = readFrontMatter(text);
  const old = fields[storedKey(fields, name) ?? name];
  // An item that stays is not reworded, as `2031` would be to `"2031"`.
  const asBefore = (item: Value): Value => toList(old).find((one) => toText(one) === toText(item)) ?? item;
  const separator = typeof old === 'string' && /, ?/.exec(old)?.[0];
  const items = Array.isArray(value) && separator ? value.map(toText) : undefined;
  const hasCommas = separator && items?.length && !items.some((item) => /[,()]/.test(item));
  return setFrontMatter(
    text,
    name,
    hasCommas ? items.join(separator) : Array.isArray(value) ? value.map(asBefore) : value,
    hasCommas ? { ...style, isText: false } : style,
  );
}

export function writeInBody(
  { kind, path, aim, display }: FieldWrite,
  document: MarkdownDocument,
  field: Field,
  home: BodyLocation['in'],
  value: Value | undefined,
): string {
  if (home === 'section' && isWholeSection(field))
    return writeWholeSection(kind, document, field, value, aim);
  const { text } = document;
  const whole = locateInBody(document, spotOf(document, field, home));
  const spot = { ...spotOf(document, field, home), extract: field.extract };
  const written = display(field, value && field.type === 'date' ? asWritten(field, value) : value, path);
  const old = whole ? text.slice(whole.start, whole.end) : '';
  // If the value is one line and its section has more, replace only the first line. The rest is the author's own
  // text.
  const isFirstLine =
    home === 'section' && !field.multiline && !holdsMany(field) && !spot.extract && isProse(old);
  const firstLine = whole && isFirstLine && { start: whole.start, end: whole.start + old.indexOf('\n') };
  aim?.(firstLine ? lineTargets(text, firstLine) : targetsOfSpot(document, spot));
  if (firstLine && written)
    return splice(
      text,
      firstLine,
      inMannerOf(old.slice(0, old.indexOf('\n')), escapeBlocks(written), field.type),
    );
  if (!written)
    return firstLine
      ? splice(text, { ...firstLine, end: firstLine.end + 1 }, '')
      : removeSpot(document, spot);
  if (whole && spot.extract && holdsMany(field) && /[\p{L}]{2}/u.test(old.replace(field.blank ?? '', '')))
    return splice(text, whole, withItems(old, field, value));
  const isPart = spot.extract && value !== undefined && !holdsMany(field) && !field.format?.includes('link');
  const part = isPart && locateInBody(document, spot);
  if (part) return splice(text, part, String(value));
  if (home === 'section')
    return writeSpot(
      document,
      spot,
      field.type === 'date' ? inMannerOf(old, written, 'date') : escapeBlocks(written),
    );
  return writeSpot(document, spot, home === 'label' ? inMannerOf(old, written, field.type) : written);
}

/** Text of several lines, and not a template's hint in a comment. */
const isProse = (text: string): boolean => text.includes('\n') && !text.startsWith('<!--');

/** Adds and removes the items of a list that is mixed with prose, and keeps the prose. */
function withItems(text: string, field: Field, value: Value | undefined): string {
  const missing = new Set(toList(value).map(toText));
  const isSame = (a: string, b: string): boolean => a === b || Number(a) === Number(b);
  const kept = text.replace(new RegExp(field.extract ?? '', 'gu'), (found, group: unknown) => {
    const id = toList(value)
      .map(toText)
      .find((one) => isSame(one, typeof group === 'string' ? group : found));
    missing.delete(id ?? '');
    return id ? found : '';
  });
  return [kept.trim(), [...missing].join(', ')].filter(Boolean).join('\n');
}

/** A mirror is text in the body that repeats fields. In a section it is only the first paragraph or list. */
function locateMirror(document: MarkdownDocument, mirror: Mirror): Span | undefined {
  const span = locateInBody(document, mirror);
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
  if (!mirror.extract && span.start === span.end) return writeSpot(document, mirror, wanted);
  // A sentence here is the author's own text, not an outdated mirror, so insert above it instead of replacing it.
  const isSentence =
    mirror.in === 'section' && /^\p{L}[^\n]* [^\n]*[.!?:]$/mu.test(text.slice(span.start, span.end));
  return isSentence && !/^\p{L}/u.test(wanted)
    ? insertAt(text, span.start, `${wanted}\n\n`)
    : splice(text, span, wanted);
}

/** Edits the text below the front matter. */
export function editBody(text: string, edit: (body: string) => string): string {
  const { bodyStart } = new MarkdownDocument(text).frontMatter;
  return text.slice(0, bodyStart) + edit(text.slice(bodyStart));
}
