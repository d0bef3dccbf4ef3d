import { DocketryError } from '../errors.ts';
import { escapeBlocks } from '../formats/escape.ts';
import { readCheckboxes, readLines, readSections } from '../formats/markdown.ts';
import {
  appendBlock,
  appendToSection,
  findSection,
  headingKey,
  replaceSection,
  sectionText,
} from '../formats/sections.ts';
import { fill } from '../kinds/templates.ts';
import type { StoredRecord } from '../records/record.ts';
import { expectedSections } from '../records/render-file.ts';
import { today } from '../text/dates.ts';
import { indent, insertAt, splice } from '../text/splice.ts';
import { counted, quoted } from '../text/words.ts';
import type { Fields } from '../value.ts';

export function setCheckbox(body: string, position: number, ticked: boolean): string {
  const boxes = readCheckboxes(readLines(body));
  const box = boxes[position - 1];
  if (!box)
    throw new DocketryError(
      'not-found',
      `There is no checkbox ${position}: the record has ${counted(boxes.length, 'checkbox')}`,
    );
  return box.ticked === ticked
    ? body
    : splice(body, { start: box.mark, end: box.mark + 1 }, ticked ? 'x' : ' ');
}

export function addNote(record: StoredRecord, body: string, note: string, fields: Fields): string {
  const { kind } = record;
  const {
    section = record.entry ? undefined : 'Notes',
    format = '- {{today}}: {{note}}',
    before,
  } = kind.notes ?? {};
  const [first = '', ...more] = note.split('\n');
  const rest = record.entry ? more.join('\n') : escapeBlocks(more.join('\n'));
  const isBullet = /^[-*] .*\{\{note\}\}/m.test(format);
  const lines = fill(kind, format, {
    ...fields,
    today: today(),
    note: rest ? `${first}\n${isBullet ? indent(rest, '  ') : rest}` : first,
  });
  if (!section) return `${body}${lines}\n`;

  const sections = readSections(body);
  const existing = findSection(sections, section);
  const next = !existing && before ? findSection(sections, before) : undefined;
  if (next) return insertAt(body, next.start, `## ${section}\n\n${lines}\n\n`);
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
export function setSection(record: StoredRecord, body: string, heading: string, content: string): string {
  const sections = readSections(body).filter((section) => section.level > 1);
  const key = headingKey(heading);
  const partial = sections.filter((section) => key && ` ${headingKey(section.title)} `.includes(` ${key} `));
  const section = findSection(sections, heading) ?? (partial.length === 1 ? partial[0] : undefined);
  if (section) return replaceSection(body, section, content);
  const expected = expectedSections(record).find((title) => headingKey(title) === key);
  if (expected) return appendBlock(body, `## ${expected}\n\n${content}`);
  const known = sections.map(({ title }) => title).join('; ') || 'none';
  throw new DocketryError(
    partial.length ? 'ambiguous' : 'not-found',
    `No single section matches ${quoted(heading)}. Sections: ${known}`,
  );
}
