import type { Draft } from '../../changes/draft.ts';
import { noteLostParts } from '../../storage/lost-parts.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { addSection, fieldOfSection, fitToField, keptInSection } from '../../storage/section-fields.ts';
import type { BodyEdit } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { escapeBlocks, outsideCode } from '../../syntax/markdown/escape.ts';
import type { Section } from '../../syntax/markdown/headings.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { writePart } from '../../syntax/markdown/labels/labelled-parts.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { assertNoRunaway } from '../../syntax/markdown/scanner/open-blocks.ts';
import {
  appendToSection,
  findSection,
  headingKey,
  removeSection,
  replaceSection,
  sectionLines,
  sectionTargets,
  sectionText,
} from '../../syntax/markdown/sections.ts';
import { fill } from '../../templates/compile.ts';
import { today } from '../../util/dates.ts';
import { indent, insertAt } from '../../util/splice.ts';
import type { Fields } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { findPlace } from './find-place.ts';

export function addNote(record: StoredRecord, body: string, note: string, fields: Fields): string {
  const { kind } = record;
  const { isEscaped, notesSection } = storageOf(kind).body;
  const { section = notesSection, format = '- {{today}}: {{note}}', before } = kind.notes ?? {};
  // A fence must start a line of its own.
  const [first = '', ...more] = note.replace(/^(?=```|~~~)/, '\n').split('\n');
  const rest = isEscaped ? more.join('\n') : outsideCode(more.join('\n'), escapeBlocks);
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

/** `onFound` is told the heading as the file has it. */
export function setSection(
  draft: Draft,
  record: StoredRecord,
  heading: string,
  content: string,
  onFound: (title: string) => void,
): BodyEdit {
  return (body, aim) => {
    const place = findPlace(draft, record, body, heading);
    const fit = (text: string): string => fitToField(fieldOfSection(record.kind, place.title), text);
    onFound(place.title);
    if ('add' in place) return place.add(fit(content));
    if ('part' in place) {
      aim(lineTargets(body, place.part));
      return writePart(body, place.title, content);
    }
    // A body may come with the section's own heading on top.
    const [first] = readSections(`${content}\n`);
    const hasHeading = first?.start === 0 && headingKey(first.title) === headingKey(place.title);
    const text = hasHeading ? content.slice(first.content.start) : content;
    aimAtSection(draft, body, place.section, text, aim);
    return replaceSection(
      body,
      place.section,
      keptInSection(fieldOfSection(record.kind, place.title), place.section, fit(text)),
    );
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
