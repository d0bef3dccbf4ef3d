// Plain-text blocks: a header between two rows of dashes, then lines indented by two spaces.
//   [ ] SHED-0007 — Paint the gate      the mark is there where the states have marks
//     Priority: HIGH                    a short field
//     DESCRIPTION:                      a long one, with its text below
import { indent, insertAt, splice, startOfLine } from '../../util/splice.ts';
import { type Fields, toList, toText, type Value } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import { endOfEntries, findBlockSection, nextHeader, readBlockSections } from './dashed-sections.ts';
import type { Cut, EntryContext, EntryField, EntryFormat } from './entry-format.ts';
import { addedTo, changedFields, endOfContent, escaper, insertBlock, perKind } from './shared.ts';

const DASHES = '-'.repeat(78);
const HEADER = /^(?:\[(.)\] +)?((?:\S+-)?([A-Za-z]+)-\d+) +[—–-] +(\S.*)$/s;
const SECTION = /^\s+(SECTION [A-Z]|RECOMMENDED|NOTES)\b/;
const BODY: EntryField = { name: '', type: 'text', label: 'NOTES', multiline: true };

/** A label with the lines below it. A part that no field owns is kept as it is. */
interface Part {
  field: EntryField | undefined;
  lines: string[];
}

const isLong = (field: EntryField): boolean => field.multiline === true || field.type === 'list';

/** The field that says which section of the file an entry stands in. */
const isSection = ({ name, homes }: EntryField): boolean =>
  name === 'section' && !!homes?.includes('heading');

const vocabulary = perKind(({ fields: all }) => {
  const fields = [
    ...all.filter((field) => !['title', 'prefix'].includes(field.name) && !isSection(field)),
    BODY,
  ];
  const opening = `(?:${fields
    .filter(isLong)
    .map(({ label }) => literal(label))
    .join('|')}):|[A-Z][A-Z ]{2,40}:\\s*$`;
  return {
    fields,
    opensText: new RegExp(`^ {0,2}(?:${opening})`),
    marks: escaper('^', `${opening}|[-=]{3,}\\s*$`),
  };
});

function toParts(lines: string[], context: EntryContext): Part[] {
  const { fields, opensText } = vocabulary(context);
  const parts: Part[] = [];
  let isInText = false;
  for (const line of lines) {
    const opens = opensText.test(line);
    if (opens || !isInText) {
      const label = line.slice(0, Math.max(0, line.indexOf(':'))).trim();
      const field = fields.find((one) => one.label === label && !parts.some((part) => part.field === one));
      if (field || opens || !parts.length || parts.at(-1)?.field) parts.push({ field, lines: [] });
    }
    isInText ||= opens;
    parts.at(-1)?.lines.push(line);
  }
  return parts;
}

function readPart(
  field: EntryField,
  [first = '', ...below]: string[],
  context: EntryContext,
): Value | undefined {
  const inline = first.slice(first.indexOf(':') + 1).trim();
  const lines = [...(inline ? [inline] : []), ...below.map((line) => line.replace(/^ {0,2}/, ''))];
  if (field.type === 'list') return lines.map((line) => line.trim()).filter(Boolean);
  const text = isLong(field)
    ? vocabulary(context).marks.unescape(lines.join('\n').trimEnd())
    : field.tag && inline.startsWith(field.tag)
      ? inline.slice(field.tag.length)
      : inline;
  return text && text !== field.blank ? text : undefined;
}

function linesFor(field: EntryField, value: Value | undefined, context: EntryContext): string[] {
  const short = toText(value) ? (field.tag ?? '') + toText(value) : field.blank;
  if (!isLong(field)) return short ? [`  ${field.label}: ${short}`] : [];
  if (value === undefined) return [];
  const below =
    field.type === 'list'
      ? toList(value).map((item) => `    ${toText(item)}`)
      : textLines(toText(value), context);
  return [`  ${field.label}:`, ...below];
}

const textLines = (text: string, context: EntryContext): string[] =>
  text ? indent(vocabulary(context).marks.escape(text), '  ').split('\n') : [];

function setPart(parts: Part[], field: EntryField, lines: string[], context: EntryContext): void {
  const own = parts.find((part) => part.field === field);
  if (own) {
    const blanks = own.lines.slice(own.lines.findLastIndex((line) => line.trim()) + 1);
    own.lines = lines.length ? [...lines, ...blanks] : [];
  } else if (lines.length) {
    const { fields } = vocabulary(context);
    const earlier = fields.slice(0, fields.indexOf(field));
    const next = parts.findIndex((part) => part.field && isLong(part.field) && !earlier.includes(part.field));
    const short =
      parts.findLastIndex((part) => part.field && !isLong(part.field) && earlier.includes(part.field)) + 1;
    const position = !isLong(field) ? short : next === -1 ? parts.length : next;
    const above = parts[position - 1]?.lines;
    if (isLong(field) && above?.at(-1)?.trim()) above.push('');
    parts.splice(position, 0, { field, lines: isLong(field) && next !== -1 ? [...lines, ''] : lines });
  }
}

