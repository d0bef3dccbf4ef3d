// todo.txt lines as Markdown checkboxes:
//   - [ ] 2026-03-02 Order hinges @phone +fix-the-gate due:2026-03-09
//   - [x] 2026-03-05 2026-03-02 Order hinges @phone

import { DocketryError } from '../../errors.ts';
import { fold, isAscii } from '../../text/words.ts';
import { type Fields, sameValue, toList, toText } from '../../value.ts';
import { locateFrontMatter } from '../front-matter.ts';
import type { EntryContext, EntryFormat, EntryValues } from './format.ts';
import { cutItems, headOf, isBoxItem, problemWithBox, readNestedBody, writeItem } from './nested.ts';
import { insertBlock, perKind } from './shared.ts';

const CREATED = 'created';
const DATE = /^\d{4}[-/]\d\d?[-/]\d\d?$/;

/** A word of the line, with the space before it. A word that is no field is part of the title. */
interface Word {
  space: string;
  text: string;
  field?: string | undefined;
  /** What it would say as a tag. */
  tag?: Tag | undefined;
}

interface Tag {
  name: string;
  value: string;
  /** The punctuation after it, which belongs to the sentence. */
  after: string;
}

const doneState = (context: EntryContext): EntryContext['states'][number] | undefined =>
  context.states.find((state) => state.closed);

/** The fields that are written as `@value` or `name:value`, each with its prefix. */
const tagsOf = perKind((context) =>
  context.fields
    .filter(({ name }) => !['title', CREATED, doneState(context)?.stamp].includes(name))
    .map(({ name, tag }) => ({ name, prefix: tag ?? `${name}:` })),
);

function tagIn(word: string, context: EntryContext): Tag | undefined {
  for (const { name, prefix } of tagsOf(context)) {
    if (!word.startsWith(prefix)) continue;
    const value = word.slice(prefix.length);
    if (!(isAscii(value) ? /^[a-z\d]/i : /^[\p{L}\p{N}]/u).test(value)) continue;
    const bare = value.replace(/(?<![.,;:!?)])[.,;:!?)]+$/, '');
    return { name, value: bare, after: value.slice(bare.length) };
  }
  return undefined;
}

/** Punctuation after a tag in the middle of the title, as in "nails (for +shed)", is a word of the title. */
function readWords(text: string, isDone: boolean, context: EntryContext): Word[] {
  const words = splitWords(text, isDone, context);
  if (!words.some(({ tag }) => tag?.after)) return words;
  const lastOfTitle = words.findLastIndex(({ field }) => !field);
  return words.flatMap((word, index) => {
    const { field, tag } = word;
    const followsTitle = index > 0 && !words[index - 1]?.field;
    if (!field || !tag?.after || !followsTitle || !(index < lastOfTitle || tag.after.includes(')')))
      return word;
    return [
      { ...word, text: word.text.slice(0, -tag.after.length), tag: { ...tag, after: '' } },
      { space: '', text: tag.after },
    ];
  });
}

function splitWords(text: string, isDone: boolean, context: EntryContext): Word[] {
  const parts = ` ${text}`.split(/(\s+)/);
  const words: Word[] = [];
  for (let index = 1; parts[index + 1]; index += 2) {
    const word = parts[index + 1] ?? '';
    words.push({ space: parts[index] ?? '', text: word, field: undefined, tag: tagIn(word, context) });
  }
  const done = doneState(context);
  const dates = words
    .slice(0, 2)
    .filter(
      (word, index) => DATE.test(word.text) && DATE.test(words[0]?.text ?? '') && index < words.length - 1,
    );
  // A line ticked by hand in an open list still has only its creation date.
  const hasStamp = isDone && (dates.length === 2 || context.path.state === done?.name);
  const names = hasStamp ? [done?.stamp ?? 'completed', CREATED] : [CREATED];
  for (const [index, word] of dates.entries()) word.field = names[index];

  const lastOfTitle = words.findLastIndex((word) => !word.tag);
  words.forEach((word, index) => {
    const { tag } = word;
    // In the middle of a sentence, `+44` is a phone number and `@10` a time.
    if (tag && (index > lastOfTitle || !/^\d+$/.test(tag.value))) word.field = tag.name;
  });
  const named = words.flatMap(({ field }) => field ?? []);
  if (new Set(named).size === named.length) return words;
  // Only a ref can have several values. Of other tags, the file's own or the last one counts.
  for (const { name, type } of context.fields) {
    const tagged = words.filter((word) => word.field === name);
    if (tagged.length < 2 || type === 'ref') continue;
    const own = tagged.find((word) => fold(word.tag?.value ?? '') === fold(context.path[name] ?? ''));
    for (const word of tagged) if (word !== (own ?? tagged.at(-1))) delete word.field;
  }
  return words;
}

