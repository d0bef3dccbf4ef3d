// A log without a template of its own still has its habits: the sections that most of its newest records share.

import type { Kind } from '../../kinds/kind.ts';
import type { Section } from '../../syntax/markdown/headings.ts';
import { headingKey, sectionText } from '../../syntax/markdown/sections.ts';
import { type Heading, sharedHeadings } from '../../syntax/markdown/shared-headings.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { labelWords } from '../../util/languages.ts';
import type { StoredRecord } from '../record.ts';
import { withBodyInFirstSection } from './own-template.ts';

/** Fewer records than this show no habit. */
const LEAST = 3;
const NEWEST = 10;

const sectionsOf = (text: string): Section[] =>
  new MarkdownDocument(text).sections.filter(({ level }) => level === 2);

/** Kept, because every record of a batch asks about the same ones. */
const known = new WeakMap<readonly StoredRecord[], Heading[]>();

function usualHeadings(records: readonly StoredRecord[]): Heading[] {
  const usual =
    known.get(records) ?? sharedHeadings(records.slice(-NEWEST).map(({ text }) => sectionsOf(text)));
  known.set(records, usual);
  return usual;
}

/**
 * `blank` is a new record without a body. Gives it with the log's usual sections and `body` in them, or undefined if
 * it has them all already. A section that holds a field, such as Status, is left for that field to place.
 */
export function withLogSections(
  kind: Kind,
  records: readonly StoredRecord[],
  blank: string,
  body: string,
): string | undefined {
  if (records.length < LEAST) return undefined;
  const labels = kind.fields.flatMap((field) => labelWords(field.label));
  const isProse = ({ title }: { title: string }): boolean => !labels.includes(headingKey(title));
  const usual = usualHeadings(records);
  const own = sectionsOf(blank);
  const [first] = own;
  const ownKeys = own.map(({ title }) => headingKey(title));
  const prose = usual.filter(isProse);
  if (!first || prose.length < 2 || prose.every(({ title }) => ownKeys.includes(headingKey(title))))
    return undefined;

  const sections = usual.flatMap(({ title }) => {
    // "Context" takes the hint of "Context and Problem Statement".
    const twin = own.find((one) => `${headingKey(one.title)} `.startsWith(`${headingKey(title)} `));
    if (!twin && !isProse({ title })) return [];
    return `## ${title}\n\n${twin ? sectionText(blank, twin) : ''}`.trimEnd();
  });
  return withBodyInFirstSection(kind, `${blank.slice(0, first.start)}${sections.join('\n\n')}\n`, body);
}
