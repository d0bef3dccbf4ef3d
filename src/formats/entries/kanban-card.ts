// One card of a board:
//   ### TASK-043 | Paint the gate
//   **Priority**: High | **Category**: Garden
//
//   The description, then **Subtasks**: and **Notes**:
import { indent, trimBlankLines } from '../../text/splice.ts';
import { literal } from '../../text/words.ts';
import { type Fields, toList, toText, type Value } from '../../value.ts';
import { escapeBlocks, unescapeBlocks } from '../escape.ts';
import type { EntryContext, EntryField, EntryValues, OldEntry } from './format.ts';
import { addedTo, changedFields, escaper, perKind } from './shared.ts';

/** The fields below the heading, line by line. The board's app drops any other, unless it is under Notes. */
const ROWS = [['priority', 'category', 'assigned'], ['created', 'started', 'due', 'finished'], ['tags']];
const IN_ROWS = ROWS.flat();
// The heading with its id and title, and the labelled lines below it.
const HEAD =
  /^###[ \xa0]+([^\s|]+)[ \xa0]*\|([^\n]*)\n(?:\s*?^((?:\*\*(?!(?:Subtasks|Notes)[*:])[^*:\n]{1,40}(?:\*\* ?:|:\*\*)[^\n]*\n){1,99}))?/my;
const CELL = /\*\*([^*:\n]{1,40})(?:\*\* ?:|:\*\*)([^\n]*?)(?: \| (?=\*\*)|\n)/g;
const NOTES = /^\*\*Notes(?:\*\* ?:|:\*\*)/m;
const SUBTASKS = /^\*\*Subtasks(?:\*\* ?:|:\*\*)/m;
const BOXES = /^[ \t]*[-*+] +\[([ xX])\] ([^\n]*)/gm;
const LABEL = /^\*\*([^*:]{1,40})(?:\*\* ?:|:\*\*)/;
const BOX = /^\s*[-*+] +\[([ xX])\] +/;

/** The card's lines in order. Each part begins with the blank lines above it. */
type Parts = Record<'head' | 'description' | 'subtasks' | 'notes', string[]>;

const vocabulary = perKind(({ fields }) => {
  const own = ['title', 'description', 'subtasks', ...IN_ROWS];
  const underNotes = fields.filter(({ name }) => !own.includes(name));
  const labels = ['Subtasks', 'Notes', ...underNotes.map(({ label }) => label)].map(literal).join('|');
  const marks = escaper('^', `\\*\\*(?:${labels})(?:\\*\\* ?:|:\\*\\*)`);
  const inRows = IN_ROWS.flatMap((name) => fields.find((field) => field.name === name) ?? []);
  const usualCell = ({ label }: EntryField): string =>
    String.raw`(?:\*\*${literal(label)}\*\*: ([^\s|](?:[^\n|]{0,200}[^\s|])?)(?: \| (?=\*\*)|\n))?`;
  return {
    inRows,
    usualCells: new RegExp(`^${inRows.map(usualCell).join('')}$`),
    byLabel: new Map(fields.map((field) => [field.label, field])),
    underNotes: new Map(underNotes.map((field) => [field.label, field])),
    toLines: (text: string): string[] => marks.escape(escapeBlocks(text)).split('\n'),
    toText: (lines: string): string => unescapeBlocks(marks.unescape(trimBlankLines(lines))),
  };
});

const labelOf = (line: string | undefined): string | undefined =>
  line?.[0] === '*' ? LABEL.exec(line)?.[1] : undefined;
const afterLabel = (line: string): string => line.replace(LABEL, '').trim();
const cellsOf = (line: string): string[] => line.split(/ \| (?=\*\*)/);
const withoutBlankStart = (lines: string[]): string[] =>
  lines.slice(
    Math.max(
      0,
      lines.findIndex((line) => line.trim()),
    ),
  );

function toParts(block: string): Parts {
  const [header = '', ...lines] = block.slice(0, -1).split('\n');
  const parts: Parts = { head: [header], description: [], subtasks: [], notes: [] };
  let current = parts.head;
  let blanks = 0;
  for (const [index, line] of lines.entries()) {
    if (!line.trim()) {
      blanks++;
      continue;
    }
    const label = current === parts.notes ? undefined : labelOf(line);
    if (label === 'Notes') current = parts.notes;
    else if (label === 'Subtasks') current = parts.subtasks;
    else if (current === parts.head && (!label || (blanks && current.length > 1)))
      current = parts.description;
    for (; blanks; blanks--) current.push(lines[index - blanks] ?? '');
    current.push(line);
  }
  return parts;
}

