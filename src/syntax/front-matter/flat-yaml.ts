// Most front matter is a few `key: value` lines and short lists. Reading those here is many times
// quicker than the YAML parser, which gets whatever this reader is not sure of.
import type { Fields, Value } from '../../util/value.ts';

const NOT_PLAIN = /^[-?:,[\]{}#&*!|>'"%@`~\s]|: | #|[:\s]$|[^ -~\u00a0-\u2027\u202a-\ufefe]/;
// Such as `adr:7`, which most lists hold.
const REF = /^[a-z][\w-]*:[\w/-]+$/;
const KEYWORD = /^(?:null|true|false)$/i;
const NUMBER_LIKE = /^[-+.\d][\w.+]*(?:e-\d+)?$/i;

// A value that YAML is sure to read as a string: a date, or plain words.
const SURE = String.raw`(\d{4}-\d\d-\d\d|(?![Nn][Uu][Ll]{2}|[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee])[A-Za-z][\w ,./-]*\w)`;
// A key followed by one of: a `SURE` value, any other value on its line, or bullets with equal indentation.
const PAIR = new RegExp(
  String.raw`(?!(?:null|true|false):)([a-z][\w-]{0,200}):(?: ${SURE}\n| ([^\n]+)\n|\n(( *- )[^\n]*\n(?:\5[^\n]*\n){0,999})?)\n*`,
  'iy',
);

/**
 * The first keys of some front matter, each with a `SURE` value. Records of one kind start with the same keys, so a
 * pattern learnt from one record reads most of the next in a single match.
 */
interface Opening {
  keys: string[];
  pattern: RegExp;
}

const openings: Opening[] = [];
const MOST_OPENINGS = 12;

/** The mapping that `yaml` would give for these lines, or undefined when only `yaml` can tell. */
export function readFlatYaml(lines: string): Fields | undefined {
  // Adding the newline also copies the string. In V8, values sliced from the original would keep the whole file in
  // memory.
  const source = `${lines}\n`;
  const fields: Fields = {};
  PAIR.lastIndex = readOpening(source, fields);
  if (PAIR.lastIndex === source.length) return fields;
  const known = Object.keys(fields).length;
  let sure = known;
  for (let isRun = true; lines && PAIR.lastIndex < source.length; ) {
    const match = PAIR.exec(source);
    const key = match?.[1];
    if (!match || !key || fields[key] !== undefined) return undefined;
    const value = match[2] ?? (match[3] ? readInline(match[3]) : readBullets(match[4], match[5]));
    if (value === undefined) return undefined;
    fields[key] = value;
    isRun &&= match[2] !== undefined;
    if (isRun) sure++;
  }
  if (sure > known + 1 && sure < 40 && openings.length < MOST_OPENINGS)
    learnOpening(Object.keys(fields).slice(0, sure));
  return fields;
}

/** Adds the keys of the first known opening that matches to `fields`, and gives the offset where it ends. */
function readOpening(source: string, fields: Fields): number {
  for (const { keys, pattern } of openings) {
    const match = pattern.exec(source);
    if (!match) continue;
    for (let index = 0; index < keys.length; index++) fields[keys[index] ?? ''] = match[index + 1] ?? null;
    return match[0].length;
  }
  return 0;
}

function learnOpening(keys: string[]): void {
  openings.unshift({ keys, pattern: new RegExp(`^${keys.map((key) => `${key}: ${SURE}\\n+`).join('')}`) });
}

function readBullets(lines: string | undefined, bullet = ''): Value | undefined {
  if (!lines) return null;
  const items = lines.slice(bullet.length, -1);
  return readItems(items.includes('\n') ? items.split(`\n${bullet}`) : [items]);
}

function readInline(text: string): Value | undefined {
  if (text[0] !== '[') return readScalar(text);
  if (text === '[]') return [];
  return /^\[[\w ,./-]+\]$/.test(text) ? readItems(text.slice(1, -1).split(/, ?/)) : undefined;
}

const isRead = (item: Value | undefined): item is Value => item !== undefined;

function readItems(texts: string[]): Value[] | undefined {
  const items = texts.map(readScalar);
  return items.every(isRead) ? items : undefined;
}

function readScalar(text: string): Value | undefined {
  if (REF.test(text)) return text;
  if (text[0] === '"' || text[0] === "'")
    return /^"[^"\\]*"$|^'[^']*'$/.test(text) ? text.slice(1, -1) : undefined;
  if (text === '' || NOT_PLAIN.test(text) || KEYWORD.test(text)) return undefined;
  if (!NUMBER_LIKE.test(text)) return text;
  return /^(?:0|[1-9]\d{0,14})$/.test(text) ? Number(text) : undefined;
}

/** Like `readFlatYaml`, for a list of mappings. Each is a block, or is in braces on one line. */
export function readFlatList(text: string): Fields[] | undefined {
  const [start, ...items] = `\n${text.trimEnd()}`.split('\n- ');
  const list: Fields[] = [];
  for (const item of items) {
    const inBraces = /^\{ ?([^{}"'#\n]*[^{}"'#\n ,]) ?\}\n*$/.exec(item)?.[1];
    // In braces a comma ends a value, unless it is in a list.
    const pairs = inBraces?.match(/[\w-]{1,200}: (?:\[[^[\]]*\]|[^,[\]]+)/g);
    const isWhole = pairs ? pairs.join(', ') === inBraces : !/\n(?! {2}|\n|$)/.test(item);
    const fields =
      isWhole && item ? readFlatYaml(pairs?.join('\n') ?? item.replaceAll('\n  ', '\n')) : undefined;
    if (!fields) return undefined;
    list.push(fields);
  }
  return start === '' && list.length ? list : undefined;
}
