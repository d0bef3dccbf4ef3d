// Text edits to a record that is a whole file. Each changes only the lines that it must.

import type { Draft } from '../changes/draft.ts';
import { DocketryError } from '../errors.ts';
import { MarkdownDocument } from '../formats/document.ts';
import { escapeBlocks } from '../formats/escape.ts';
import { storedKey } from '../formats/front-matter.ts';
import { setFrontMatter, type YamlStyle } from '../formats/front-matter-edit.ts';
import { locateSpot, readSpot, removeSpot, type Spot, writeSpot } from '../formats/spots.ts';
import { type Field, fieldOf, type Kind } from '../kinds/kind.ts';
import { fill } from '../kinds/templates.ts';
import { holdsMany } from '../kinds/values.ts';
import { splice } from '../text/splice.ts';
import type { Fields, Value } from '../value.ts';
import { toList, toText } from '../value.ts';
import { bodyText } from './references.ts';

export function yamlStyleOf(field: Field | undefined): YamlStyle {
  return {
    quote: field?.type === 'date' || field?.type === 'time' ? 'bare' : field?.quote,
    list: field?.list,
  };
}

function spotOf(field: Field, home: Spot['in']): Spot {
  return { in: home, label: field.label, extract: field.extract };
}

/** The homes in which this document has the field. */
export function homesIn(document: MarkdownDocument, field: Field): Field['homes'] {
  return field.homes.filter((home) => {
    if (home === 'front-matter') return storedKey(document.frontMatter.fields, field.name) !== undefined;
    return home !== 'none' && locateSpot(document, { in: home, label: field.label }) !== undefined;
  });
}

/** Sets a field wherever the file has it, else in its first home. Undefined removes it. */
export function writeField(
  draft: Draft,
  kind: Kind,
  path: string,
  text: string,
  name: string,
  value: Value | undefined,
): string {
  const field = fieldOf(kind, name);
  if (!field) return setFrontMatter(text, name, value);
  const document = new MarkdownDocument(text);
  const found = homesIn(document, field);
  const fallback =
    field.homes.find((home) => home !== 'front-matter' || document.frontMatter.span) ?? 'front-matter';
  return (found.length ? found : [fallback]).reduce((result, home) => {
    if (home === 'none') return result;
    if (home === 'front-matter') return setFrontMatter(result, name, value, yamlStyleOf(field));
    const current = new MarkdownDocument(result);
    const spot = spotOf(field, home);
    const written = bodyText(draft, kind, field, value, path);
    if (!written) return removeSpot(current, spot);
    const listed =
      spot.extract && holdsMany(field) ? locateSpot(current, { in: home, label: field.label }) : undefined;
    if (listed && /[\p{L}]{2}/u.test(result.slice(listed.start, listed.end).replace(field.blank ?? '', '')))
      return splice(result, listed, withItems(result.slice(listed.start, listed.end), field, value));
    const isPart =
      spot.extract && value !== undefined && !holdsMany(field) && !field.format?.includes('link');
    const part = isPart && locateSpot(current, spot);
    if (part) return splice(result, part, String(value));
    return writeSpot(current, spot, home === 'section' ? escapeBlocks(written) : written);
  }, text);
}

/** A list that stands among someone's own words: its items come and go, and the words stay. */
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

/** An H1 that repeats the title follows it, whatever else the heading holds. */
export function retitleHeading(text: string, oldTitle: string, title: string): string {
  const heading = new MarkdownDocument(text).heading;
  const offset = heading?.title.indexOf(oldTitle) ?? -1;
  if (!heading || offset === -1) return text;
  const [before, after] = [heading.title.slice(0, offset), heading.title.slice(offset + oldTitle.length)];
  if (/[\p{L}\p{N}] ?$/u.test(before) || /^ ?[\p{L}\p{N}]/u.test(after)) return text;
  return splice(text, heading.titleSpan, before + title + after);
}

type Mirror = NonNullable<Kind['mirrors']>[number];

export function isMirrorStale(
  kind: Kind,
  document: MarkdownDocument,
  mirror: Mirror,
  values: Fields,
): boolean {
  const current = readSpot(document, mirror);
  return current !== undefined && current !== fill(kind, mirror.text, values);
}

export function writeMirror(kind: Kind, text: string, mirror: Mirror, values: Fields): string {
  const document = new MarkdownDocument(text);
  const span = locateSpot(document, mirror);
  const wanted = fill(kind, mirror.text, values);
  if (!span) return text;
  return mirror.extract ? splice(text, span, wanted) : writeSpot(document, mirror, wanted);
}

/** Edits the text below the front matter. */
export function editBody(text: string, edit: (body: string) => string): string {
  const { bodyStart } = new MarkdownDocument(text).frontMatter;
  return text.slice(0, bodyStart) + edit(text.slice(bodyStart));
}

export function cannotHold(kind: Kind, what: string): DocketryError {
  return new DocketryError(
    'invalid-value',
    `The ${kind.name} format cannot hold this ${what}: it would not read back as given`,
  );
}
