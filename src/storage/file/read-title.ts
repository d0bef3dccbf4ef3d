// Reads a record's title. A heading may have a number or a badge around it, and some files have no title at all.

import type { Draft } from '../../changes/draft.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { storedKey, typedValue } from '../../syntax/front-matter/read-front-matter.ts';
import { isAccidental, type Section } from '../../syntax/markdown/headings.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { headingKey } from '../../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { attempt } from '../../util/errors.ts';
import { kebabCase, titleFromSlug, unhyphenated } from '../../util/slug.ts';
import type { Span } from '../../util/splice.ts';
import { groupBy } from '../../util/value.ts';
import { idOfFile, type KindFile, namedFolderOf, stemOf } from '../record.ts';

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
export function wordsOfTitle(written: string, file: KindFile): string {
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

export function titleFromName(file: KindFile): string {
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
export function sharedHeadingTest(
  draft: Draft,
  paths: () => string[],
): (heading: string, file: KindFile) => boolean {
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

/** A text such as `ADR-007` or `7. Tea` with another number, padded as it was. */
export function withNumber(text: string, old: string, number: string): string {
  return text.replace(/\d+/, (digits) => {
    if (Number(digits) !== Number(old)) return digits;
    return digits === old
      ? number
      : String(Number(number)).padStart(digits[0] === '0' ? digits.length : 0, '0');
  });
}
