// TOML front matter. A library reads it, and an edit replaces only the value's own characters.

import { isDate } from '../../util/dates.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { LIMITS } from '../../util/limits.ts';
import { endOfLine, insertAt, type Span, splice } from '../../util/splice.ts';
import { type Fields, isMapping, type Value } from '../../util/value.ts';
import type { Quote } from './yaml.ts';

/** `firstLine` is where the text starts in its file. */
export function parseToml(source: string, firstLine = 1): Fields {
  const { parse, TomlError } = lazy.toml();
  try {
    return toFields(parse(source, { maxDepth: LIMITS.yamlDepth, integersAsBigInt: 'asNeeded' }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '');
    throw new DocketryError('unreadable', `Invalid TOML: ${reason}`, { line: firstLine + error.line - 1 });
  }
}

const toFields = (table: object): Fields =>
  Object.fromEntries(Object.entries(table).map(([key, value]) => [key, toValue(value)]));

function toValue(value: unknown): Value {
  if (value instanceof lazy.toml().TomlDate) return value.toISOString().replace('.000', '');
  if (Array.isArray(value)) return value.map(toValue);
  if (isMapping(value)) return toFields(value);
  return typeof value === 'number' || typeof value === 'boolean' ? value : String(value);
}

interface Pair {
  key: string;
  lines: Span;
  /** Without a comment after it. */
  value: Span;
}

const KEY = /^[ \t]*((?:[\w.-]+|"[^"\n]*"|'[^'\n]*'| (?![ =]))+)[ \t]*=[ \t]*/;

/** The pairs above the first `[table]`. A value ends at the first comment or line end at which it parses. */
function readPairs(source: string): Pair[] {
  const pairs: Pair[] = [];
  const isWhole = (value: string): boolean =>
    !(attempt(() => parseToml(`a = ${value}`)) instanceof DocketryError);
  for (let start = 0; start < source.length; ) {
    const line = source.slice(start, endOfLine(source, start));
    if (line.trimStart().startsWith('[')) break;
    const [opening, key] = KEY.exec(line) ?? [];
    if (!opening || !key) {
      start += line.length;
      continue;
    }
    const rest = source.slice(start + opening.length);
    let length = rest.length;
    for (const { index } of rest.matchAll(/#|\n/g)) {
      length = index;
      if (isWhole(rest.slice(0, length))) break;
    }
    const value = {
      start: start + opening.length,
      end: start + opening.length + rest.slice(0, length).trimEnd().length,
    };
    pairs.push({
      key: key.replace(/^["']|["']$/g, ''),
      lines: { start, end: endOfLine(source, value.end) },
      value,
    });
    start = endOfLine(source, value.end);
  }
  return pairs;
}

/** Sets one key, or removes it when `value` is undefined. A new key goes below the last one that is in no table. */
export function setTomlKey(source: string, key: string, value: Value | undefined, quote?: Quote): string {
  const pairs = readPairs(source);
  const pair = pairs.find((one) => one.key === key);
  if (value === undefined) return pair ? splice(source, pair.lines, '') : source;
  const old = pair && source.slice(pair.value.start, pair.value.end);
  const written = tomlValue(value, (old !== '[]' && old) || exampleOf(value, quote), quote === 'bare');
  if (pair)
    return splice(source, pair.value, (Array.isArray(value) && withItemLines(old ?? '', value)) || written);
  const name = /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
  return insertAt(source, pairs.at(-1)?.lines.end ?? 0, `${name} = ${written}\n`);
}

const exampleOf = (value: Value, quote: Quote | undefined): string | undefined =>
  quote === 'single' ? `${Array.isArray(value) ? '[' : ''}'` : undefined;

/** Formats a value with the same kind of quotes as the old one. A date stays unquoted unless the old one was quoted. */
function tomlValue(value: Value, old: string | undefined, isDay: boolean): string {
  if (Array.isArray(value))
    return `[${value.map((item) => tomlValue(item, old?.slice(1).trimStart(), false)).join(', ')}]`;
  if (typeof value === 'string') {
    if (isDate(value.slice(0, 10)) && isDay && !/^["']/.test(old ?? '')) return value;
    if (old?.startsWith("'") && !/['\n]/.test(value)) return `'${value}'`;
  }
  return lazy
    .toml()
    .stringify({ a: value ?? '' })
    .slice('a = '.length)
    .trimEnd();
}

/** An array with an item on each line keeps that layout, and the comments of the items that stay. */
function withItemLines(old: string, items: Value[]): string | undefined {
  const [first = '', ...lines] = old.split('\n');
  const last = lines.pop();
  if (!/^\[\s*(#.*)?$/.test(first) || last?.trim() !== ']') return undefined;
  const margin = /^\s*/.exec(lines[0] ?? '')?.[0];
  let comments: string[] = [];
  const kept = new Map<string, string[]>();
  for (const line of lines) {
    const parsed = attempt(() => parseToml(`a = [\n${line}\n]`).a);
    if (!Array.isArray(parsed) || parsed.length > 1) return undefined;
    comments.push(parsed.length && !/,\s*(#.*)?$/.test(line) ? line.replace(/(\s+#[^"']*)?$/, ',$&') : line);
    if (!parsed.length) continue;
    kept.set(JSON.stringify(parsed[0]), comments);
    comments = [];
  }
  const written = items.flatMap(
    (item) => kept.get(JSON.stringify(item)) ?? `${margin}${tomlValue(item, lines[0]?.trim(), false)},`,
  );
  return [first, ...written, ...comments, last].join('\n');
}
