// One card of a board:
//   ### TASK-043 | Paint the gate
//   **Priority**: High | **Category**: Garden
//
//   The description, then **Subtasks**: and **Notes**:

import { endOfLine, insertAt, trimBlankLines } from '../../util/splice.ts';
import type { Fields } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import { progressOf, readCheckbox, readCheckboxes } from '../markdown/checkboxes.ts';
import { escapeBlocks, outsideCode, unescapeBlocks } from '../markdown/escape.ts';
import { readHeadings } from '../markdown/headings.ts';
import { type Label, readLineLabels } from '../markdown/labels/labels.ts';
import { type Line, readLines } from '../markdown/scanner/lines.ts';
import type { EntryContext, EntryField, EntryValues } from './entry-format.ts';
import { CARD_FORM } from './kanban-outline.ts';
import { escaper, perKind } from './shared.ts';

/** The fields on each line below the heading. The board's app drops any other field, unless it is under Notes. */
export const ROWS = [
  ['priority', 'category', 'assigned'],
  ['created', 'started', 'due', 'finished'],
  ['tags'],
];
export const IN_ROWS = ROWS.flat();
// The heading with its id and title, and the labelled lines below it as the board's app writes them.
const HEAD =
  /^\s{0,20}#{2,6}\s{1,9}([^\s|]+)[ \t\xa0]*\|([^\n]*)\n(?:\n?((?:\*\*(?!(?:Subtasks|Notes)[*:])[^*:\n]{1,40}\*\*:[^\n]*\n){1,99}))?/y;
const NOTES = /^\*\*Notes(?:\*\* ?:|:\*\*)/m;
const SUBTASKS = /^\*\*Subtasks(?:\*\* ?:|:\*\*)/m;
const LABEL = /^\*\*([^*:]{1,40})(?:\*\* ?:|:\*\*)/;

