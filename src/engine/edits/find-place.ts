// What `--section` names: a heading, a labelled part, or one that the kind has and this record still lacks.

import type { Draft } from '../../changes/draft.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { addSection, expectedSections, fieldOfSection } from '../../storage/section-fields.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections, type Section } from '../../syntax/markdown/headings.ts';
import { findPart, type Part, writePart } from '../../syntax/markdown/labels/labelled-parts.ts';
import { assertNoRunaway } from '../../syntax/markdown/scanner/open-blocks.ts';
import { appendBlock, contradicts, headingKey, matchSections } from '../../syntax/markdown/sections.ts';
import { DocketryError } from '../../util/errors.ts';
import { lineNumberAt } from '../../util/splice.ts';
import { quoted } from '../../util/words.ts';

export type Place = { title: string } & (
  | { section: Section }
  | { part: Part }
  /** Gives the body with the section added. */
  | { add(content: string): string }
);

/** The heading may be given in part, as long as only one section fits. */
export function findPlace(draft: Draft, record: StoredRecord, body: string, heading: string): Place {
  const field = fieldOfSection(record.kind, heading);
  const all = readSections(body);
  const [, marks, name = heading] = /^(#{1,6}) +(.*)/.exec(heading) ?? [];
  const sections = all.filter(({ level }) => (marks ? level === marks.length : level > 1));
  const key = headingKey(name);
  const named = matchSections(marks ? sections : all, field?.marker ? field.label : name);
  const isEntry = !storageOf(record.kind).hasOwnPath;
  const part = named.length || marks ? undefined : findPart(body, field?.label ?? name);
  if (!named.length && field?.marker)
    return { title: field.label, add: (content) => addSection(record.kind, body, field, content) };
  if (isEntry && part) return { title: part.name, part };
  if (isEntry && !named.length && field)
    return { title: field.label, add: (content) => writePart(body, field.label, content) };

  const fitting = named.length
    ? named
    : sections.filter(
        ({ title }) =>
          key &&
          !contradicts(name, title) &&
          ` ${headingKey(title)} `.replace(/ (non|no|not|anti) /g, ' $1').includes(` ${key} `),
      );
  const highest = fitting.filter(({ level }) => fitting.every((other) => other.level >= level));
  const [section, ...others] = named.length ? highest : fitting;
  if (section && others.length) throw ambiguous(record, heading, [section, ...others]);
  if (section) {
    if (!named.length)
      draft.notices.push(`${quoted(heading)} was taken to mean the section ${quoted(section.title)}`);
    return { title: section.title, section };
  }
  assertNoRunaway(body, { start: 0, end: body.length });
  // In a document, a label with its value on the same line is a field, and the text below it is not its own.
  if (part && body[part.textStart] === '\n') return { title: part.name, part };
  if (field?.multiline)
    return { title: field.label, add: (content) => addSection(record.kind, body, field, content) };
  const expected = expectedSections(record).find((title) => headingKey(title) === key);
  if (expected)
    return { title: expected, add: (content) => appendBlock(body, `## ${expected}\n\n${content}`) };
  // An entry can have no heading, so there the marks of a label ask for a new part.
  const label = /^\*\*([^*:]+):?\*\*:?$/.exec(heading)?.[1];
  if (isEntry && label) return { title: label, add: (content) => writePart(body, label, content) };
  const known = sections.map(({ title }) => title).join('; ') || 'none';
  const hint = isEntry ? `. To add a part, name it '**${name}**'` : '';
  throw new DocketryError(
    'not-found',
    `No single section matches ${quoted(heading)}. Sections: ${known}${hint}`,
  );
}

/** How far a line of the body is from the same line of the file. Undefined for an entry. */
export const linesAboveBody = ({ ownPath, text }: StoredRecord): number | undefined =>
  ownPath ? lineNumberAt(text, startOfBody(text)) - 1 : undefined;

function ambiguous(record: StoredRecord, heading: string, sections: readonly Section[]): DocketryError {
  const offset = linesAboveBody(record);
  const places = sections.map(
    ({ title, line }) => quoted(title) + (offset === undefined ? '' : ` (line ${line.number + offset})`),
  );
  return new DocketryError(
    'ambiguous',
    `No single section matches ${quoted(heading)}. It could be ${places.join(' or ')}`,
  );
}