export function readCard(block: string, context: EntryContext): EntryValues | string {
  const words = vocabulary(context);
  HEAD.lastIndex = 0;
  const head = HEAD.exec(block);
  const id = head?.[1];
  const title = head?.[2]?.trim();
  if (!head || !id || !title) return "A card's heading must have the form '### ID | Title'";
  const fields = readUsualCells(head[3] ?? '', words) ?? readCells(head[3] ?? '', words);

  const shown = block.slice(head[0].length);
  if (!shown.includes('**')) {
    const description = words.toText(shown);
    if (description) fields.description = description;
    return { id, title, state: undefined, fields, body: '', shown };
  }
  return { id, title, state: undefined, fields, body: readBelowHead(shown, fields, context), shown };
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
function readNotes(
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

export function writeCard(entry: EntryValues, context: EntryContext, old?: OldEntry): string {
  const parts = toParts(old?.block ?? '\n');
  const { toLines } = vocabulary(context);
  if (entry.id !== old?.entry.id || entry.title !== old?.entry.title)
    parts.head[0] = `### ${entry.id} | ${entry.title}`;
  for (const [field, value] of changedFields(entry, context, old)) {
    if (field.name === 'description') parts.description = value ? ['', ...toLines(toText(value))] : [];
    else if (field.name === 'subtasks')
      parts.subtasks = withSubtasks(parts.subtasks, toList(value).map(toText));
    else if (IN_ROWS.includes(field.name)) setCell(parts.head, field, value, context);
    else parts.notes = withLabelled(parts.notes, field, toText(value), context);
  }
  if (entry.body !== (old?.entry.body ?? ''))
    parts.notes = withFreeNotes(parts.notes, entry.body, old, context);
  return `${Object.values(parts).flat().join('\n')}\n`;
}

function setCell(head: string[], field: EntryField, value: Value | undefined, context: EntryContext): void {
  const order = IN_ROWS;
  const nameOf = (cell: string): string => vocabulary(context).byLabel.get(labelOf(cell) ?? '')?.name ?? '';
  const lineWith = (names: string[]): number =>
    head.findLastIndex(
      (line, index) => index > 0 && cellsOf(line).some((cell) => names.includes(nameOf(cell))),
    );
  const row = ROWS.find((names) => names.includes(field.name)) ?? [];
  const found = [lineWith([field.name]), lineWith(row)].find((index) => index !== -1);
  const cells = found ? cellsOf(head[found] ?? '') : [];
  const text = toList(value)
    .map((item) => (field.tag ?? '') + toText(item))
    .join(field.tag === '#' ? ' ' : ', ');
  const own = cells.findIndex((cell) => nameOf(cell) === field.name);
  const isEarlier = (cell: string): boolean => order.indexOf(nameOf(cell)) < order.indexOf(field.name);
  const position = own === -1 ? cells.findLastIndex(isEarlier) + 1 : own;
  cells.splice(position, own === -1 ? 0 : 1, ...(text ? [`**${field.label}**: ${text}`] : []));
  const below = Math.max(0, lineWith(order.slice(0, order.indexOf(field.name)))) + 1;
  const line = found ?? (below === 1 && head[1] === '' ? 2 : below);
  head.splice(line, found ? 1 : 0, ...(cells.length ? [cells.join(' | ')] : []));
}

/** A subtask that stays keeps its tick, and the remarks below it. */
function withSubtasks(lines: string[], subtasks: string[]): string[] {
  const groups: string[][] = [[]];
  for (const line of lines) {
    if (BOX.test(line)) groups.push([]);
    groups.at(-1)?.push(line);
  }
  const [above = [], ...old] = groups;
  const boxes = subtasks.flatMap((text) => {
    const index = old.findIndex(([line = '']) => line.replace(BOX, '').trim() === text);
    return index === -1 ? `- [ ] ${text}` : old.splice(index, 1).flat();
  });
  const below = [...boxes, ...old.flatMap((group) => group.slice(1))];
  if (!below.length && withoutBlankStart(above).length < 2) return [];
  return [...(above.length ? above : ['', '**Subtasks**:']), ...below];
}

const orNewNotes = (notes: string[]): string[] => (notes.length ? notes : ['', '**Notes**:']);

function withoutEmptyLabel(notes: string[]): string[] {
  return afterLabel(notes.join('').trim()) ? notes : [];
}

function withLabelled(old: string[], field: EntryField, text: string, context: EntryContext): string[] {
  const notes = orNewNotes(old);
  const { labelled } = readNotes(notes, context);
  const [first, ...more] = vocabulary(context).toLines(text);
  const lines = text
    ? [`**${field.label}**: ${first}`, ...more.map((line) => indent(line, '  ') || '  ')]
    : [];
  const own = labelled.get(field);
  if (own) return withoutEmptyLabel(notes.toSpliced(notes.indexOf(own[0] ?? ''), own.length, ...lines));
  const last = [...labelled.values()].at(-1);
  const position = last
    ? notes.indexOf(last[0] ?? '') + last.length
    : notes.findIndex((line) => line.trim()) + 1;
  return notes.toSpliced(position, 0, ...lines, ...(notes[position]?.trim() ? [''] : []));
}

function withFreeNotes(
  oldNotes: string[],
  body: string,
  old: OldEntry | undefined,
  context: EntryContext,
): string[] {
  const { toLines } = vocabulary(context);
  const added = addedTo(old?.entry.body, body);
  if (added !== undefined) return [...oldNotes, ...toLines(added)];
  const labelled = [...readNotes(oldNotes, context).labelled.values()].flat();
  return withoutEmptyLabel([
    ...orNewNotes([]),
    ...labelled,
    ...(body ? [...(labelled.length ? [''] : []), ...toLines(body)] : []),
  ]);
}