export const vocabulary = perKind(({ fields }) => {
  const own = ['title', 'description', 'subtasks', ...IN_ROWS];
  const underNotes = fields.filter(({ name, homes }) => !own.includes(name) && !homes?.includes('section'));
  const inRows = IN_ROWS.flatMap((name) => fields.find((field) => field.name === name) ?? []);
  const labels = ['Subtasks', 'Notes', ...[...underNotes, ...inRows].map(({ label }) => label)]
    .map(literal)
    .join('|');
  const marks = escaper('^', `\\*\\*(?:${labels})(?:\\*\\* ?:|:\\*\\*)|#{2,6}[A-Za-z]`);
  const usualCell = ({ label }: EntryField): string =>
    String.raw`(?:\*\*${literal(label)}\*\*: ([^\s|*](?:[^\n|*<\\]{0,200}[^\s|*\\>])?)(?: \| (?=\*\*)|\n))?`;
  const escapeAll = (text: string): string => marks.escape(escapeBlocks(text));
  // The board's app knows no fences, and would take these lines in one for a column, a card, a rule or a label.
  const isRisky = (line: string): boolean =>
    /^\s*(?:##|-{3,}\s*$)/.test(line) || LABEL.test(line.trimStart());
  const escapeBut = (text: string, isHarmless: (line: Line) => boolean): string[] => {
    const escaped = outsideCode(text, escapeAll, isRisky).split('\n');
    for (const line of readLines(text).filter(isHarmless)) escaped[line.number - 1] = line.text;
    return escaped;
  };
  return {
    inRows,
    refs: underNotes.filter(({ type }) => type === 'ref').map((field) => ({ field, lines: refLines(field) })),
    usualCells: new RegExp(`^${inRows.map(usualCell).join('')}$`),
    byLabel: new Map(fields.map((field) => [field.label.toLowerCase(), field])),
    underNotes: new Map(underNotes.map((field) => [field.label, field])),
    toLines: (text: string): string[] => escapeBut(text, () => false),
    /** Notes keep their boxes and their small headings, which cannot be taken for a card or a column. */
    toNoteLines: (text: string): string[] =>
      escapeBut(
        text,
        (line) =>
          readCheckbox(line) !== undefined ||
          (line.block === 'heading' && /^#{4,6} (?![A-Za-z]+-\d)/.test(line.text)),
      ),
    toText: (lines: string): string =>
      outsideCode(trimBlankLines(lines), (prose) => unescapeBlocks(marks.unescape(prose))),
  };
});

export const labelOf = (line: string | undefined): string | undefined =>
  line?.[0] === '*' ? LABEL.exec(line)?.[1] : undefined;
export const afterLabel = (line: string): string => line.replace(LABEL, '').trim();
export const withoutBlankStart = (lines: string[]): string[] =>
  lines.slice(
    Math.max(
      0,
      lines.findIndex((line) => line.trim()),
    ),
  );

/** An H2 would open a column and an H3 a card, so the headings in a user's text move down to H4. */
export function lowerHeadings(body: string): string {
  const lines = readLines(body);
  const headings = readHeadings(body, lines).filter(({ line, isUnderlined }) => !line.depth && !isUnderlined);
  const shift = 4 - headings.reduce((least, { level }) => Math.min(least, level), 4);
  return headings.reduceRight(
    (text, { line, level }) => insertAt(text, line.content, '#'.repeat(Math.min(shift, 6 - level))),
    body,
  );
}

export function readCard(block: string, context: EntryContext): EntryValues | string {
  const words = vocabulary(context);
  HEAD.lastIndex = 0;
  const head = HEAD.exec(block);
  const [id, title] = withoutMarks(head?.[1] ?? '', head?.[2]?.trim() ?? '');
  if (!head || !id || !title) return CARD_FORM;
  const below = block.slice(head[0].length);
  const usual = head[3] && /^(\n[^*[]*)?$/.test(below) ? readUsualCells(head[3], words) : undefined;
  if (usual) {
    const description = words.toText(below);
    if (description) usual.description = description;
    return { id, title, state: undefined, fields: usual, body: '', shown: below };
  }

  const { cells, end } = readCells(block, context);
  const fields: Fields = {};
  for (const { name, value } of cells) {
    const [field, text] = [words.byLabel.get(name.toLowerCase()), block.slice(value.start, value.end)];
    fields[field?.name ?? name] = field?.tag ? untagged(text, field.tag) : text;
  }
  let rest = block;
  for (const { field, lines } of words.refs) {
    const refs = readRefs(block, lines);
    if (refs === undefined) continue;
    if (refs) fields[field.name] = refs;
    else delete fields[field.name];
    rest = rest.replace(lines, '');
  }
  const prose = rest.slice(rest === block ? end : readCells(rest, context).end);
  return {
    id,
    title,
    state: undefined,
    fields,
    body: readBelowHead(prose, fields, context),
    shown: block.slice(end),
  };
}

/** A card's id, or its whole heading, may be in bold or struck through. */
function withoutMarks(id: string, title: string): [string, string] {
  const marks = /^[*~`]+/.exec(id)?.[0];
  if (!marks) return [id, title];
  if (id.endsWith(marks)) return [id.slice(marks.length, -marks.length), title];
  return [id.slice(marks.length), title.endsWith(marks) ? title.slice(0, -marks.length) : title];
}

type Vocabulary = ReturnType<typeof vocabulary>;

/**
 * The labelled values, or cells, right below a card's heading, and where they end. After a blank line, only a bold
 * label from `ROWS` continues them.
 */
export function readCells(block: string, context: EntryContext): { cells: Label[]; end: number } {
  const { byLabel } = vocabulary(context);
  const cells: Label[] = [];
  let end = endOfLine(block, 0);
  for (const line of readLines(block, end)) {
    if (line.block === 'blank' || (line.block === 'comment' && !cells.length)) continue;
    const labels = readLineLabels(line);
    const [first] = labels;
    if (!first || /^(Subtasks|Notes)$/.test(first.name)) break;
    const isField = IN_ROWS.includes(byLabel.get(first.name.toLowerCase())?.name ?? '');
    const isBold = line.text.startsWith('**');
    const isAfterGap = cells.length > 0 && line.start > end;
    if (isAfterGap ? !(isField && isBold) : !(isField || isBold)) break;
    cells.push(...labels);
    end = line.end;
  }
  return { cells, end };
}

/** A fast path: most cards are laid out as the board's app writes them, and one match reads all their cells. */
function readUsualCells(lines: string, { inRows, usualCells }: Vocabulary): Fields | undefined {
  const match = usualCells.exec(lines);
  if (!match) return undefined;
  const fields: Fields = {};
  for (let index = 0; index < inRows.length; index++) {
    const field = inRows[index];
    const text = match[index + 1];
    if (field && text) fields[field.name] = field.tag ? untagged(text, field.tag) : text;
  }
  return fields;
}

/** Adds the description, the subtasks and the fields under Notes to `fields`, and gives the other notes. */
function readBelowHead(shown: string, fields: Fields, context: EntryContext): string {
  const words = vocabulary(context);
  const notesAt = shown.search(NOTES);
  const above = notesAt === -1 ? shown : shown.slice(0, notesAt);
  const subtasksAt = above.search(SUBTASKS);
  const description = words.toText(subtasksAt === -1 ? above : above.slice(0, subtasksAt));
  if (description) fields.description = description;
  const boxes = shown.includes('[') ? readCheckboxes(readLines(shown)) : [];
  const subtasks = boxes.filter(
    ({ markSpan }) => subtasksAt !== -1 && markSpan.start > subtasksAt && markSpan.start < above.length,
  );
  if (subtasks.length) fields.subtasks = subtasks.map(({ text }) => text);
  if (boxes.length) fields.progress = progressOf(boxes);
  if (notesAt === -1) return '';
  const { labelled, free } = readNotes(shown.slice(notesAt, -1).split('\n'), context);
  for (const [{ name, type }, [first = '', ...more]] of labelled) {
    const text = words.toText([afterLabel(first), ...more.map((line) => line.slice(2))].join('\n'));
    fields[name] = type === 'list' ? text.replace(/(?<=^|, )`([^\s`,]*[/._][^\s`,]*)`(?=$|,)/g, '$1') : text;
  }
  return words.toText(free.join('\n'));
}

/** Splits `@mira, @tom` or `#paint #outdoor` into a list without the `@` or `#`. */
function untagged(text: string, tag: string): string[] {
  const items = text.includes(',') ? text.split(',') : text.includes(' ') ? text.split(` ${tag}`) : [text];
  for (let index = 0; index < items.length; index++) {
    const item = items[index]?.trim() ?? '';
    items[index] = item.startsWith(tag) ? item.slice(tag.length) : item;
  }
  return items;
}

/** The fields under Notes, each with its indented lines, and the lines that are left. */
export function readNotes(
  notes: string[],
  context: EntryContext,
): { labelled: Map<EntryField, string[]>; free: string[] } {
  const labelled = new Map<EntryField, string[]>();
  const [label = '', ...lines] = withoutBlankStart(notes);
  const free = afterLabel(label) ? [afterLabel(label)] : [];
  let open: string[] | undefined;
  for (const line of lines) {
    const field = vocabulary(context).underNotes.get(labelOf(line) ?? '');
    if (field && !labelled.has(field)) {
      open = [];
      labelled.set(field, open);
    } else if (!line.startsWith('  ')) open = undefined;
    (open ?? free).push(line);
  }
  return { labelled, free };
}

// People write a card's dependencies anywhere in it: on one line, on several, or as bullets below the label.

const BULLET = String.raw`[-*+] +(?!\[[ xX]\])`;
const NOTHING = /^(none|n\/a|[-–—])?\.?$/i;

/** Matches the field's label with its value or bullets. A line that also holds other fields does not match. */
function refLines({ label }: EntryField): RegExp {
  const value = String.raw`(?:[ \t]*\n(?:[ \t]{0,9}${BULLET}.*\n){1,999}|(?!.* \| \*\*).*\n)`;
  return new RegExp(String.raw`^\*\*${literal(label)}(?:\*\* ?:|:\*\*)(${value})`, 'gm');
}

/** The refs on the lines that `refLines` matches, joined by commas. Undefined when the card has no such line. */
export function readRefs(block: string, lines: RegExp): string | undefined {
  const texts = [...block.matchAll(lines)].flatMap(([, text = '']) => text.split('\n'));
  if (!texts.length) return undefined;
  return texts
    .map((text) => text.trim().replace(/^[-*+] +/, ''))
    .filter((text) => !NOTHING.test(text))
    .join(', ');
}

/** Puts `line` in place of the first match of `refLines`, and drops the other matches. */
export function replaceRefs(block: string, lines: RegExp, line: string): string {
  const pending = [line];
  return block.replace(lines, () => pending.pop() ?? '');
}
