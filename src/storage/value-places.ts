// Where a file keeps a value: under a key of its front matter, in its H1, in the quote below that, after a label such
// as `**Owner:**`, or in a section. Fields, the title, the status, mirrors and links all go through these.

import { holdsMany } from '../kinds/fields/values.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import type { FieldLocation } from '../kinds/schema.ts';
import { setFrontMatter, type YamlStyle } from '../syntax/front-matter/edit-front-matter.ts';
import { storedKey, storedPath, valueAt } from '../syntax/front-matter/read-front-matter.ts';
import { escapeBlocks, unescapeBlocks } from '../syntax/markdown/escape.ts';
import type { Section } from '../syntax/markdown/headings.ts';
import type { Label } from '../syntax/markdown/labels/labels.ts';
import { findLabel, removeLabel, writeLabel } from '../syntax/markdown/labels/labels.ts';
import { decodeTarget } from '../syntax/markdown/link-targets.ts';
import { withMarkers } from '../syntax/markdown/marked-sections.ts';
import type { Aim, Target } from '../syntax/markdown/proof.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import { withoutComments } from '../syntax/markdown/scanner/html-blocks.ts';
import {
  appendBlock,
  removeSection,
  replaceSection,
  sectionLines,
  sectionTargets,
  sectionText,
} from '../syntax/markdown/sections.ts';
import { insertBelowHeading, type MarkdownDocument, sectionFor } from '../syntax/markdown-document.ts';
import { inMannerOf } from '../syntax/remarks.ts';
import { formatDate } from '../util/date-format.ts';
import type { Span } from '../util/splice.ts';
import { endOfLine, insertAt, splice, startOfLine, trimSpan } from '../util/splice.ts';
import type { Fields, Value } from '../util/value.ts';
import { toList, toText } from '../util/value.ts';
import {
  addSection,
  fitToField,
  isBoxList,
  isWholeSection,
  keptInSection,
  readBoxItems,
  withBoxes,
} from './section-fields.ts';

export interface Writing {
  aim?: Aim | undefined;
  /** How the body shows a value, where a ref may be a link. */
  show?: ((value: Value | undefined) => string) | undefined;
}

/** One place in one document. An edit gives the file's new text, and changes only the lines that it must. */
export interface ValuePlace {
  /** Whether the file has this place, even with nothing in it. */
  readonly exists: boolean;
  read(): Value | undefined;
  /** Adds the place if the file lacks it. With no value, and no text that stands for none, this is `remove`. */
  write(value: Value | undefined, writing?: Writing): string;
  remove(aim?: Aim): string;
}

export type Home = Exclude<FieldLocation, 'none'>;

/** The place that one of a field's homes is in this document. */
export function placeOf(kind: Kind, document: MarkdownDocument, field: Field, home: Home): ValuePlace {
  if (home === 'front-matter') return new FieldKeyPlace(document, field);
  if (home === 'section' && isWholeSection(field)) return new WholeSectionPlace(kind, document, field);
  return new BODY_PLACES[home](document, home === 'label' ? labelIn(document, field) : field.label, field);
}

/** A place in the body that belongs to no field. */
export function bodyPlace(document: MarkdownDocument, home: keyof typeof BODY_PLACES, label = ''): BodyPlace {
  return new BODY_PLACES[home](document, label);
}

/** Which of the field's homes this document really has. */
export function homesIn(kind: Kind, document: MarkdownDocument, field: Field): Home[] {
  return field.homes.filter(
    (home): home is Home => home !== 'none' && placeOf(kind, document, field, home).exists,
  );
}

export class KeyPlace implements ValuePlace {
  protected readonly document: MarkdownDocument;
  private readonly key: string;
  private readonly style: YamlStyle;

  constructor(document: MarkdownDocument, key: string, style: YamlStyle = {}) {
    this.document = document;
    this.key = key;
    this.style = style;
  }

  get exists(): boolean {
    return storedPath(this.document.frontMatter.fields, this.key) !== undefined;
  }

  read(): Value | undefined {
    return valueAt(this.document.frontMatter.fields, this.key);
  }

