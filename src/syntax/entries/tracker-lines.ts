// One list item for each entry, with its type and fields in a marker at the end:
//   - Gate sticks in rain #bug[id:bug_01JNB4 status:to-do priority:medium]

import { kebabCase } from '../../util/slug.ts';
import { type Fields, toList, toText } from '../../util/value.ts';
import type { Line } from '../markdown/scanner/lines.ts';
import type { EntryContext, EntryFormat } from './entry-format.ts';
import { cutItems, headOf, outdent, readNestedBody, writeItem } from './list-items.ts';
import { outliner } from './outline.ts';
import { changedFields, endOfContent, escaper, insertBlock, isAside } from './shared.ts';

const TYPE = 'type';
const BULLET = /^[\s>]*(?:[-*+]|\d{1,9}[.)])\s+/;
const OPENING = /(?<=\s)#([A-Za-z][\w-]{0,60})\[(?=\w+:)/;
const marks = escaper('#[A-Za-z][\\w-]{0,60}', '\\[');

const outlineOf = outliner((line) => OPENING.test(line));

interface Marker {
  bullet: string;
  title: string;
  type: string;
  /** Each value as it is written, quotes and all. */
  pairs: Map<string, string>;
  rest: string;
}

function readMarker(head: string): Marker | undefined {
  const bullet = BULLET.exec(head)?.[0] ?? '';
  const opening = OPENING.exec(head);
  if (!opening) return undefined;
  const pairs = new Map<string, string>();
  const pair = /(\w+):("(?:[^"\\]|\\.){0,4000}"|[^\s\]]*)\s*/y;
  let end = opening.index + opening[0].length;
  pair.lastIndex = end;
  for (let match = pair.exec(head); match; match = pair.exec(head)) {
    pairs.set(match[1] ?? '', match[2] ?? '');
    end = pair.lastIndex;
  }
  if (head[end] !== ']') return undefined;
  const title = head.slice(bullet.length, opening.index).trim();
  return { bullet, title, type: opening[1] ?? '', pairs, rest: head.slice(end + 1) };
}

const unquote = (text: string): string =>
  /^".*"$/.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;
const quote = (text: string): string => (/[\s"\]]/.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text);

/** `Status:` is `status:`. A key that the kind does not have keeps its spelling. */
function keyOf(written: string, { fields }: EntryContext): string {
  const key = written.toLowerCase();
  return key === 'id' || key === 'status' || fields.some(({ name }) => name === key) ? key : written;
}

function isItem({ text }: Line): boolean {
  const at = text.search(OPENING);
  // A marker that is broken by a space or a backslash still counts as an entry, so that it gets a warning.
  if (at === -1) return /^[-*+] .*#[A-Za-z][\w-]{0,60}[ \\]\[id:/.test(text.slice(0, 2000));
  // A line that is no list item may be prose, with an example in backticks.
  return BULLET.test(text) || !text.slice(0, at).includes('`');
}

export const trackerLines: EntryFormat = {
  asMeant: (text) => outlineOf(text).text,
  cut: (text) => cutItems(outlineOf(text).lines, isItem, 'overlap'),

  read(block, context) {
    const marker = readMarker(headOf(block));
    if (!marker?.title) return "An item must have the form '- Title #type[key:value …]'";
    const { id, status, ...others } = Object.fromEntries(
      [...marker.pairs].map(([key, text]) => [keyOf(key, context), unquote(text)]),
    );
    const fields: Fields = { ...others, [TYPE]: marker.type };
    const state = kebabCase(status ?? '') || undefined;
    return {
      id: id || undefined,
      title: marks.unescape(marker.title),
      state,
      fields,
      body: readNestedBody(block, marks.unescape),
    };
  },

  write(entry, context, old) {
    const {
      bullet = '- ',
      pairs = new Map(),
      title,
      rest = '',
    }: Partial<Marker> = (old && readMarker(headOf(old.block))) ?? {};
    const order = ['id', 'status', ...context.fields.map(({ name }) => name)];
    const list = [...pairs];
    const set = (key: string, text: string): void => {
      const own = list.findIndex(([other]) => keyOf(other, context) === key);
      const position =
        list.findLastIndex(([other]) => order.slice(0, order.indexOf(key)).includes(other)) + 1;
      list.splice(
        own === -1 ? position : own,
        own === -1 ? 0 : 1,
        ...(text ? [[list[own]?.[0] ?? key, quote(text)] satisfies [string, string]] : []),
      );
    };
    if (entry.id !== old?.entry.id) set('id', entry.id ?? '');
    const status = context.states.find(({ name }) => name === entry.state)?.label ?? entry.state;
    if (entry.state !== old?.entry.state) set('status', status ?? '');
    for (const [{ name }, value] of changedFields(entry, context, old)) {
      if (name !== TYPE) set(name, toList(value).map(toText).join(','));
    }
    const words = entry.title === old?.entry.title ? title : marks.escape(entry.title);
    const marker = `#${toText(entry.fields[TYPE]) || 'item'}[${list.map((pair) => pair.join(':')).join(' ')}]`;
    return writeItem(`${bullet}${words} ${marker}${rest}`, entry.body, old, marks.escape);
  },

  insert(text, block) {
    const end = endOfContent(text, { start: 0, end: text.length }, isAside);
    const lastLine = text.slice(text.lastIndexOf('\n', end - 2) + 1, end);
    return insertBlock(text, end, outdent(block), !end || /^([-*+] |\s)/.test(lastLine) ? '' : '\n');
  },
};
