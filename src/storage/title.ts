// The title of a record that is a whole file. It is a field, but its heading may have a number or a badge around it,
// and some files have no title but their name.

import type { Draft } from '../changes/draft.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { requoteLine, setFrontMatter } from '../syntax/front-matter/edit-front-matter.ts';
import { storedKey, typedValue } from '../syntax/front-matter/read-front-matter.ts';
import { isAccidental, type Section } from '../syntax/markdown/headings.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import type { Line } from '../syntax/markdown/scanner/lines.ts';
import { headingKey } from '../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../syntax/markdown-document.ts';
import { attempt } from '../util/errors.ts';
import { kebabCase, titleFromSlug, unhyphenated } from '../util/slug.ts';
import type { Span } from '../util/splice.ts';
import { insertAt, splice } from '../util/splice.ts';
import { groupBy, isBlank, toText } from '../util/value.ts';
import { type FieldWrite, writeAt, writeField } from './fields.ts';
import { withNumber } from './ids.ts';
import type { StoredRecord } from './record.ts';
import { idOfFile, type KindFile, namedFolderOf, stemOf } from './record.ts';
import { homesIn, placeOf } from './value-places.ts';

/** Whether a file's first heading is a section's name, and no title. */
export type HeadingTest = (heading: string, file: KindFile) => boolean;

/** Gives a record that is being read its title. */
export function readTitle(
  record: StoredRecord,
  document: MarkdownDocument,
  isSharedHeading: HeadingTest,
): void {
  const { fields, file, kind } = record;
  const whole = titleCutAtHash(document, file);
  if (whole) [fields.title, record.isMisquoted] = [whole, true];
  const isOptional = mayLackTitle(kind);
  if (isOptional) readTitleOrName(record, document, isSharedHeading);
  else if (isBlank(fields.title)) {
    const title = document.heading?.title || (kind.imitate && findTitle(document, file)?.title);
    if (title) fields.title = title;
    if (title) record.inferred = [...(record.inferred ?? []), 'title'];
    // In a log that others write, a record may start with its sections.
    else if (kind.imitate && file.values.slug && document.sections.length) {
      [fields.title, record.isTitledByName] = [titleFromName(file), true];
    }
  }
  if (typeof fields.title === 'string' && kind.imitate && !isOptional && !record.isTitledByName) {
    record.isTitledByName = fields.title === document.heading?.title && isSharedHeading(fields.title, file);
    const written = record.isTitledByName ? titleFromSlug(file.values.slug ?? '') : fields.title;
    fields.title = wordsOfTitle(written, file);
  } else if (
    !isOptional &&
    record.inferred?.includes('title') &&
    isSharedHeading(toText(fields.title), file)
  ) {
    [fields.title, record.isTitledByName] = [titleFromName(file), true];
  }
  // An underlined heading may run over several lines.
  if (
    typeof fields.title === 'string' &&
    fields.title.includes('\n') &&
    fields.title === document.heading?.title
  )
    fields.title = fields.title.replace(/\s*\n\s*/g, ' ');
  record.title =
    typeof fields.title === 'string' && fields.title ? fields.title : (file.values.slug ?? stemOf(file.path));
  if (!file.place.pattern.placeholders.length) record.id = kebabCase(record.title) || record.id;
}

/** The title is in a key or a label, else in a heading that is not a section's, else in the file's name. */
function readTitleOrName(
  record: StoredRecord,
  document: MarkdownDocument,
  isSharedHeading: HeadingTest,
): void {
  const { fields, file, kind } = record;
  const field = fieldOf(kind, 'title');
  const stated = toText(fields.title);
  const heading = !stated && field?.homes.includes('heading') ? findTitle(document, file)?.title : undefined;
  const written = (stated || (heading && !isSharedHeading(heading, file) ? heading : '')).trim();
  const words = wordsOfTitle(written.replace(/\s*\n\s*/g, ' '), file);
  record.isTitledByName = !words;
  fields.title = words
    ? (field?.extract && new RegExp(field.extract, 'u').exec(words)?.[1]) || words
    : titleFromName(file);
}

