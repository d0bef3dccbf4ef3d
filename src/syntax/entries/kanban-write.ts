// Writing a card. Only the lines whose value has changed are touched.

import { indent, insertAt } from '../../util/splice.ts';
import { toList, toText, type Value } from '../../util/value.ts';
import { parseCheckbox } from '../markdown/checkboxes.ts';
import type { Label } from '../markdown/labels/labels.ts';
import { parseLabels, removeLabel, writeLabel } from '../markdown/labels/labels.ts';
import { readLines } from '../markdown/scanner/lines.ts';
import { inMannerOf } from '../remarks.ts';
import type { EntryContext, EntryField, EntryValues, OldEntry } from './entry-format.ts';
import {
  afterLabel,
  IN_ROWS,
  labelOf,
  ROWS,
  readCells,
  readNotes,
  readRefs,
  replaceRefs,
  vocabulary,
  withoutBlankStart,
} from './kanban-card.ts';
import { addedTo, changedFields } from './shared.ts';

/** The card's lines in order. Each part begins with the blank lines above it. */
type Parts = Record<'head' | 'description' | 'subtasks' | 'notes', string[]>;

function toParts(block: string, context: EntryContext): Parts {
  const { end } = readCells(block, context);
  const parts: Parts = {
    head: block.slice(0, end - 1).split('\n'),
    description: [],
    subtasks: [],
    notes: [],
  };
  let current = parts.description;
  let blanks: string[] = [];
  for (const { text, hidden } of readLines(block, end)) {
    if (!text.trim()) {
      blanks.push(text);
      continue;
    }
    const label = current === parts.notes || hidden ? undefined : labelOf(text);
    if (label === 'Notes') current = parts.notes;
    else if (label === 'Subtasks') current = parts.subtasks;
    for (const line of [...blanks, text]) current.push(line);
    blanks = [];
  }
  return parts;
}

export function writeCard(entry: EntryValues, context: EntryContext, old?: OldEntry): string {
  const parts = toParts(old?.block ?? '\n', context);
  const { toLines, refs } = vocabulary(context);
  if (entry.id !== old?.entry.id || entry.title !== old?.entry.title)
    parts.head[0] = `${/^\s*#+/.exec(old?.block ?? '')?.[0] ?? '###'} ${entry.id} | ${entry.title}`;
  for (const [field, value] of changedFields(entry, context, old)) {
    // The file's name says it already.
    if (Object.hasOwn(context.path, field.name) && !old?.block.includes(`**${field.label}**`)) continue;
    if (field.name === 'description') parts.description = value ? ['', ...toLines(toText(value))] : [];
    else if (field.name === 'subtasks')
      parts.subtasks = withSubtasks(parts.subtasks, toList(value).map(toText));
    else if (IN_ROWS.includes(field.name) || isInRow(parts.head, field))
      parts.head = withCell(`${parts.head.join('\n')}\n`, field, value, context)
        .slice(0, -1)
        .split('\n');
    else if (field.type !== 'ref')
      parts.notes = withLabelled(
        parts.notes,
        field,
        Array.isArray(value) ? value.map(toText).map(inCodeSpan).join(', ') : toText(value),
        context,
      );
  }
  if (entry.body !== (old?.entry.body ?? ''))
    parts.notes = withFreeNotes(parts.notes, entry.body, old, context);
  // Refs are written last, because a new description or new notes may have replaced the lines that held them.
  return refs.reduce(
    (block, { field, lines }) => withRefs(block, field, lines, toText(entry.fields[field.name]), context),
    fromParts(parts),
  );
}

const fromParts = (parts: Parts): string => `${Object.values(parts).flat().join('\n')}\n`;

const isInRow = (head: string[], { label }: EntryField): boolean =>
  head
    .slice(1)
    .map((line) => parseLabels(line))
    .some((cells) => cells.length > 1 && cells.some(({ name }) => name === label));

