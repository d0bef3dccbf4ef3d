// Most front matter is a few `key: value` lines and short lists. Reading those here is many times
// quicker than the YAML parser, which gets whatever this reader is not sure of.
import type { Fields, Value } from '../value.ts';

const KEY = /^[A-Za-z][\w-]{0,200}$/;
const NOT_PLAIN = /^[-?:,[\]{}#&*!|>'"%@`~\s]|: | #|[:\s]$|[^ -~\u00a0-\u2027\u202a-\ufefe]/;
const KEYWORD = /^(?:null|true|false)$/i;
const NUMBER_LIKE = /^[-+.\d][\w.+]*(?:e-\d+)?$/i;

/** The mapping that `yaml` would give for these lines, or undefined when only `yaml` can tell. */
export function readFlatYaml(source: string): Fields | undefined {
  const fields: Fields = {};
  const lines = source.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    if (line === '') continue;
    const colon = line.indexOf(':');
    const key = line.slice(0, colon);
    if (colon === -1 || !KEY.test(key) || KEYWORD.test(key) || key in fields) return undefined;

    let value: Value | undefined;
    if (colon === line.length - 1) {
      const bullet = /^ *- /.exec(lines[index + 1] ?? '')?.[0];
      const items: string[] = [];
      while (bullet && lines[index + 1]?.startsWith(bullet))
        items.push(lines[++index]?.slice(bullet.length) ?? '');
      value = bullet ? readItems(items) : null;
    } else if (line[colon + 1] === ' ') {
      value = readInline(line.slice(colon + 2));
    }
    if (value === undefined) return undefined;
    fields[key] = value;
  }
  return fields;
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
