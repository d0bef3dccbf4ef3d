// The sections that a kind gives its records, and the form of those that are a field's: between marker comments, or
// a list of checkboxes.

import type { Field, Kind } from '../kinds/kind.ts';
import { parseCheckbox, readCheckboxes } from '../syntax/markdown/checkboxes.ts';
import { readSections, type Section } from '../syntax/markdown/headings.ts';
import { withMarkers } from '../syntax/markdown/marked-sections.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { appendBlock, findSection, headingKey, replaceSection } from '../syntax/markdown/sections.ts';
import { compile, fill, type Template } from '../templates/compile.ts';
import type { TemplateSource } from '../templates/template-owner.ts';
import { insertAt } from '../util/splice.ts';
import type { StoredRecord } from './record.ts';

export const isBoxList = ({ list }: Field): boolean => list === 'boxes' || list === 'numbered-boxes';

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

/** A record whose type is missing or invalid has no template, and is reported for that. */
export function templateSourceOf({ kind, fields }: StoredRecord): TemplateSource | undefined {
  const name = kind.template && fill(kind, kind.template, fields);
  return name ? kind.source(name) : undefined;
}

export function templateOf(record: StoredRecord): Template | undefined {
  const source = templateSourceOf(record);
  return source && compile(record.kind, source.text);
}

/** The H2s that a record should have: those that its kind names, else those of its template. */
export function expectedSections(record: StoredRecord): string[] {
  return record.kind.check?.sections ?? templateOf(record)?.headings() ?? [];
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

/** An older file may lack the markers, without which a heading in the text would end the section. */
export function keptInSection(field: Field | undefined, { marked, level }: Section, content: string): string {
  const isCut = !marked && readSections(`${content}\n`).some((inner) => inner.level <= level);
  return isCut ? withMarkers(field?.marker, content) : content;
}

const withoutNumber = (text: string): string => text.replace(/^#\d+ /, '');

export const readBoxItems = (text: string): string[] =>
  readCheckboxes(readLines(`${text}\n`)).map((box) => withoutNumber(box.text));

/** An item that stays keeps its tick, and the lines below it. */
export function withBoxes(old: string, items: string[]): string {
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
