// The lines of a todo.txt or a done.txt, which are plain text and not Markdown:
//   (A) 2031-03-02 Oil the hinge +gate @shed due:2031-03-09
//   x 2031-03-04 2031-03-01 Buy oil +gate

import { type Fields, sameValue, toList, toText } from '../../util/value.ts';
import type { Cut, EntryContext, EntryField, EntryFormat } from './entry-format.ts';

const DATE = String.raw`\d{4}-\d\d-\d\d`;
// Some apps keep the priority of a finished task, before or after its first date.
const DONE = new RegExp(
  String.raw`^x\s(?:\(([A-Z])\)\s)?(?:(${DATE})\s+)?(?:\(([A-Z])\)\s)?(?:(${DATE})\s+)?(?=\s*\S)`,
);
const OPEN = new RegExp(String.raw`^(?:\(([A-Z])\)\s+)?(?:(${DATE})\s+)?(?=\s*\S)`);
const IN_FRONT = ['priority', 'completed', 'created'];
/** How the lines of a file start that has this name, but is notes. */
const PROSE = /^(?:\s|[-*=•[/>]|\+\s|\d+[.)]\s)|:\s*$/;

/** A word of the text, with the space before it. */
interface Word {
  space: string;
  text: string;
  field?: EntryField | undefined;
  value?: string | undefined;
}

const prefixOf = ({ name, tag }: EntryField): string => tag ?? `${name}:`;
const isKeyed = ({ name }: EntryField): boolean => name !== 'title' && !IN_FRONT.includes(name);

function readFront(line: string): { isDone: boolean; fields: Fields; length: number } {
  const done = DONE.exec(line);
  const open = done ? undefined : OPEN.exec(line);
  const values = done
    ? { priority: done[1] ?? done[3], completed: done[2], created: done[4] }
    : { priority: open?.[1], created: open?.[2] };
  const fields: Fields = {};
  for (const [name, value] of Object.entries(values)) if (value) fields[name] = value;
  return { isDone: done !== null, fields, length: (done ?? open)?.[0].length ?? 0 };
}

/** Only the kind's own keys count, since an address or a time of day looks like `key:value` too. */
function splitWords(text: string, { fields }: EntryContext): Word[] {
  const seen = new Set<EntryField>();
  return [...text.matchAll(/(\s*)(\S+)/g)].map(([, space = '', word = '']) => {
    const field = fields.find((one) => isKeyed(one) && word.startsWith(prefixOf(one)));
    const value = field && word.slice(prefixOf(field).length).replace(/[.,;:!?)]$/, '');
    const isValue =
      field?.type === 'date' ? new RegExp(`^${DATE}$`).test(value ?? '') : /[^\s+@!-/:-?]/.test(value ?? '');
    if (!field || !isValue || (field.type !== 'list' && seen.has(field))) return { space, text: word };
    seen.add(field);
    return { space, text: word, field, value };
  });
}

/** A project or a context in the middle of a sentence is a word of it too. */
function titleWords(words: Word[]): Word[] {
  const end = words.findLastIndex(({ field }) => !field);
  if (end === -1) return words.slice(0, 1);
  return words.slice(0, end + 1).filter(({ field }) => !field || field.type === 'list');
}

const joined = (words: Word[]): string =>
  words
    .map(({ space, text }) => space + text)
    .join('')
    .trim();

function readText(text: string, context: EntryContext): { title: string; fields: Fields } {
  const words = splitWords(text, context);
  const fields: Fields = {};
  for (const { field, value = '' } of words)
    if (field)
      fields[field.name] =
        field.type === 'list' ? [...new Set([...toList(fields[field.name]), value])] : value;
  return { title: joined(titleWords(words)), fields };
}

export const plainTodoTxt: EntryFormat = {
  *cut(text): Iterable<Cut> {
    for (const { index, 0: line } of text.matchAll(/^[^\S\n]*(?!# |#$)\S[^\n]*\n/gm))
      yield { start: index, end: index + line.length, idFields: {} };
  },

  refusal(text) {
    const lines = text.split('\n').filter((line) => line.trim());
    const isProse = lines.filter((line) => PROSE.test(line)).length * 3 > lines.length;
    return isProse ? 'It is free text, and not one task on each line as todo.txt has it' : undefined;
  },

  read(block, context) {
    const front = readFront(block);
    const { title, fields } = readText(block.slice(front.length), context);
    const state = front.isDone ? context.states.find(({ closed }) => closed)?.name : undefined;
    return {
      title,
      state,
      fields: { ...front.fields, ...fields },
      body: '',
      identity: { title, fields: {} },
    };
  },

  fitTitle(entry, context) {
    const [front = '', priority] = /^\(([A-Z])\) +(?=\S)/.exec(entry.title) ?? [];
    const { title, fields: typed } = readText(entry.title.slice(front.length), context);
    const fields = { ...entry.fields, ...(priority && { priority }) };
    const lifted = Object.entries(typed).map(([name, value]) => [
      name,
      Array.isArray(value) ? [...new Set([...value, ...toList(entry.fields[name])])] : value,
    ]);
    return { ...entry, title, fields: { ...fields, ...Object.fromEntries(lifted) } };
  },

  write(entry, context, old) {
    const line = old?.block.slice(0, -1) ?? '';
    const { length } = readFront(line);
    const differs = (name: string): boolean => !sameValue(entry.fields[name], old?.entry.fields[name]);
    const isRetitled = entry.title !== old?.entry.title;
    let words = splitWords(isRetitled ? entry.title : line.slice(length), context);
    for (const field of context.fields.filter((one) => isKeyed(one) && (isRetitled || differs(one.name)))) {
      const values = toList(entry.fields[field.name]).map(toText);
      const [only] = field.type === 'list' ? [] : values;
      const own = words.find((word) => word.field === field);
      if (own && only && own.value !== only)
        Object.assign(own, { text: prefixOf(field) + only, value: only });
      words = words.filter((word) => word.field !== field || values.includes(word.value ?? ''));
      for (const value of values)
        if (!words.some((word) => word.field === field && word.value === value))
          words.push({ space: ' ', text: prefixOf(field) + value, field, value });
    }
    const isDone = context.states.some(({ name, closed }) => closed && name === entry.state);
    const { priority, completed, created } = entry.fields;
    const parts = [isDone && 'x', isDone && completed, priority && `(${priority})`, created];
    const isSameFront = old && entry.state === old.entry.state && !IN_FRONT.some(differs);
    const front = isSameFront
      ? line.slice(0, length)
      : parts.map((part) => (part ? `${part} ` : '')).join('');
    return `${front}${joined(words)}\n`;
  },

  insert: (text, block) => ({
    text: text + block,
    span: { start: text.length, end: text.length + block.length },
  }),
};
