// Writing a card. Only the lines whose value has changed are touched.
import { indent } from '../../text/splice.ts';
import { toList, toText, type Value } from '../../value.ts';
import type { EntryContext, EntryField, EntryValues, OldEntry } from './format.ts';
import {
  afterLabel,
  IN_ROWS,
  labelOf,
  ROWS,
  readNotes,
  vocabulary,
  withoutBlankStart,
} from './kanban-card.ts';
import { readRefs, replaceRefs } from './kanban-refs.ts';
import { addedTo, changedFields } from './shared.ts';

const BOX = /^\s*[-*+] +\[([ xX])\] +/;

/** The card's lines in order. Each part begins with the blank lines above it. */
type Parts = Record<'head' | 'description' | 'subtasks' | 'notes', string[]>;

const cellsOf = (line: string): string[] => line.split(/ \| (?=\*\*)/);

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

export function writeCard(entry: EntryValues, context: EntryContext, old?: OldEntry): string {
  const parts = toParts(old?.block ?? '\n');
  const { toLines, refs } = vocabulary(context);
  if (entry.id !== old?.entry.id || entry.title !== old?.entry.title)
    parts.head[0] = `### ${entry.id} | ${entry.title}`;
  for (const [field, value] of changedFields(entry, context, old)) {
    if (field.name === 'description') parts.description = value ? ['', ...toLines(toText(value))] : [];
    else if (field.name === 'subtasks')
      parts.subtasks = withSubtasks(parts.subtasks, toList(value).map(toText));
    else if (IN_ROWS.includes(field.name) || isInRow(parts.head, field))
      setCell(parts.head, field, value, context);
    else if (field.type !== 'ref') parts.notes = withLabelled(parts.notes, field, toText(value), context);
  }
  if (entry.body !== (old?.entry.body ?? ''))
    parts.notes = withFreeNotes(parts.notes, entry.body, old, context);
  // Last, since a new description or new notes may have replaced the lines that held them.
  return refs.reduce(
    (block, { field, lines }) => withRefs(block, field, lines, toText(entry.fields[field.name]), context),
    fromParts(parts),
  );
}

const fromParts = (parts: Parts): string => `${Object.values(parts).flat().join('\n')}\n`;

const isInRow = (head: string[], { label }: EntryField): boolean =>
  head.map(cellsOf).some((cells) => cells.length > 1 && cells.map(labelOf).includes(label));

function withRefs(
  block: string,
  field: EntryField,
  lines: RegExp,
  text: string,
  context: EntryContext,
): string {
  const written = readRefs(block, lines);
  if ((written ?? '') === text) return block;
  const parts = toParts(replaceRefs(block, lines, text && `**${field.label}**: ${text}\n`));
  if (written === undefined && !isInRow(parts.head, field))
    parts.notes = withLabelled(parts.notes, field, text, context);
  return fromParts({ ...parts, notes: withoutEmptyLabel(parts.notes) });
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