function withRefs(
  block: string,
  field: EntryField,
  lines: RegExp,
  text: string,
  context: EntryContext,
): string {
  const written = readRefs(block, lines);
  if ((written ?? '') === text) return block;
  const parts = toParts(replaceRefs(block, lines, text && `**${field.label}**: ${text}\n`), context);
  if (written === undefined && !isInRow(parts.head, field))
    parts.notes = withLabelled(parts.notes, field, text, context);
  return fromParts({ ...parts, notes: withoutEmptyLabel(parts.notes) });
}

/** Sets or removes one cell, such as `**Due**: …`. A new one goes where `ROWS` puts it among the others. */
function withCell(head: string, field: EntryField, value: Value | undefined, context: EntryContext): string {
  const { cells, end } = readCells(head, context);
  const nameOf = ({ name }: Label): string => vocabulary(context).byLabel.get(name.toLowerCase())?.name ?? '';
  const text = toList(value)
    .map((item) => (field.tag ?? '') + toText(item))
    .join(field.tag === '#' ? ' ' : ', ');
  const own = cells.findLast((cell) => nameOf(cell) === field.name);
  if (own)
    return text
      ? writeLabel(head, own, inMannerOf(head.slice(own.value.start, own.value.end), text, field.type))
      : removeLabel(head, own);
  if (!text) return head;

  const cell = `**${field.label}**: ${text}`;
  const earlier = cells.filter((one) => IN_ROWS.slice(0, IN_ROWS.indexOf(field.name)).includes(nameOf(one)));
  const inRow = cells.filter((one) => ROWS.find((row) => row.includes(field.name))?.includes(nameOf(one)));
  const [left, right] = [inRow.findLast((one) => earlier.includes(one)), inRow[0]];
  if (left) return insertAt(head, left.whole.end, ` | ${cell}`);
  if (right) return insertAt(head, right.whole.start, `${cell} | `);
  const margin = cells[0] ? head.slice(cells[0].line.start, cells[0].line.content) : '';
  return insertAt(head, earlier.at(-1)?.line.end ?? cells[0]?.line.start ?? end, `${margin}${cell}\n`);
}

/** A subtask that stays keeps its tick, and the remarks below it. */
function withSubtasks(lines: string[], subtasks: string[]): string[] {
  const groups: string[][] = [[]];
  const last = lines.findLastIndex((line) => parseCheckbox(line));
  const count = last === -1 ? -1 : lines.findIndex((line, index) => index > last && !/^\s+\S/.test(line));
  const [list, after] = count === -1 ? [lines, []] : [lines.slice(0, count), lines.slice(count)];
  for (const line of list) {
    if (parseCheckbox(line)) groups.push([]);
    groups.at(-1)?.push(line);
  }
  const [above = [], ...old] = groups;
  const boxes = subtasks.flatMap((text) => {
    const index = old.findIndex(([line = '']) => parseCheckbox(line)?.text === text);
    return index === -1 ? `- [ ] ${text}` : old.splice(index, 1).flat();
  });
  // Keep the remarks of a removed subtask, after a blank line so that they do not seem to belong to another.
  const remarks = old.flatMap((group) => group.slice(1).map((line) => line.trimStart())).filter(Boolean);
  const below = [...boxes, ...(remarks.length ? ['', ...remarks] : []), ...after];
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
  // A fence must start a line of its own.
  const [first, ...more] = vocabulary(context).toLines(text.replace(/^(?=```|~~~)/, '\n'));
  const lines = text
    ? [`**${field.label}**: ${first}`.trimEnd(), ...more.map((line) => indent(line, '  ') || '  ')]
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
  const { toNoteLines } = vocabulary(context);
  const added = addedTo(old?.entry.body, body);
  if (added !== undefined) return [...oldNotes, ...toNoteLines(added)];
  const labelled = [...readNotes(oldNotes, context).labelled.values()].flat();
  return withoutEmptyLabel([
    ...orNewNotes([]),
    ...labelled,
    ...(body ? [...(labelled.length ? [''] : []), ...toNoteLines(body)] : []),
  ]);
}

/** Puts a path in backticks. Otherwise Markdown would show its `__init__` in bold, and a formatter would rewrite it. */
const inCodeSpan = (item: string): string => (/^[^\s`,]*[/._][^\s`,]*$/.test(item) ? `\`${item}\`` : item);
