// Most front matter is a few `key: value` lines and short lists. Reading those here is many times
// quicker than the YAML parser, which gets whatever this reader is not sure of.
import type { Fields, Value } from '../value.ts';

const NOT_PLAIN = /^[-?:,[\]{}#&*!|>'"%@`~\s]|: | #|[:\s]$|[^ -~\u00a0-\u2027\u202a-\ufefe]/;
const KEYWORD = /^(?:null|true|false)$/i;
const NUMBER_LIKE = /^[-+.\d][\w.+]*(?:e-\d+)?$/i;

// A key, then a date or words that are surely text, or any other value, or a list of like bullets.
const PAIR =
  /(?!(?:null|true|false):)([a-z][\w-]{0,200}):(?: (\d{4}-\d\d-\d\d|(?!null|true|false)[a-z][\w ,./-]*\w)\n| ([^\n]+)\n|\n(( *- )[^\n]*\n(?:\5[^\n]*\n){0,999})?)\n*/iy;

/** The mapping that `yaml` would give for these lines, or undefined when only `yaml` can tell. */
export function readFlatYaml(lines: string): Fields | undefined {
  // The added newline also makes a copy. Values cut from a slice would keep the whole file in memory.
  const source = `${lines}\n`;
  const fields: Fields = {};
  PAIR.lastIndex = 0;
  while (lines && PAIR.lastIndex < source.length) {
    const match = PAIR.exec(source);
    const key = match?.[1];
    if (!match || !key || fields[key] !== undefined) return undefined;
    const value = match[2] ?? (match[3] ? readInline(match[3]) : readBullets(match[4], match[5]));
    if (value === undefined) return undefined;
    fields[key] = value;
  }
  return fields;
}

function readBullets(lines: string | undefined, bullet = ''): Value | undefined {
  return lines
    ? readItems(
        lines
          .split('\n')
          .slice(0, -1)
          .map((line) => line.slice(bullet.length)),
      )
    : null;
}

function readInline(text: string): Value | undefined {
  if (text[0] !== '[') return readScalar(text);
  if (text === '[]') return [];
  return /^\[[\w ,./-]+\]$/.test(text) ? readItems(text.slice(1, -1).split(/, ?/)) : undefined;
}

function readItems(texts: string[]): Value[] | undefined {
  const items = texts.map(readScalar);
  return items.every((item) => item !== undefined) ? items : undefined;
}

function readScalar(text: string): Value | undefined {
  if (text[0] === '"' || text[0] === "'")
    return /^"[^"\\]*"$|^'[^']*'$/.test(text) ? text.slice(1, -1) : undefined;
  if (text === '' || NOT_PLAIN.test(text) || KEYWORD.test(text)) return undefined;
  if (!NUMBER_LIKE.test(text)) return text;
  return /^(?:0|[1-9]\d{0,14})$/.test(text) ? Number(text) : undefined;
}