/** One more backslash on a word that would read as a tag; reading takes one off. */
function escapeWord(word: string, context: EntryContext, direction: 1 | -1): string {
  const [, name = '', slashes = '', rest = ''] = /^([\w-]+(?=\\*:))?(\\*)(.*)$/s.exec(word) ?? [];
  return tagIn(name + rest, context)
    ? name + '\\'.repeat(Math.max(0, slashes.length + direction)) + rest
    : word;
}

function readValues(words: Word[], context: EntryContext): Pick<EntryValues, 'title' | 'fields'> {
  const fields: Fields = {};
  let title = '';
  for (const { space, text, field, tag } of words) {
    if (!field) {
      title += space + (text.includes('\\') ? escapeWord(text, context, -1) : text);
      continue;
    }
    const value = tag?.value ?? text;
    fields[field] = field in fields ? [...toList(fields[field]), value] : value;
  }
  return { title: title.trim(), fields };
}

function writeWords(
  words: Word[],
  entry: EntryValues,
  old: EntryValues | undefined,
  context: EntryContext,
): Word[] {
  const tags = tagsOf(context);
  const dates = [doneState(context)?.stamp, CREATED];
  let result = words;
  /** New words take the places of the field's old ones, or else go at `fallback`. */
  const replace = (field: string | undefined, texts: string[], fallback: number): void => {
    const last = result.findLast((word) => word.field === field);
    const waiting = texts.map((text): Word => ({ space: ' ', text, field }));
    if (!last) result = result.toSpliced(fallback, 0, ...waiting);
    else
      result = result.flatMap((word) => {
        if (word.field !== field) return word;
        const after = (field && word.tag?.after) || '';
        return waiting
          .splice(0, word === last ? waiting.length : 1)
          .map((one, index) => (index ? one : { ...one, text: one.text + after }));
      });
  };
  const differs = (name: string): boolean => !sameValue(entry.fields[name], old?.fields[name]);

  if (entry.title !== old?.title) {
    replace(undefined, [entry.title.replace(/\S+/g, (word) => escapeWord(word, context, 1))], result.length);
  }
  for (const name of dates.toReversed()) {
    if (name && differs(name))
      replace(
        name,
        toList(entry.fields[name]).map(toText),
        Number(name === CREATED && result[0]?.field === dates[0] && dates[0] !== undefined),
      );
  }
  tags.forEach(({ name, prefix }, order) => {
    if (!differs(name)) return;
    const values = toList(entry.fields[name]).map(toText);
    if (values.some((value) => /\s/.test(value))) {
      throw new DocketryError(
        'invalid-value',
        `The ${name} is written as ${prefix}word, so it cannot hold a space`,
      );
    }
    const later = tags.slice(order + 1).map((tag) => tag.name);
    const end = result.findLastIndex((word) => !later.includes(word.field ?? '')) + 1;
    replace(
      name,
      values.map((value) => prefix + value),
      end,
    );
  });
  return result;
}

export const todoTxt: EntryFormat = {
  isNewestFirst: true,

  cut(text) {
    return cutItems(text, isBoxItem, { from: locateFrontMatter(text).bodyStart, nests: true });
  },

  read(block, context) {
    const head = headOf(block);
    const problem = problemWithBox(head);
    if (problem) return problem;
    const mark = head.indexOf('[') + 1;
    const isDone = /x/i.test(head.charAt(mark));
    return {
      ...readValues(readWords(head.slice(mark + 2).trim(), isDone, context), context),
      state: isDone ? doneState(context)?.name : undefined,
      body: readNestedBody(block),
    };
  },

  write(entry, context, old) {
    const [head = '- [ ]'] = old?.block.split('\n') ?? [];
    const mark = head.indexOf('[') + 1;
    const wasDone = /x/i.test(head.charAt(mark));
    const isDone = entry.state === doneState(context)?.name;
    const words = writeWords(
      readWords(head.slice(mark + 2).trim(), wasDone, { ...context, path: context.oldPath ?? context.path }),
      entry,
      old?.entry,
      context,
    );
    const box = `${head.slice(0, mark)}${isDone === wasDone ? head[mark] : isDone ? 'x' : ' '}]`;
    const line =
      box + words.map((word) => word.space + word.text).join('') + head.slice(head.trimEnd().length);
    return writeItem(line, entry.body, old);
  },

  insert(text, block, _entry, context) {
    const { bodyStart } = locateFrontMatter(text);
    const [first] = bodyStart ? [] : this.cut(text, context);
    return insertBlock(text, bodyStart || (first?.start ?? text.length), block.trimStart());
  },
};