  write(value: Value | undefined): string {
    const { document, key, style } = this;
    if (value === undefined) return this.remove();
    if (!Array.isArray(value)) return setFrontMatter(document.text, key, value, style);
    const { fields } = document.frontMatter;
    const old = fields[storedKey(fields, key) ?? key];
    // A list that is written as `1, 2` stays so, where its items allow it.
    const separator = typeof old === 'string' && /, ?/.exec(old)?.[0];
    const items = value.map(toText);
    if (separator && items.length && !items.some((item) => /[,()]/.test(item)))
      return setFrontMatter(document.text, key, items.join(separator), { ...style, isText: false });
    // An item that stays is not reworded, as `2031` would be to `"2031"`.
    const asBefore = (item: Value): Value => toList(old).find((one) => toText(one) === toText(item)) ?? item;
    return setFrontMatter(document.text, key, value.map(asBefore), style);
  }

  remove(): string {
    return setFrontMatter(this.document.text, this.key, undefined, this.style);
  }
}

/** A field's key, under whichever of its names the file has, and in the form that the field asks for. */
export class FieldKeyPlace extends KeyPlace {
  private readonly field: Field;

  constructor(document: MarkdownDocument, field: Field) {
    super(document, keyIn(document.frontMatter.fields, field) ?? field.key ?? field.name, yamlStyleOf(field));
    this.field = field;
  }

  override write(value: Value | undefined): string {
    const staysList = Array.isArray(value) && Array.isArray(this.read());
    return super.write(value === undefined || staysList ? value : asWritten(this.field, value));
  }
}

