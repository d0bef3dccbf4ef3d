// Refuses to write over a change that the caller has not seen. It runs inside `commit`, and so under the lock.
import { bodyOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { type Checkbox, readCheckboxes } from '../../syntax/markdown/checkboxes.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { matchSections, sectionText } from '../../syntax/markdown/sections.ts';
import { DocketryError } from '../../util/errors.ts';
import { isBlank, own } from '../../util/value.ts';
import { quoted, spaced } from '../../util/words.ts';

/** Only what is named is compared, so a change elsewhere in the record is no obstacle. */
export interface Expected {
  state?: string | null | undefined;
  fields?: Readonly<Record<string, unknown>> | undefined;
  /** The text that the edit's `body` replaces. */
  text?: string | undefined;
  /** The words of checkboxes, by their numbers. */
  boxes?: Readonly<Record<number, string>> | undefined;
}

/** What a `body` would replace: the section, or else the record's free text. Undefined unless just one section fits. */
export function replaceableText(record: StoredRecord, section: string | undefined): string | undefined {
  const body = record.entry?.body ?? bodyOf(record);
  if (section === undefined) return body.replace(/^\n+/, '').trimEnd();
  const [, marks, name = section] = /^(#{1,6}) +(.*)/s.exec(section) ?? [];
  const sections = readSections(body).filter(({ level }) => !marks || level === marks.length);
  const [only, ...others] = matchSections(sections, name);
  return only && !others.length ? sectionText(body, only) : undefined;
}

/** In the order in which `tick` counts them. */
export function tickableBoxes(record: StoredRecord): Checkbox[] {
  return readCheckboxes(
    readLines(record.boxText ?? record.text.slice(storageOf(record.kind).contentStart(record))),
  );
}

export function assertAsExpected(
  record: StoredRecord,
  expected: Expected,
  section: string | undefined,
): void {
  const what = findChange(record, expected, section);
  if (what)
    throw new DocketryError(
      'conflict',
      `The ${what} of ${refOf(record)} has changed meanwhile, so nothing was saved`,
    );
}

function findChange(
  record: StoredRecord,
  { state, fields = {}, text, boxes = {} }: Expected,
  section?: string,
) {
  if (state !== undefined && state !== record.state) return 'state';
  const spell = (value: unknown): string => (isBlank(value) ? '' : JSON.stringify(value));
  for (const [name, value] of Object.entries(fields))
    if (spell(value) !== spell(name === 'title' ? record.title : own(record.fields, name)))
      return spaced(name);
  if (text !== undefined && text !== replaceableText(record, section))
    return section === undefined ? 'text' : `section ${quoted(section.replace(/^#+ /, ''))}`;
  const isShifted = ([number, words]: [string, string]): boolean =>
    tickableBoxes(record)[Number(number) - 1]?.text !== words;
  return Object.entries(boxes).some(isShifted) ? 'checklist' : undefined;
}
