import type { ParsedNode, YAMLSeq } from 'yaml';
import { attempt, DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { endOfLine, splice, startOfLine } from '../../util/splice.ts';
import { isMapping, sameValue, toList, toText, type Value } from '../../util/value.ts';
import { shorten } from '../../util/words.ts';
import {
  type FrontMatter,
  findKeyLine,
  locateFrontMatter,
  readFrontMatter,
  splitAtKeys,
  storedKey,
} from './read-front-matter.ts';
import { setTomlKey } from './toml.ts';
import { parseYaml, type Quote, yamlScalar } from './yaml.ts';

/** How a value is written where the file gives no example. */
export interface YamlStyle {
  quote?: Quote | undefined;
  list?: 'indented' | 'flush' | 'inline' | undefined;
  /** Whether the value must read back as text even where it replaces a number. */
  isText?: boolean | undefined;
}

const DECIMAL = /^-?\d+(\.\d+)?$/;

export function renderPair(key: string, value: Value, style: YamlStyle = {}): string {
  // To a reader of YAML 1.1, a bare `on` or `no` is a boolean even as a key.
  const isPlain = /^[\w-]+$/.test(key) && !/^(y|n|yes|no|on|off|true|false|null)$/i.test(key);
  const name = isPlain ? key : JSON.stringify(key);
  if (value === null) return `${name}:\n`;
  if (!Array.isArray(value)) return `${name}: ${yamlScalar(value, style.quote)}\n`;
  if (!value.length || style.list === 'inline') return `${name}: ${inlineList(value, style.quote)}\n`;
  const bullet = style.list === 'flush' ? '- ' : '  - ';
  return `${name}:\n${value.map((item) => `${bullet}${yamlScalar(item, style.quote)}\n`).join('')}`;
}

function inlineList(items: Value[], quote: Quote | undefined): string {
  return `[${items.map((item) => yamlScalar(item, quote, true)).join(', ')}]`;
}

/** Sets one key, or removes it when `value` is undefined. No other line changes. A new key goes last. */
export function setFrontMatter(
  text: string,
  name: string,
  value: Value | undefined,
  style: YamlStyle = {},
): string {
  const before = readFrontMatter(text);
  const key = storedKey(before.fields, name);
  if (key === undefined && /^[\w-]+\.[\w-]+$/.test(name)) return setNested(text, before, name, value, style);
  if (key === undefined && value === undefined) return text;
  const old = key === undefined ? undefined : before.fields[key];
  if (value !== undefined && toList(old).some(isMapping) && !toList(value).some(isMapping)) {
    const message = `'${key}' holds nested values, which would be lost: ${shorten(JSON.stringify(old), 200)}. Edit them by hand, or unset it first`;
    throw new DocketryError('not-allowed', message);
  }
  const { span, isToml } = before;
  const source = span ? text.slice(span.start, span.end) : '';
  let edited: string;
  if (isToml) edited = setTomlKey(source, key ?? name, value, style.quote);
  else if (key === undefined) edited = source + renderPair(name, value ?? null, style);
  else edited = (before.unquoted.length ? replaceAmongInvalid : replaceNode)(source, key, value, style);
  const result = span ? splice(text, span, edited) : `---\n${edited}---\n${text}`;
  assertOnlyChange(before, result, key ?? name, value);
  return result;
}

/** Sets `extra.team`: a key in a TOML table, or one level down in YAML. Those lines are edited as front matter. */
function setNested(
  text: string,
  before: FrontMatter,
  path: string,
  value: Value | undefined,
  style: YamlStyle,
): string {
  const [outer = '', name = ''] = path.split('.');
  const old = before.fields[outer];
  const table = isMapping(old) ? old : {};
  const key = storedKey(table, name) ?? name;
  if (value === undefined && !(key in table)) return text;
  const { span, isToml } = before;
  const source = span ? text.slice(span.start, span.end) : '';
  const block = isToml ? `^\\[${outer}\\].*\\n((?:(?!\\[).*\\n)*)` : `^${outer}:.*\\n((?:[ \\t].*\\n|\\n)*)`;
  const [start = source.length, end = start] = new RegExp(block, 'md').exec(source)?.indices?.[1] ?? [];
  const opening = outer in before.fields ? '' : isToml ? `${source && '\n'}[${outer}]\n` : `${outer}:\n`;
  const lines = source.slice(start, end);
  const margin = isToml ? '' : (/^[ \t]+(?=[^\s#])/m.exec(lines)?.[0] ?? '  ');
  const fence = isToml ? '+++\n' : '---\n';
  const flush = lines.replace(new RegExp(`^${margin}`, 'gm'), '');
  const edited = setFrontMatter(fence + flush + fence, key, value, style).slice(4, -4);
  const changed = splice(source, { start, end }, opening + edited.replace(/^(?=.)/gm, margin));
  const result = span ? splice(text, span, changed) : `---\n${changed}---\n${text}`;
  const wanted = readFrontMatter(fence + edited + fence).fields;
  const isEmptied = !isToml && !Object.keys(wanted).length;
  assertOnlyChange(before, result, outer, isEmptied ? null : wanted);
  return result;
}

/** Rewrites a key's line with its value in quotes, for a value that YAML would cut short at a `#`. */
export function requoteLine(text: string, key: string, value: string): string {
  const { span } = locateFrontMatter(text);
  const line = span && findKeyLine(text, span, key);
  return line ? splice(text, line, renderPair(key, value, { quote: 'double' }).trimEnd()) : text;
}

/** Anchors and flow mappings can make a local edit mean something else, so read the result back. */
function assertOnlyChange(before: FrontMatter, edited: string, key: string, value: Value | undefined): void {
  const after = attempt(() => readFrontMatter(edited).fields);
  if (after instanceof DocketryError && after.code === 'limit') throw after;
  const isIntact =
    !(after instanceof DocketryError) &&
    (sameValue(after[key], value) || (typeof after[key] === 'number' && toText(after[key]) === value)) &&
    Object.keys(before.fields).every(
      (other) => other === key || sameValue(after[other], before.fields[other]),
    );
  if (!isIntact) {
    throw new DocketryError(
      'unreadable',
      `'${key}' cannot be changed without disturbing the ${before.isToml ? 'TOML' : 'YAML'} around it`,
    );
  }
}

/** Like `replaceNode`, for front matter that is invalid as a whole and can only be parsed one key at a time. */
function replaceAmongInvalid(
  source: string,
  key: string,
  value: Value | undefined,
  style: YamlStyle,
): string {
  const part = splitAtKeys(source).find((one) => one.key === key);
  if (!part) return source;
  const replaced = attempt(() => replaceNode(source.slice(part.start, part.end), key, value, style));
  if (!(replaced instanceof DocketryError)) return splice(source, part, replaced);
  const line = { start: part.start, end: endOfLine(source, part.start) };
  return splice(source, line, value === undefined ? '' : renderPair(key, value, style));
}

function replaceNode(source: string, key: string, value: Value | undefined, style: YamlStyle): string {
  const { isMap, isScalar } = lazy.yaml();
  const { contents } = parseYaml(source).document;
  const pair =
    isMap(contents) && contents.items.find((item) => isScalar(item.key) && String(item.key.value) === key);
  if (!pair) return source;
  const node = pair.value;
  const lines = {
    start: startOfLine(source, pair.key.range[0]),
    end: endOfLine(source, Math.max(pair.key.range[1], (node?.range[1] ?? 0) - 1)),
  };
  if (value === undefined) return splice(source, lines, '');
  const inPlace = node ? replaceValue(source, node, value, style) : undefined;
  return inPlace ?? splice(source, lines, renderPair(key, value, style));
}

/** Keeps the old value's quoting, list layout and comments. Undefined when the shapes are too unlike. */
function replaceValue(source: string, node: ParsedNode, value: Value, style: YamlStyle): string | undefined {
  const { isSeq } = lazy.yaml();
  const span = { start: node.range[0], end: node.range[1] };
  if (isSeq(node) && !node.flow) {
    return Array.isArray(value) && value.length ? replaceItems(source, node, value, style) : undefined;
  }
  // A key with no value shows no style, so the one that is asked for applies.
  const isEmpty = span.start === span.end && source[span.end] === '\n';
  if (isEmpty && Array.isArray(value) && style.list) return undefined;
  if (source[span.end - 1] === '\n') return undefined;
  // `2.0` is read as text so that it keeps its digits, but to YAML it is a number, and stays one.
  const staysNumber =
    DECIMAL.test(source.slice(span.start, span.end)) && DECIMAL.test(toText(value)) && !style.isText;
  const isBare = style.quote === 'bare' || staysNumber;
  const quote =
    quoteOf(isSeq(node) ? node.items[0] : node) ?? (isBare ? 'bare' : isEmpty ? style.quote : undefined);
  const written = Array.isArray(value) ? inlineList(value, quote) : yamlScalar(value, quote);
  if (span.start < span.end) return splice(source, span, written);
  return splice(
    source,
    span,
    `${source[span.start - 1] === ':' ? ' ' : ''}${written}${source[span.end] === '#' ? ' ' : ''}`,
  );
}

function replaceItems(source: string, list: YAMLSeq.Parsed, values: Value[], style: YamlStyle): string {
  const start = startOfLine(source, list.range[0]);
  const bullet = `${source.slice(start, list.range[0])}- `;
  let end = start;
  // Each item's lines include the comments above it.
  const old = list.items.map((item) => {
    const from = end;
    end = endOfLine(source, item.range[1] - 1);
    return { value: JSON.stringify(item.toJSON()), lines: source.slice(from, end) };
  });
  const lines = values.map((value) => {
    const index = old.findIndex((item) => item.value === JSON.stringify(value));
    const kept = index === -1 ? undefined : old.splice(index, 1)[0];
    return kept?.lines ?? `${bullet}${yamlScalar(value, quoteOf(list.items[0]) ?? style.quote)}\n`;
  });
  return splice(source, { start, end }, lines.join(''));
}

function quoteOf(node: unknown): Quote | undefined {
  if (!lazy.yaml().isScalar(node)) return undefined;
  return node.type === 'QUOTE_SINGLE' ? 'single' : node.type === 'QUOTE_DOUBLE' ? 'double' : undefined;
}
