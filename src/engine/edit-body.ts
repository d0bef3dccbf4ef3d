import type { Draft } from '../changes/draft.ts';
import { expectedSections } from '../storage/file/render-file.ts';
import { addSection, fieldOfSection, fitToField } from '../storage/file/section-fields.ts';
import { noteLostParts } from '../storage/lost-parts.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { BodyEdit } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { startOfBody } from '../syntax/front-matter/read-front-matter.ts';
import { escapeBlocks } from '../syntax/markdown/escape.ts';
import type { Section } from '../syntax/markdown/headings.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { findPart, writePart } from '../syntax/markdown/labelled-parts.ts';

import { assertNoRunaway } from '../syntax/markdown/open-blocks.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import {
  appendBlock,
  appendToSection,
  findSection,
  headingKey,
  matchSections,
  removeSection,
  replaceSection,
  sectionLines,
  sectionTargets,
  sectionText,
} from '../syntax/markdown/sections.ts';
import { fill } from '../templates/compile.ts';
import { today } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { indent, insertAt, lineNumberAt } from '../util/splice.ts';
import type { Fields } from '../util/value.ts';
import { quoted } from '../util/words.ts';

export function addNote(record: StoredRecord, body: string, note: string, fields: Fields): string {
  const { kind } = record;
  const { isEscaped, notesSection } = storageOf(kind).body;
  const { section = notesSection, format = '- {{today}}: {{note}}', before } = kind.notes ?? {};
  const [first = '', ...more] = note.split('\n');
  const rest = isEscaped ? more.join('\n') : escapeBlocks(more.join('\n'));
  const isBullet = /^[-*] .*\{\{note\}\}/m.test(format);
  const lines = fill(kind, format, {
    ...fields,
    today: today(),
    note: rest ? `${first}\n${isBullet ? indent(rest, '  ') : rest}` : first,
  });
  if (!section) return `${body}${lines}\n`;

  const sections = readSections(body);
  const existing = findSection(sections, section);
  if (!isEscaped) assertNoRunaway(body, existing ?? { start: 0, end: body.length });
  const field = existing ? undefined : fieldOfSection(kind, section);
  if (field?.marker) return addSection(kind, body, field, lines);
  const next = !existing && before ? findSection(sections, before) : undefined;
  if (next)
    return insertAt(
      body,
      next.start,
      `${body.endsWith('\n\n', next.start) ? '' : '\n'}## ${section}\n\n${lines}\n\n`,
    );
  // Notes of one day share that day's heading.
  const [heading = '', ...below] = lines.split('\n\n');
  const lastHeading =
    existing &&
    sectionText(body, existing)
      .match(/^#+ .*/gm)
      ?.at(-1);
  return appendToSection(body, section, below.length && lastHeading === heading ? below.join('\n\n') : lines);
}

/** The heading may be given in part, as long as only one section fits. */
export function setSection(draft: Draft, record: StoredRecord, heading: string, given: string): BodyEdit {
  const field = fieldOfSection(record.kind, heading);
  return (body, aim) => {
    const content = fitToField(field, given);
    const all = readSections(body);
    const [, marks, name = heading] = /^(#{1,6}) +(.*)/.exec(heading) ?? [];
    const sections = all.filter(({ level }) => (marks ? level === marks.length : level > 1));
    const key = headingKey(name);
    const named = matchSections(marks ? sections : all, field?.marker ? field.label : name);
    const isEntry = !storageOf(record.kind).hasOwnPath;
    const part = named.length || marks ? undefined : findPart(body, field?.label ?? name);
    if (!named.length && field?.marker) return addSection(record.kind, body, field, content);
    if (isEntry && !named.length && (part || field)) return writePart(body, field?.label ?? name, content);
    const fitting = named.length
      ? named
      : sections.filter(
          ({ title }) =>
            key && ` ${headingKey(title)} `.replace(/ (non|no|not|anti) /g, ' $1').includes(` ${key} `),
        );
    const highest = fitting.filter(({ level }) => fitting.every((other) => other.level >= level));
    const [section, ...others] = named.length ? highest : fitting;
    if (section && !others.length) {
      if (!named.length)
        draft.notices.push(`${quoted(heading)} was taken to mean the section ${quoted(section.title)}`);
      // A body may come with the section's own heading on top.
      const [first] = readSections(`${content}\n`);
      const text =
        first?.start === 0 && headingKey(first.title) === headingKey(section.title)
          ? content.slice(first.content.start)
          : content;
      aimAtSection(draft, body, section, text, aim);
      return replaceSection(body, section, fitToField(fieldOfSection(record.kind, section.title), text));
    }
    // The body's lines are counted from the top of the file.
    const offset = record.ownPath ? lineNumberAt(record.text, startOfBody(record.text)) - 1 : undefined;
    if (section) {
      const places = [section, ...others].map(
        ({ title, line }) => quoted(title) + (offset === undefined ? '' : ` (line ${line.number + offset})`),
      );
      throw new DocketryError(
        'ambiguous',
        `No single section matches ${quoted(heading)}. It could be ${places.join(' or ')}`,
      );
    }
    assertNoRunaway(body, { start: 0, end: body.length });
    // In a document, a label with its value on the same line is a field, and the text below it is not its own.
    if (part && body[part.textStart] === '\n') {
      aim(lineTargets(body, part));
      return writePart(body, name, content);
    }
    const expected = expectedSections(record).find((title) => headingKey(title) === key);
    if (expected) return appendBlock(body, `## ${expected}\n\n${content}`);
    const known = sections.map(({ title }) => title).join('; ') || 'none';
    throw new DocketryError('not-found', `No single section matches ${quoted(heading)}. Sections: ${known}`);
  };
}

/** Before a section's text is replaced: refuses if its end is in doubt, and tells the user which subsections go with it. */
function aimAtSection(draft: Draft, body: string, section: Section, replacement: string, aim: Aim): void {
  assertNoRunaway(body, section);
  aim(sectionTargets(body, section));
  const { start, end } = sectionLines(body, section);
  noteLostParts(draft, quoted(section.title), body.slice(start, end), replacement);
}

export function removeSectionNamed(draft: Draft, name: string): BodyEdit {
  return (body, aim) => {
    const section = findSection(readSections(body), name);
    if (!section) return body;
    aimAtSection(draft, body, section, '', aim);
    return removeSection(body, section);
  };
}
