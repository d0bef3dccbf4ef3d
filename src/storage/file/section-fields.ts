// A field that is a whole section: text between two marker comments, or a list of checkboxes.

import type { Field, Kind } from '../../kinds/kind.ts';
import { sectionFor } from '../../syntax/body-location.ts';
import { parseCheckbox, readCheckboxes } from '../../syntax/markdown/checkboxes.ts';
import { readSections, type Section } from '../../syntax/markdown/headings.ts';
import { withMarkers } from '../../syntax/markdown/marked-sections.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import {
  appendBlock,
  findSection,
  headingKey,
  removeSection,
  replaceSection,
  sectionTargets,
  sectionText,
} from '../../syntax/markdown/sections.ts';
import type { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { insertAt } from '../../util/splice.ts';
import { toList, toText, type Value } from '../../util/value.ts';

const isBoxList = ({ list }: Field): boolean => list === 'boxes' || list === 'numbered-boxes';

export const isWholeSection = (field: Field): boolean => field.marker !== undefined || isBoxList(field);

/** The field that a section of this name keeps. */
export function fieldOfSection({ fields }: Kind, name: string): Field | undefined {
  const key = headingKey(name);
  return fields.find(
    (field) =>
      field.homes.includes('section') &&
      !field.file &&
      [field.label, field.name].map(headingKey).includes(key),
  );
}

const withoutNumber = (text: string): string => text.replace(/^#\d+ /, '');

export function readWholeSection(document: MarkdownDocument, field: Field): Value | undefined {
  const section = sectionFor(document, field.label);
  const text = section && sectionText(document.text, section).replace(/^\s*\n/, '');
  if (!text || !isBoxList(field)) return text || undefined;
  const items = readCheckboxes(readLines(`${text}\n`)).map((box) => withoutNumber(box.text));
  return items.length ? items : undefined;
}

export function writeWholeSection(
  kind: Kind,
  document: MarkdownDocument,
  field: Field,
  value: Value | undefined,
  aim: Aim | undefined,
): string {
  const { text } = document;
  const section = sectionFor(document, field.label);
  const old = section ? sectionText(text, section) : '';
  const content = isBoxList(field)
    ? fitToField(field, withBoxes(old, toList(value).map(toText)))
    : toText(value);
  if (!section) return content ? addSection(kind, text, field, content) : text;
  aim?.([{ block: section.line.text }, ...sectionTargets(text, section)]);
  if (content) return replaceSection(text, section, keptInSection(field, section, content));
  if (section.marked)
    aim?.(
      withMarkers(section.marked.marker, '')
        .split('\n')
        .map((line) => ({ line })),
    );
  return removeSection(text, section);
}

/** An older file may lack the markers, without which a heading in the text would end the section. */
export function keptInSection(field: Field | undefined, { marked, level }: Section, content: string): string {
  const isCut = !marked && readSections(`${content}\n`).some((inner) => inner.level <= level);
  return isCut ? withMarkers(field?.marker, content) : content;
}

/** An item that stays keeps its tick, and the lines below it. */
function withBoxes(old: string, items: string[]): string {
  const groups = old.split(/\n(?=[-*+] \[)/);
  const wordsOf = (group: string): string =>
    withoutNumber(parseCheckbox(group.split('\n')[0] ?? '')?.text ?? '');
  return items
    .map((item) => groups.find((group) => wordsOf(group) === item)?.trimEnd() ?? `- [ ] ${item}`)
    .join('\n');
}

/** Numbers the boxes from 1, where the field's list is numbered. */
export function fitToField(field: Field | undefined, content: string): string {
  let number = 0;
  return field?.list === 'numbered-boxes'
    ? content.replace(/^[-*+] (\[.\]) (?:#\d+ )?/gm, (_all, box: string) => `- ${box} #${++number} `)
    : content;
}

/** Adds a field's section, above those of the fields that follow it. */
export function addSection(kind: Kind, text: string, field: Field, content: string): string {
  const sections = readSections(text);
  const next = kind.fields
    .slice(kind.fields.indexOf(field) + 1)
    .map((later) => later.homes.includes('section') && findSection(sections, later.label))
    .find(Boolean);
  const empty =
    `## ${field.label}\n${isBoxList(field) ? '' : '\n'}${withMarkers(field.marker, '')}`.trimEnd();
  const added = next ? insertAt(text, next.start, `${empty}\n\n`) : appendBlock(text, empty);
  const section = findSection(readSections(added), field.label);
  return section ? replaceSection(added, section, content) : text;
}
