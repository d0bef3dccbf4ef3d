// todo.txt lines as Markdown checkboxes:
//   - [ ] 2026-03-02 Order hinges @phone +fix-the-gate due:2026-03-09
//   - [x] 2026-03-05 2026-03-02 Order hinges @phone

import { DocketryError } from '../../util/errors.ts';
import { indent } from '../../util/splice.ts';
import { type Fields, sameValue, toList, toText } from '../../util/value.ts';
import { fold, isAscii } from '../../util/words.ts';
import { locateFrontMatter } from '../front-matter/read-front-matter.ts';
import { parseCheckbox, withTick } from '../markdown/checkboxes.ts';
import type { EntryContext, EntryFormat, EntryValues } from './entry-format.ts';
import {
  cutItems,
  escapeBlockId,
  headOf,
  isBoxItem,
  outdent,
  readNestedBody,
  removeItem,
  splitBlockId,
  unescapeBlockId,
  writeItem,
} from './list-items.ts';
import { dividers, outliner } from './outline.ts';
import { insertBlock, perKind } from './shared.ts';
import { stateOfHeading, stateUnder, withShelves } from './state-words.ts';

const outlineOf = outliner((line) => parseCheckbox(line) !== undefined);

const CREATED = 'created';
const DATE = /^\d{4}[-/]\d\d?[-/]\d\d?$/;

/** A word of the line, with the space before it. A word that is no field is part of the title. */
interface Word {
  space: string;
  text: string;
  field?: string | undefined;
  /** Set if the word has the form of a tag. It is read as one only if `field` is set too. */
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

const RECURS = 'rec:';

/** With `isExact`, words are read as an entry's id was first made: `Due:` and `rec:` are words of the title. */
type Context = EntryContext & { isExact?: boolean };

function tagIn(word: string, context: Context): Tag | undefined {
  for (const { name, prefix } of tagsOf(context)) {
    // A prefix in another letter case, such as `Due:`, counts as a tag only if a date follows it.
    const isRespelt =
      !context.isExact && word.toLowerCase().startsWith(prefix) && DATE.test(word.slice(prefix.length));
    if (!word.startsWith(prefix) && !isRespelt) continue;
    const value = word.slice(prefix.length);
    const start = isAscii(value) ? /^[a-z\d]/i : /^[\p{L}\p{N}]/u;
    const isRecurrence = prefix === RECURS && name === 'recurrence';
    if (isRecurrence ? context.isExact || !/^\+?\w/.test(value) : !start.test(value)) continue;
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
  // Only a ref field can have several values. For any other repeated tag, the one that matches the file's path
  // counts, or else the last. The rest are words of the title.
  for (const { name, type } of context.fields) {
    const tagged = words.filter((word) => word.field === name);
    if (tagged.length < 2 || type === 'ref') continue;
    const own = tagged.find((word) => fold(word.tag?.value ?? '') === fold(context.path[name] ?? ''));
    for (const word of tagged) if (word !== (own ?? tagged.at(-1))) delete word.field;
  }
  return words;
}

/** Adds a backslash (`direction` 1) to a title word that would be read as a tag, or removes one (-1). */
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
    replace(
      undefined,
      [escapeBlockId(entry.title.replace(/\S+/g, (word) => escapeWord(word, context, 1)))],
      result.length,
    );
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
  asMeant: (text) => outlineOf(text).text,
  remove: removeItem,

  cut(text, context) {
    const outline = outlineOf(text);
    const cuts = cutItems(outline.lines, isBoxItem, 'split');
    if (context.path.state) return cuts;
    const impliedAt = stateUnder(dividers(outline, 6), context.states);
    return withShelves(outline, cuts).map((cut) => {
      const state = impliedAt(cut.start);
      return state ? { ...cut, state, isLoose: true } : cut;
    });
  },

  read(block, context) {
    const { text = '', ticked = false } = parseCheckbox(headOf(block)) ?? {};
    const read = (words: string, how: Context): Pick<EntryValues, 'title' | 'fields'> => {
      const { title, fields } = readValues(readWords(words, ticked, how), how);
      return { title: unescapeBlockId(title), fields };
    };
    const [words, blockId] = splitBlockId(text);
    return {
      ...read(words, context),
      identity:
        blockId || text.includes(RECURS) || /[A-Z]\w{0,40}:\w/.test(text)
          ? read(text, { ...context, isExact: true })
          : undefined,
      state: ticked ? doneState(context)?.name : undefined,
      body: readNestedBody(block),
    };
  },

  write(entry, context, old) {
    const [head, blockId] = splitBlockId(old ? headOf(old.block) : '');
    const { opening = '- [ ]', text = '', ticked = false } = parseCheckbox(head) ?? {};
    const oldWords = readWords(text, ticked, { ...context, path: context.oldPath ?? context.path });
    const words = writeWords(oldWords, entry, old?.entry, context);
    const box = withTick(opening, entry.state === doneState(context)?.name).trimEnd();
    const line = box + words.map((word) => word.space + word.text).join('');
    return writeItem(line + head.slice(head.trimEnd().length) + blockId, entry.body, old);
  },

  /** Inserts right below the front matter. With none, above the first item or the first heading that names a state. */
  insert(text, block, _entry, context) {
    const { bodyStart } = locateFrontMatter(text);
    const [first] = bodyStart ? [] : this.cut(text, context);
    const heading = bodyStart
      ? undefined
      : dividers(outlineOf(text), 6).find(({ title }) => stateOfHeading(title, context.states));
    const offset = bodyStart || Math.min(first?.start ?? text.length, heading?.start ?? text.length);
    // Match the list's indentation. Otherwise the new item would become the parent of an indented list.
    const margin = /^\n{0,9}([ \t\xa0]+)[-*+] /.exec(text.slice(offset, offset + 40))?.[1] ?? '';
    return insertBlock(text, offset, indent(outdent(block), margin.length < 4 ? margin : ''));
  },
};
