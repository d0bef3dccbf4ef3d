// One card of a board:
//   ### TASK-043 | Paint the gate
//   **Priority**: High | **Category**: Garden
//
//   The description, then **Subtasks**: and **Notes**:
import { trimBlankLines } from '../../text/splice.ts';
import { literal } from '../../text/words.ts';
import type { Fields } from '../../value.ts';
import { escapeBlocks, unescapeBlocks } from '../escape.ts';
import type { EntryContext, EntryField, EntryValues } from './format.ts';
import { readRefs, refLines } from './kanban-refs.ts';
import { escaper, perKind } from './shared.ts';

/** The fields below the heading, line by line. The board's app drops any other, unless it is under Notes. */
export const ROWS = [
  ['priority', 'category', 'assigned'],
  ['created', 'started', 'due', 'finished'],
  ['tags'],
];
export const IN_ROWS = ROWS.flat();
// The heading with its id and title, and the labelled lines below it.
const HEAD =
  /^###[ \xa0]+([^\s|]+)[ \xa0]*\|([^\n]*)\n(?:\s*?^((?:\*\*(?!(?:Subtasks|Notes)[*:])[^*:\n]{1,40}(?:\*\* ?:|:\*\*)[^\n]*\n){1,99}))?/my;
const CELL = /\*\*([^*:\n]{1,40})(?:\*\* ?:|:\*\*)([^\n]*?)(?: \| (?=\*\*)|\n)/g;
const NOTES = /^\*\*Notes(?:\*\* ?:|:\*\*)/m;
const SUBTASKS = /^\*\*Subtasks(?:\*\* ?:|:\*\*)/m;
const BOXES = /^[ \t]*[-*+] +\[([ xX])\] ([^\n]*)/gm;
const LABEL = /^\*\*([^*:]{1,40})(?:\*\* ?:|:\*\*)/;

export const vocabulary = perKind(({ fields }) => {
  const own = ['title', 'description', 'subtasks', ...IN_ROWS];
  const underNotes = fields.filter(({ name }) => !own.includes(name));
  const labels = ['Subtasks', 'Notes', ...underNotes.map(({ label }) => label)].map(literal).join('|');
  const marks = escaper('^', `\\*\\*(?:${labels})(?:\\*\\* ?:|:\\*\\*)`);
  const inRows = IN_ROWS.flatMap((name) => fields.find((field) => field.name === name) ?? []);
  const usualCell = ({ label }: EntryField): string =>
    String.raw`(?:\*\*${literal(label)}\*\*: ([^\s|](?:[^\n|]{0,200}[^\s|])?)(?: \| (?=\*\*)|\n))?`;
  return {
    inRows,
    refs: underNotes.filter(({ type }) => type === 'ref').map((field) => ({ field, lines: refLines(field) })),
    usualCells: new RegExp(`^${inRows.map(usualCell).join('')}$`),
    byLabel: new Map(fields.map((field) => [field.label, field])),
    underNotes: new Map(underNotes.map((field) => [field.label, field])),
    toLines: (text: string): string[] => marks.escape(escapeBlocks(text)).split('\n'),
    toText: (lines: string): string => unescapeBlocks(marks.unescape(trimBlankLines(lines))),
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

export function readCard(block: string, context: EntryContext): EntryValues | string {
  const words = vocabulary(context);
  HEAD.lastIndex = 0;
  const head = HEAD.exec(block);
  const id = head?.[1];
  const title = head?.[2]?.trim();
  if (!head || !id || !title) return "A card's heading must have the form '### ID | Title'";
  const usual = readUsualCells(head[3] ?? '', words);
  const fields = usual ?? readCells(head[3] ?? '', words);

  const shown = block.slice(head[0].length);
  if (usual && !shown.includes('**')) {
    const description = words.toText(shown);
    if (description) fields.description = description;
    return { id, title, state: undefined, fields, body: '', shown };
  }
  let rest = block;
  for (const { field, lines } of words.refs) {
    const refs = readRefs(block, lines);
    if (refs === undefined) continue;
    if (refs) fields[field.name] = refs;
    else delete fields[field.name];
    rest = rest.replace(lines, '');
  }
  HEAD.lastIndex = 0;
  const below = rest.slice(HEAD.exec(rest)?.[0].length);
  return { id, title, state: undefined, fields, body: readBelowHead(below, fields, context), shown };
}

type Vocabulary = ReturnType<typeof vocabulary>;

function readCells(lines: string, { byLabel }: Vocabulary): Fields {
  const fields: Fields = {};
  for (const [, label = '', text = ''] of lines.matchAll(CELL)) {
    const field = byLabel.get(label);
    fields[field?.name ?? label] = field?.tag ? untagged(text.trim(), field.tag) : text.trim();
  }
  return fields;
}

/** Most cards have their cells as the board's app writes them, and one match reads them all. */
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
  const boxes = subtasksAt === -1 ? [] : [...above.slice(subtasksAt).matchAll(BOXES)];
  if (boxes.length) {
    fields.subtasks = boxes.map((box) => box[2]?.trim() ?? '');
    fields.progress = `${boxes.filter((box) => box[1] !== ' ').length}/${boxes.length}`;
  }
  if (notesAt === -1) return '';
  const { labelled, free } = readNotes(shown.slice(notesAt, -1).split('\n'), context);
  for (const [{ name }, [first = '', ...more]] of labelled)
    fields[name] = words.toText([afterLabel(first), ...more.map((line) => line.slice(2))].join('\n'));
  return words.toText(free.join('\n'));
}

/** `@mira, @tom` or `#paint #outdoor`. */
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
