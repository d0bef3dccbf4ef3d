// An append-only log. An entry is a line, `- 14:05: text`, or where its file's path sets a flag
// such as `decision`, a heading with labelled lines below it: `## 2026-03-02 14:05 — text`.

import { type Fields, toText } from '../../util/value.ts';
import { capitalize, fold, literal } from '../../util/words.ts';
import { escapeBlocks, outsideCode, unescapeBlocks } from '../markdown/escape.ts';
import { parseLabels } from '../markdown/labels/labels.ts';
import { appendBlock } from '../markdown/sections.ts';
import type { EntryContext, EntryField, EntryFormat, EntryValues, OldEntry } from './entry-format.ts';
import { cutItems, headOf, readNestedBody, writeItem } from './list-items.ts';
import { dividers, outliner } from './outline.ts';
import { addedTo, endOfContent, escaper, insertBlock, isAside, perKind } from './shared.ts';

const LINE = /^ {0,3}[-*+]\s+(\d\d?:\d\d):\s+(\S.*)$/s;
const LIKE_A_LINE = /^ {0,3}[-*+]\s{0,9}\**\d\d?:\d\d/;
const HEADING = /^ {0,3}##\s+\d{4}-\d\d-\d\d\s(\d\d?:\d\d)\s[—–-]\s+(\S.*)$/s;
const SECTION = 'Entries';

const outlineOf = outliner((line) => LINE.test(line) || HEADING.test(line));

const isFlag = ({ type }: EntryField): boolean => type === 'boolean';
const hasHeadings = ({ fields, path }: EntryContext): boolean =>
  fields.some((field) => isFlag(field) && path[field.name] === 'true');
const isHeaded = (old: OldEntry | undefined): boolean => /^ *#/.test(old?.block ?? '');
const keyOf = ({ label }: EntryField): string => `**${capitalize(label)}${label.endsWith('?') ? '' : ':'}**`;

/** What follows the field's label in bold, if the line has it. */
function valueAfter(line: string, field: EntryField): string | undefined {
  if (line.startsWith(keyOf(field))) return line.slice(keyOf(field).length).trim();
  const [label] = line.startsWith('**') ? parseLabels(line) : [];
  return label && fold(label.name) === fold(field.label) ? line.slice(label.value.start).trim() : undefined;
}

const vocabulary = perKind(({ fields }) => {
  const labelled = fields.filter(({ name }) => !['title', 'date', 'time'].includes(name));
  return {
    labelled,
    marks: escaper(
      '^',
      labelled.map((field) => `\\*\\*${literal(capitalize(field.label))}[*:]`).join('|') || '(?!)',
    ),
  };
});

export const logLines: EntryFormat = {
  between: (context) => (hasHeadings(context) ? '\n' : ''),
  asMeant: (text) => outlineOf(text).text,

  cut(text, context) {
    const outline = outlineOf(text);
    if (!hasHeadings(context)) return cutItems(outline.lines, (line) => LIKE_A_LINE.test(line.text));
    return dividers(outline, 2).map(({ start, end }, index, all) => ({
      start,
      end: endOfContent(text, { start: end, end: all[index + 1]?.start ?? text.length }, isAside),
    }));
  },

  read(block, context) {
    const [, time, title] = (hasHeadings(context) ? HEADING : LINE).exec(headOf(block)) ?? [];
    if (!time || !title)
      return hasHeadings(context)
        ? "An entry's heading must have the form '## YYYY-MM-DD HH:MM — Text'"
        : "An entry must have the form '- HH:MM: Text'";
    const values = { title: title.trim(), state: undefined };
    if (!hasHeadings(context)) return { ...values, fields: { time }, body: readNestedBody(block) };
    const { labelled, marks } = vocabulary(context);
    const fields: Fields = { time };
    const isFree = (line: string): boolean => {
      const field = labelled.find((one) => valueAfter(line, one) !== undefined);
      const value = field && !isFlag(field) && valueAfter(line, field);
      if (value) fields[field.name] = value;
      return !field;
    };
    const free = block.split('\n').slice(1).filter(isFree).join('\n').trim();
    return { ...values, fields, body: outsideCode(free, (prose) => unescapeBlocks(marks.unescape(prose))) };
  },

  write(entry, context, old) {
    if (hasHeadings(context)) return writeHeaded(entry, context, isHeaded(old) ? old : undefined);
    return writeItem(
      `- ${toText(entry.fields.time)}: ${entry.title}`,
      entry.body,
      isHeaded(old) ? undefined : old,
    );
  },

  insert(original, block, _entry, context) {
    if (hasHeadings(context)) return insertBlock(original, original.length, block, original && '\n');
    const headings = dividers(outlineOf(original), 2);
    const index = headings.findIndex(({ title }) => title === SECTION);
    const text = index === -1 ? appendBlock(original, `## ${SECTION}`) : original;
    const end = endOfContent(text, {
      start: 0,
      end: (index !== -1 && headings[index + 1]?.start) || text.length,
    });
    return insertBlock(text, end, block, text.slice(0, end).endsWith(`## ${SECTION}\n`) ? '\n' : '');
  },
};

function writeHeaded(entry: EntryValues, context: EntryContext, old: OldEntry | undefined): string {
  const { labelled, marks } = vocabulary(context);
  const { fields, title, body } = entry;
  // The flag's own line repeats the title.
  const valueIn = (field: EntryField, values?: EntryValues): string =>
    isFlag(field) ? (values?.title ?? '') : toText(values?.fields[field.name]);
  const lineFor = (field: EntryField): string => `${keyOf(field)} ${valueIn(field, entry)}`.trimEnd();
  const added = body === old?.entry.body ? '' : addedTo(old?.entry.body, body);
  const lines =
    old && added !== undefined
      ? old.block.slice(0, -1).split('\n')
      : ['', ...labelled.flatMap((field) => ['', lineFor(field)])];
  lines[0] = `## ${toText(fields.date) || context.path.date} ${toText(fields.time)} — ${title}`;
  for (const field of labelled.filter((one) => valueIn(one, entry) !== valueIn(one, old?.entry))) {
    const index = lines.findIndex((line) => valueAfter(line, field) !== undefined);
    if (index === -1) lines.splice(1, 0, '', lineFor(field));
    else lines[index] = lineFor(field);
  }
  const isLabel = (line: string): boolean => labelled.some((field) => valueAfter(line, field) !== undefined);
  const text = outsideCode(added ?? body, (prose) => marks.escape(escapeBlocks(prose)), isLabel);
  return `${lines.join('\n')}\n${text && `${added === undefined ? '\n' : ''}${text}\n`}`;
}
