// What one file shows: its keys, its labels and its sections.

import { storedPath } from '../../syntax/front-matter/read-front-matter.ts';
import { isAccidental, type Section } from '../../syntax/markdown/headings.ts';
import { type Label, labelText } from '../../syntax/markdown/labels/labels.ts';
import { withoutComments } from '../../syntax/markdown/scanner/html-blocks.ts';
import { headingKey } from '../../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { memoize } from '../../util/memoize.ts';
import { kebabCase } from '../../util/slug.ts';
import { isMapping, type Value } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import { oneOf, spread, tally } from '../tally.ts';

/** Gives a file's text, or throws a DocketryError. */
export type ReadText = (path: string) => string;

/** One value that a file states. */
export interface Statement {
  /** The key or the label, as it is spelled. */
  written: string;
  home: 'front-matter' | 'label';
  /** The side file that has it. */
  file?: string | undefined;
  value: Value;
  /** The value as typed, with its quotes. For a list on lines of its own, the first of those. */
  typed: string;
}

/** The tables in which site generators keep a page's own keys. */
const isHolder = oneOf('extra params taxonomies metadata meta');

/** `Start Date`, `startDate` and `start_date` are `start-date`. */
export const wordsOfKey = memoize((written): string => {
  const [outer = '', inner] = written.split('.');
  const own = inner && isHolder(outer) ? inner : written;
  return kebabCase(own.replace(/\(s\)/gi, 's').replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' '));
});

/** The same for `Author`, `Authors` and `Author(s)`. */
export const topicOf = memoize((written): string =>
  wordsOfKey(written)
    .replace(/ies$/, 'y')
    .replace(/(?<=[^su])s$/, '')
    .replaceAll('-', ''),
);

export function keyStatements({ text, frontMatter }: MarkdownDocument, file?: string): Statement[] {
  const { fields, span } = frontMatter;
  const source = span ? text.slice(span.start, span.end) : '';
  const stated = (written: string, key: string, value: Value): Statement => {
    const [, onLine = '', below = ''] = linePattern(key).exec(source) ?? [];
    return { written, home: 'front-matter', file, value, typed: onLine.trim() || below };
  };
  return Object.entries(fields).flatMap(([key, value]) =>
    isMapping(value)
      ? Object.entries(value).flatMap(([inner, one]) =>
          /^[\w-]+\.[\w-]+$/.test(`${key}.${inner}`) && storedPath(fields, `${key}.${inner}`)
            ? stated(`${key}.${inner}`, inner, one)
            : [],
        )
      : stated(key, key, value),
  );
}

const linePattern = memoize(
  (key) =>
    new RegExp(`^[ \\t]*["']?${literal(key)}["']?[ \\t]*[:=][ \\t]*(?:#.*)?(.*)\\n(?=(\\s*- .*)?)`, 'm'),
);

const isColumnHeading = oneOf('field key item property attribute name value details? description');
const MOST_LINES_OF_LABELS = 60;

/** The labels at the top of a document. A line with a colon further down is prose. */
export function topLabels(document: MarkdownDocument): Label[] {
  const { labels, sections, lines } = document;
  const inRows = new Set(labels.flatMap(({ form, line }) => (form === 'row' ? line : [])));
  const start = lines.findIndex(({ block }) => block !== 'blank' && block !== 'comment');
  const last = lines[start + MOST_LINES_OF_LABELS]?.start ?? document.text.length;
  const end = Math.min(last, sections.filter(({ level }) => level === 1)[1]?.start ?? last);
  const isHeaderRow = ({ form, name, line }: Label): boolean =>
    form === 'row' && isColumnHeading(name) && /^[\s|:-]+$/.test(lines[lines.indexOf(line) + 1]?.text ?? '');
  return labels
    .filter(({ line, form }) => line.start < end && !(form === 'column' && inRows.has(line)))
    .filter((label) => !isHeaderRow(label) && label.name.split(' ').length <= 5 && /\p{L}/u.test(label.name))
    .filter(
      ({ line, name }) =>
        line.block !== 'heading' || /^(?:status|date)$/i.test(name) || !/^#/.test(line.text),
    )
    .sort((a, b) => a.value.start - b.value.start);
}

export function labelStatements(document: MarkdownDocument): Statement[] {
  return topLabels(document).map((label) => {
    const typed = withoutComments(labelText(document.text, label)).trim();
    return { written: label.name, home: 'label', value: typed, typed };
  });
}

/** The sections of the highest level, apart from the title. */
export function mainSections({ sections }: MarkdownDocument, titleStart?: number): Section[] {
  const others = sections.filter((one) => one.titleSpan.start !== titleStart && !isAccidental(one));
  const [first] = others;
  // A lone heading above all the others is a title of some sort.
  const rest =
    first && others.length > 1 && others.every((one) => one === first || one.level > first.level)
      ? others.slice(1)
      : others;
  const level = rest.reduce((least, one) => Math.min(least, one.level), 6);
  return rest.filter((one) => one.level === level);
}

/** The keys, labels and headings of a text, by which one file is likened to others. */
export function traitsOf(read: ReadText, path: string): string[] {
  const traits = attempt(() => {
    const document = new MarkdownDocument(read(path));
    const stated = [
      ...Object.keys(document.frontMatter.fields),
      ...topLabels(document).map(({ name }) => name),
    ];
    return [...stated.map(topicOf), ...document.sections.map(({ title }) => `#${headingKey(title)}`)];
  });
  return traits instanceof DocketryError ? [] : [...new Set(traits)];
}

/** The traits that most of these files have. */
export function commonTraits(read: ReadText, paths: readonly string[], most = 30): string[] {
  const some = spread(paths, most);
  return tally(some.flatMap((path) => traitsOf(read, path)))
    .filter(([, count]) => count >= Math.min(2, some.length) && count >= some.length / 2)
    .map(([trait]) => trait);
}