export const dashedBlocks: EntryFormat = {
  numbers: /^(?:\[.\] +)?(?:[A-Za-z]+-){1,3}(\d{1,7}) +[—–-] /gm,

  between: () => '\n\n',
  groupedBy: ['section'],

  cut(text, context) {
    const sections = context.fields.some(isSection) ? readBlockSections(text) : [];
    const cuts: Cut[] = [];
    const marks =
      /^(?:-{20,} *\n[^\n]+\n-{20,} *\n|(?:-{20,}|={20,}) *\n|(?:-{3,} *\n)?(?:\[.\] +)?(?:[A-Z]+-){1,3}\d+ +[—–-] .*\n)/gm;
    let open: Cut | undefined;
    const close = (end: number): void => {
      if (!open) return;
      // Unindented text after a blank line at the end of the file is a footer, not part of the last entry.
      const footer = text.slice(open.end, end).search(/\n\n\S[^\n]*(?:\n\S[^\n]*)?\s*$/);
      const { start } = open;
      const section = sections.find((one) => one.start < start && start < one.end)?.title;
      cuts.push({
        ...open,
        ...(section && { fields: { section } }),
        end: endOfContent(text, {
          start: open.end,
          end: footer === -1 || end < text.length ? end : open.end + footer + 1,
        }),
      });
    };
    for (const { 0: mark, index } of text.matchAll(marks)) {
      // A section's title may have a row of `=` only below it.
      const above = startOfLine(text, Math.max(0, index - 1));
      close(mark[0] === '=' && SECTION.test(text.slice(above, index)) ? above : index);
      const problem = /^-{20,} *\n.*\n-/.test(mark)
        ? undefined
        : 'A header must be one line, between two rows of 78 dashes';
      open = /^[-=]+ *\n$/.test(mark) ? undefined : { start: index, end: index + mark.length, problem };
    }
    close(text.length);
    return cuts;
  },

  read(block, context) {
    const [, header = '', , ...lines] = block.slice(0, -1).split('\n');
    const [, mark, id, prefix = '', title] = HEADER.exec(header) ?? [];
    if (!id || !title) return "A block's header must have the form 'CODE-0001 — Title'";
    const values: Fields = { prefix };
    const parts = toParts(lines, context);
    for (const part of parts) {
      const value = part.field && readPart(part.field, part.lines, context);
      if (part.field && value !== undefined) values[part.field.name] = value;
    }
    const { [BODY.name]: body, ...fields } = values;
    const unread = parts
      .flatMap((part) => (part.field ? [] : part.lines.map((line) => line.replace(/^ {0,2}/, ''))))
      .join('\n')
      .trim();
    const state = mark && context.states.find((one) => one.mark === mark.toLowerCase())?.name;
    return { id, title: title.trim(), state, fields, body: toText(body), shown: lines.join('\n'), unread };
  },

  write(entry, context, old) {
    const [above = DASHES, oldHeader, below = DASHES, ...lines] = old?.block.slice(0, -1).split('\n') ?? [];
    const parts = toParts(lines, context);
    const { fields } = vocabulary(context);
    const changed = old ? changedFields(entry, context, old).map(([field]) => field) : fields;
    for (const field of changed.filter((one) => fields.includes(one)))
      setPart(parts, field, linesFor(field, entry.fields[field.name], context), context);
    if (entry.body !== (old?.entry.body ?? '')) {
      const added = addedTo(old?.entry.body, entry.body);
      const kept =
        parts
          .find((part) => part.field === BODY)
          ?.lines.join('\n')
          .trimEnd()
          .split('\n') ?? [];
      const notes =
        added === undefined
          ? linesFor(BODY, entry.body || undefined, context)
          : [...kept, ...textLines(added, context)];
      setPart(parts, BODY, notes, context);
    }
    const mark = context.states.find(({ name }) => name === entry.state)?.mark;
    const isSame = entry.id === old?.entry.id && entry.title === old?.entry.title;
    const rest = isSame ? oldHeader?.replace(/^\[.\] +/, '') : `${entry.id} — ${entry.title}`;
    const header = mark ? `[${mark}] ${rest}` : rest;
    return `${[above, header, below, ...parts.flatMap((part) => part.lines)].join('\n').trimEnd()}\n`;
  },

  insert(original, block, entry, context) {
    const name = context.fields.some(isSection) ? toText(entry.fields.section) : '';
    const sections = name ? readBlockSections(original) : [];
    const section = findBlockSection(sections, name);
    let [text, offset] = [original, section?.end ?? endOfEntries(original)];
    // An entry that moves on brings no section to a file that has none.
    if (name && !section && (sections.length || entry.state === context.states[0]?.name)) {
      const header = `${offset && text[offset - 2] !== '\n' ? '\n' : ''}${nextHeader(sections, name)}`;
      [text, offset] = [insertAt(text, offset, header), offset + header.length];
    }
    return insertBlock(text, offset, block, offset && text[offset - 2] !== '\n' ? '\n' : '', '\n\n');
  },

  remove(text, { start, end }) {
    const blanks = text.startsWith('\n\n', end) ? 2 : Number(text[end] === '\n');
    return splice(text, { start, end: end + blanks }, '');
  },
};