/** The length of the prefix in `1 Tea`, `[ADR-0001] Tea` or `ADR: Tea`. A number counts only if it is the file's. */
export function lengthOfNumbering(
  text: string,
  { values: { number, slug = '' } }: Pick<KindFile, 'values'>,
): number {
  const [numbering = '', digits] =
    /^[^\w\s]{0,4} ?[A-Za-z_ #-]{0,40}(?:(?:19|20)\d\d[-_])?(\d{1,7})(?:\]|[.:)](?=\s)|\s)[\s.:|–—-]*(?=\S)/.exec(
      text,
    ) ?? [];
  const [label = ''] =
    /^(?:ADR|(?:Architecture |Architectural )?Decision Record) ?[:–—-] +(?=\S)/i.exec(text) ?? [];
  if (label && !unhyphenated(slug).startsWith(unhyphenated(label))) return label.length;
  // In "3 ways to win" the 3 is part of the title. The sign is that the slug starts with it too.
  const isPartOfTitle = unhyphenated(slug).startsWith(unhyphenated(numbering));
  return number && Number(digits) === Number(number) && !isPartOfTitle ? numbering.length : 0;
}

/** The title's own words in a heading: without its numbering, and without an anchor, a badge or a comment after it. */
function wordsOfTitle(written: string, file: KindFile): string {
  const decoration = written.search(/ (?:\{#[\w-]+\}$|\[?!\[|<a (?:name|id)=|<!--)/);
  const own =
    decoration > 0 && !kebabCase(file.values.slug ?? '').includes(kebabCase(written.slice(decoration)))
      ? written.slice(0, decoration)
      : written;
  const length = lengthOfNumbering(own, file);
  return /^\*\*[^*]+\*\*$/.test(own) ? own.slice(length || 2, -2) : own.slice(length);
}

/**
 * YAML cuts `title: Fix gate #2` short at the `#`. Gives the whole title if the heading or the file name confirms it.
 */
export function titleCutAtHash(document: MarkdownDocument, file: KindFile): string | undefined {
  const { span, fields, isToml } = document.frontMatter;
  const hash = document.text.indexOf(' #');
  if (!span || isToml || hash === -1 || hash > span.end) return undefined;
  const typed = typedValue(document.text, span, storedKey(fields, 'title') ?? 'title');
  const at = typed.search(/(?:^|\s)#/);
  if (at === -1 || /^["'[{|>]/.test(typed)) return undefined;
  const [whole, slug] = [unhyphenated(typed), unhyphenated(file.values.slug ?? '')];
  const isInName = slug.length > unhyphenated(typed.slice(0, at)).length && whole.startsWith(slug);
  return isInName || document.heading?.title.includes(typed) ? typed : undefined;
}

const SECTION_NAMES =
  'summary|overview|context|status|introduction|background|abstract|title|decision|motivation|objective|goals?|description|problem(?: statement)?|(?:table of )?contents|toc|agenda|attendees|present|purpose|preamble|timeline|impact|meaning|superseded|deprecated|obsolete';

const SECTION_NAME = new RegExp(`^(?:${SECTION_NAMES})$`);

export const isSectionName = (heading: string): boolean => SECTION_NAME.test(headingKey(heading));

/** A title whose last home is `none` is taken from the file's name where the file has none. */
export const mayLackTitle = (kind: Kind): boolean => fieldOf(kind, 'title')?.homes.at(-1) === 'none';

function titleFromName(file: KindFile): string {
  const { slug } = file.values;
  if (!slug || /^[\d._-]+$/.test(slug))
    return file.place.isInDatedFolder && !file.place.isDated
      ? idOfFile(file)
      : stemOf(namedFolderOf(file) ?? file.path);
  if (/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(slug)) return slug;
  return titleFromSlug(/[-_ ]/.test(slug) ? slug : slug.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' '));
}

/**
 * The heading that is the title: an H1 or an `<h1>` above the sections, or a first heading that is alone at its level
 * or has words of the file's name.
 */
export function findTitle(
  document: MarkdownDocument,
  { values: { slug = '', number } }: Pick<KindFile, 'values'>,
): { title: string; titleSpan: Span } | undefined {
  const { sections, text } = document;
  const [first] = sections;
  const top = document.lines.filter(
    ({ start, block }) => block === 'html' && start < (first?.start ?? text.length),
  );
  for (const line of top.filter((one) => !one.text.includes('<!--'))) {
    const [start, end] =
      /<h1\b[^<>]*>\s*([^<>]*[^<>\s])\s*<\/h1>/di.exec(text.slice(line.start, line.start + 500))
        ?.indices?.[1] ?? [];
    if (start === undefined || end === undefined || !/<h1/i.test(line.text)) continue;
    const titleSpan = { start: line.start + start, end: line.start + end };
    return { title: text.slice(titleSpan.start, titleSpan.end), titleSpan };
  }
  const name = kebabCase(slug)
    .split('-')
    .filter((word) => word.length > 2);
  const isNamed = ({ title }: Section): boolean => {
    const words = unhyphenated(title);
    const isNumbered =
      !!number && Number(/\d+/.exec(title)?.[0]) === Number(number) && !/^\d+\.\d/.test(title);
    return (
      isNumbered || (name.length > 0 && name.filter((word) => words.includes(word)).length * 2 >= name.length)
    );
  };
  const h1 = sections.find(({ level }) => level === 1);
  const above = h1 ? sections.slice(0, sections.indexOf(h1)) : [];
  const isTitle = (section: Section): boolean =>
    !isSectionName(section.title) || kebabCase(section.title) === kebabCase(slug);
  if (
    h1 &&
    isTitle(h1) &&
    (isNamed(h1) ||
      (above.length < 3 && !above.some(({ title, level }) => level === 2 && isSectionName(title))))
  )
    return h1;
  if (!first || !isTitle(first) || isAccidental(first)) return undefined;
  // Below a paragraph of prose, a lesser heading opens a section.
  const isProse = ({ start, block, depth, text: words }: Line): boolean =>
    start < first.start && block === 'paragraph' && !depth && /^\p{L}[^:]{80}/u.test(words);
  if (first.level > 1 && document.lines.some(isProse)) return undefined;
  const isAlone =
    sections.length > 1 && !sections.some((other) => other !== first && other.level <= first.level);
  return isAlone || isNamed(first) || /^(?:RFC|Proposal)\b.*:/.test(first.title) ? first : undefined;
}

const SAMPLE = 30;

/**
 * Tells whether a file's first heading is a section's name and not a title: "Summary", or one that most files share.
 */
export function sharedHeadingTest(draft: Draft, paths: () => string[]): HeadingTest {
  let shared: string | undefined;
  const findShared = (): string => {
    const sample = paths().slice(-SAMPLE);
    const headingOf = (path: string): string => {
      const title = attempt(() => new MarkdownDocument(draft.readScanned(path) ?? '').heading?.title);
      return typeof title === 'string' ? title : '';
    };
    const groups = [...groupBy(sample, headingOf)];
    return groups.find(([, group]) => group.length > 1 && group.length * 2 >= sample.length)?.[0] ?? '';
  };
  return (heading, { path, place, values }) => {
    const slug = values.slug ?? (place.isDated ? stemOf(path) : undefined);
    if (!slug || heading.length > 40 || /\d/.test(heading)) return false;
    const [words, name] = [kebabCase(heading), kebabCase(slug)];
    if (name.startsWith(words) || words.startsWith(name)) return false;
    if (isSectionName(heading)) return true;
    shared ??= findShared();
    return heading === shared;
  };
}

/** Gives a new title wherever the file has the old one, and keeps a number that stands before it. */
export function writeTitle(
  write: FieldWrite & { aim: Aim },
  record: StoredRecord,
  original: string,
  title: string,
): string {
  const field = fieldOf(record.kind, 'title');
  if (!field) return original;
  const document = new MarkdownDocument(original);
  if (record.isTitledByName) {
    // Where the name does not follow the title, the file must now state it.
    if (record.file.values.slug && !record.kind.slug?.fixed) return original;
    const { span, bodyStart } = document.frontMatter;
    return span && field.homes.includes('front-matter')
      ? writeAt(write, document, field, 'front-matter', title)
      : insertAt(original, bodyStart, `# ${title}\n\n`);
  }
  const isCut = titleCutAtHash(document, record.file) !== undefined;
  const whole = isCut
    ? requoteLine(original, storedKey(document.frontMatter.fields, 'title') ?? 'title', record.title)
    : original;
  const isFree = record.kind.imitate !== undefined || mayLackTitle(record.kind);
  const headingOf = (current: MarkdownDocument) =>
    (isFree && findTitle(current, record.file)) || current.heading;
  const stated = homesIn(record.kind, document, field).filter((home) => home !== 'heading');
  // A heading that only repeats the title is kept in step with it.
  const hasHeading = headingOf(document) && (field.homes.includes('heading') || mayLackTitle(record.kind));
  const homes = hasHeading ? [...stated, 'heading' as const] : stated;
  if (!isFree || !homes.length) {
    const text = writeField(write, whole, 'title', title);
    if (!field.homes.includes('heading')) return retitleHeading(text, record.title, title, write.aim);
    return document.frontMatter.fields.title === record.title ? setFrontMatter(text, 'title', title) : text;
  }
  const reword = (written: string): string | undefined => {
    const at = written.lastIndexOf(record.title);
    // A heading that is only a number keeps it.
    if (/^ADR\W{0,2}\d+$/i.test(record.title)) return `${written}: ${title}`;
    return at === -1 ? undefined : splice(written, { start: at, end: at + record.title.length }, title);
  };
  return homes.reduce((text, home) => {
    const current = new MarkdownDocument(text);
    const place = placeOf(record.kind, current, field, home);
    if (home === 'front-matter') return place.write(reword(toText(place.read())) ?? title);
    const heading = home === 'heading' && headingOf(current);
    const reworded = heading && reword(heading.title);
    if (reworded) {
      write.aim(lineTargets(text, heading.titleSpan));
      return splice(text, heading.titleSpan, reworded);
    }
    // If the front matter has the title and the heading says something else, leave the heading alone.
    return home !== 'label' && stated.length ? text : writeAt(write, current, field, home, title);
  }, whole);
}

/** If the H1 contains the old title, replaces that part and keeps the rest. */
function retitleHeading(text: string, oldTitle: string, title: string, aim: Aim): string {
  const heading = new MarkdownDocument(text).heading;
  const offset = heading?.title.indexOf(oldTitle) ?? -1;
  if (!heading || offset === -1) return text;
  const [before, after] = [heading.title.slice(0, offset), heading.title.slice(offset + oldTitle.length)];
  if (/[\p{L}\p{N}] ?$/u.test(before) || /^ ?[\p{L}\p{N}]/u.test(after)) return text;
  aim(lineTargets(text, heading.titleSpan));
  return splice(text, heading.titleSpan, before + title + after);
}

/** Changes the number before the title, in the heading and in the front matter. */
export function renumberTitle(original: string, record: StoredRecord, number: string, aim: Aim): string {
  const renumber = (title: string): string => {
    const length = lengthOfNumbering(title, record.file);
    return withNumber(title.slice(0, length), record.id, number) + title.slice(length);
  };
  const { heading, frontMatter } = new MarkdownDocument(original);
  if (heading) aim(lineTargets(original, heading.titleSpan));
  const text = heading ? splice(original, heading.titleSpan, renumber(heading.title)) : original;
  const { title } = frontMatter.fields;
  return typeof title === 'string' && renumber(title) !== title
    ? setFrontMatter(text, 'title', renumber(title))
    : text;
}