/** The key that this front matter has for the field: its `key`, its name or one of its aliases. */
export function keyIn(fields: Fields, { key, name, aliases }: Field): string | undefined {
  const own = (key && storedPath(fields, key)) || storedKey(fields, name);
  return own ?? aliases?.map((alias) => storedPath(fields, alias)).find(Boolean);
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

export function yamlStyleOf(field: Field | undefined): YamlStyle {
  return {
    quote: field?.type === 'date' || field?.type === 'time' ? (field.quote ?? 'bare') : field?.quote,
    list: (['indented', 'flush', 'inline'] as const).find((style) => style === field?.list),
    isText: field?.type === 'text',
  };
}

/** A stretch of the body's text. What its field says of lists, dates and `extract` holds for each alike. */
export abstract class BodyPlace implements ValuePlace {
  protected readonly document: MarkdownDocument;
  protected readonly name: string;
  protected readonly field: Field | undefined;

  constructor(document: MarkdownDocument, name: string, field?: Field) {
    this.document = document;
    this.name = name;
    this.field = field;
  }

  /** Where its text is. */
  abstract get span(): Span | undefined;

  /** Puts `text` there as it is, instead of all that was there. Adds the place if the file lacks it. */
  abstract replace(text: string): string;

  get exists(): boolean {
    return this.span !== undefined;
  }

  /** The part that counts: the first group of the regular expression `extract`, or with none all of it. */
  part(extract: string | undefined): Span | undefined {
    const { span } = this;
    if (!span || !extract) return span;
    const indices = new RegExp(extract, 'du').exec(this.textOf(span))?.indices;
    const part = indices?.[1] ?? indices?.[0];
    return part && { start: span.start + part[0], end: span.start + part[1] };
  }

  read(): Value | undefined {
    const { field, isMany } = this;
    const text = this.textOf(this.part(isMany ? undefined : field?.extract));
    // A comment is a template's hint, and no value.
    const isHint = text.startsWith('<!--') && text.indexOf('-->') === text.length - 3;
    if (!text || text === field?.blank || isHint) return undefined;
    if (isMany && field?.extract)
      return [...text.matchAll(new RegExp(field.extract, 'gu'))].map((match) => match[1] ?? match[0]);
    return field?.type === 'ref' ? decodeTarget(text) : this.decode(text);
  }

  write(value: Value | undefined, { aim, show = toText }: Writing = {}): string {
    const { document, field, span, isMany } = this;
    const shown = show(value);
    if (!shown) return this.remove(aim);
    aim?.(this.targets());
    const old = this.textOf(span);
    if (span && field?.extract && isMany && /\p{L}{2}/u.test(old.replace(field.blank ?? '', '')))
      return splice(document.text, span, withItems(old, field, value));
    const isPart = field?.extract && value !== undefined && !isMany && !field.format?.includes('link');
    const part = isPart && this.part(field.extract);
    return part ? splice(document.text, part, String(value)) : this.rewrite(old, shown);
  }

  remove(aim?: Aim): string {
    aim?.(this.targets());
    return this.without();
  }

  /** The file without the value. */
  protected abstract without(): string;

  /** The lines that an edit here may change. */
  protected targets(): Target[] {
    const { span } = this;
    return span ? lineTargets(this.document.text, span) : [];
  }

  protected decode(text: string): string {
    return text;
  }

  /** Replaces `old`, in the manner that it was written in. */
  protected rewrite(_old: string, text: string): string {
    return this.replace(text);
  }

  protected get isMany(): boolean {
    return this.field !== undefined && holdsMany(this.field);
  }

  protected textOf(span: Span | undefined): string {
    return span ? this.document.text.slice(span.start, span.end) : '';
  }
}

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

/** Fills what follows a `#` or a `>`, which may be nothing, not even a space. */
function afterMark(text: string, span: Span, value: string): string {
  return splice(text, span, span.start === span.end && text[span.start - 1] !== ' ' ? ` ${value}` : value);
}

class HeadingPlace extends BodyPlace {
  get span(): Span | undefined {
    return this.document.heading?.titleSpan;
  }

  replace(value: string): string {
    const { span } = this;
    const { text, frontMatter } = this.document;
    return span ? afterMark(text, span, value) : insertAt(text, frontMatter.bodyStart, `# ${value}\n\n`);
  }

  /** A file keeps its heading. */
  protected without(): string {
    return this.document.text;
  }
}

class QuotePlace extends BodyPlace {
  get span(): Span | undefined {
    const line = this.document.head.find((one) => !one.hidden && one.text.startsWith('>'));
    return line && trimSpan(this.document.text, { start: line.start + 1, end: line.end - 1 });
  }

  replace(value: string): string {
    const { document, span } = this;
    return span ? afterMark(document.text, span, value) : insertBelowHeading(document, `> ${value}`);
  }

  protected without(): string {
    const { span } = this;
    const { text } = this.document;
    if (!span) return text;
    return splice(text, { start: startOfLine(text, span.start), end: endOfLine(text, span.end) }, '');
  }
}

export class LabelPlace extends BodyPlace {
  get label(): Label | undefined {
    return findLabel(this.document.labels, this.name);
  }

  get span(): Span | undefined {
    return this.label?.value;
  }

  replace(value: string): string {
    const { document, label } = this;
    return label ? writeLabel(document.text, label, value) : addLabel(document, this.name, value);
  }

  protected without(): string {
    const { document, label } = this;
    return label ? removeLabel(document.text, label) : document.text;
  }

  protected override targets(): Target[] {
    const { document, label } = this;
    return label ? lineTargets(document.text, label.whole) : [];
  }

  protected override decode(text: string): string {
    return text.endsWith('-->') ? withoutComments(text).trim() : text;
  }

  protected override rewrite(old: string, text: string): string {
    return this.replace(this.field ? inMannerOf(old, text, this.field.type) : text);
  }
}

/** The label that this document has for the field: its own or one of its aliases. */
export function labelIn(document: MarkdownDocument, { label, aliases }: Field): string {
  return (aliases && [label, ...aliases].find((one) => findLabel(document.labels, one))) ?? label;
}

/** Adds a label below the last one that is a bullet or in bold, and in the same style. */
function addLabel(document: MarkdownDocument, name: string, value: string): string {
  const { text, lines } = document;
  const model = document.labels.findLast(
    ({ line, form, whole }) =>
      whole.start === line.content &&
      line.block === 'paragraph' &&
      (form === 'emphasized' || line.depth === 1),
  );
  if (!model) return insertBelowHeading(document, `**${name}:** ${value}`);
  const opening = text
    .slice(model.line.start, model.value.start)
    .trimEnd()
    .replace(model.name, () => name);
  // Insert after the bullet's continuation lines, not between them.
  const next = lines.find(
    (line) => line.start > model.line.start && (!line.continued || line.block === 'blank'),
  );
  const offset = model.line.depth ? (next?.start ?? text.length) : model.line.end;
  return insertAt(text, offset, `${opening} ${value}\n`);
}

export class SectionPlace extends BodyPlace {
  get section(): Section | undefined {
    return sectionFor(this.document, this.name);
  }

  get span(): Span | undefined {
    const { document, section } = this;
    return section && trimSpan(document.text, sectionLines(document.text, section));
  }

  replace(value: string): string {
    const { section } = this;
    const { text } = this.document;
    return section ? replaceSection(text, section, value) : appendBlock(text, `## ${this.name}\n\n${value}`);
  }

  protected without(): string {
    const { document, firstLine } = this;
    if (firstLine) return splice(document.text, { ...firstLine, end: firstLine.end + 1 }, '');
    return this.exists ? this.replace('') : document.text;
  }

  protected override targets(): Target[] {
    const { document, firstLine, section } = this;
    if (firstLine) return lineTargets(document.text, firstLine);
    return section ? sectionTargets(document.text, section) : [];
  }

  protected override decode(text: string): string {
    return unescapeBlocks(this.field?.multiline ? text : (text.split('\n')[0] ?? '').trim());
  }

  protected override rewrite(old: string, text: string): string {
    const { document, field, firstLine } = this;
    if (field && firstLine)
      return splice(
        document.text,
        firstLine,
        inMannerOf(this.textOf(firstLine), escapeBlocks(text), field.type),
      );
    return this.replace(field?.type === 'date' ? inMannerOf(old, text, 'date') : escapeBlocks(text));
  }

  /** Set if the value is one line and the section has more. The rest is the author's own text, unless it is a hint. */
  private get firstLine(): Span | undefined {
    const { field, span } = this;
    if (!span || !field || field.multiline || field.extract || this.isMany) return undefined;
    const text = this.textOf(span);
    const length = text.indexOf('\n');
    return length === -1 || text.startsWith('<!--')
      ? undefined
      : { start: span.start, end: span.start + length };
  }
}

const BODY_PLACES = { heading: HeadingPlace, quote: QuotePlace, label: LabelPlace, section: SectionPlace };

/** A section that is all one field's: text between two marker comments, or a list of checkboxes. */
class WholeSectionPlace implements ValuePlace {
  private readonly kind: Kind;
  private readonly text: string;
  private readonly field: Field;
  private readonly section: Section | undefined;

  constructor(kind: Kind, document: MarkdownDocument, field: Field) {
    this.kind = kind;
    this.text = document.text;
    this.field = field;
    this.section = sectionFor(document, field.label);
  }

  get exists(): boolean {
    return this.section !== undefined;
  }

  read(): Value | undefined {
    const text = this.section && sectionText(this.text, this.section).replace(/^\s*\n/, '');
    if (!text || !isBoxList(this.field)) return text || undefined;
    const items = readBoxItems(text);
    return items.length ? items : undefined;
  }

  write(value: Value | undefined, { aim }: Writing = {}): string {
    const { kind, text, field, section } = this;
    const old = section ? sectionText(text, section) : '';
    const content = isBoxList(field)
      ? fitToField(field, withBoxes(old, toList(value).map(toText)))
      : toText(value);
    if (!content) return this.remove(aim);
    if (!section) return addSection(kind, text, field, content);
    aim?.(this.targets(section));
    return replaceSection(text, section, keptInSection(field, section, content));
  }

  remove(aim?: Aim): string {
    const { text, section } = this;
    if (!section) return text;
    const markers = section.marked ? withMarkers(section.marked.marker, '').split('\n') : [];
    aim?.([...this.targets(section), ...markers.map((line) => ({ line }))]);
    return removeSection(text, section);
  }

  private targets(section: Section): Target[] {
    return [{ block: section.line.text }, ...sectionTargets(this.text, section)];
  }
}
