import { isMap, isScalar, isSeq, type ParsedNode, type YAMLSeq } from 'yaml';
import { attempt, DocketryError } from '../errors.ts';
import { endOfLine, insertAt, type Span, splice, startOfLine } from '../text/splice.ts';
import { sameValue, type Value } from '../value.ts';
import { type FrontMatter, findKeyLine, readFrontMatter, storedKey } from './front-matter.ts';
import { parseYaml, type Quote, yamlScalar } from './yaml.ts';

/** How a value is written where the file gives no example. */
export interface YamlStyle {
  quote?: Quote | undefined;
  list?: 'indented' | 'flush' | 'inline' | undefined;
}

export function renderPair(key: string, value: Value, style: YamlStyle = {}): string {
  const name = /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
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
  let edited: string;
  if (key !== undefined && before.span) {
    edited = (before.unquoted.length ? replaceLine : replaceNode)(text, before.span, key, value, style);
  } else if (value === undefined) {
    return text;
  } else {
    const pair = renderPair(name, value, before.unquoted.length ? { ...style, list: 'inline' } : style);
    edited = before.span ? insertAt(text, before.span.end, pair) : `---\n${pair}---\n${text}`;
  }
  assertOnlyChange(before, edited, key ?? name, value);
  return edited;
}

/** Anchors and flow mappings can make a local edit mean something else, so read the result back. */
function assertOnlyChange(before: FrontMatter, edited: string, key: string, value: Value | undefined): void {
  const after = attempt(() => readFrontMatter(edited).fields);
  if (after instanceof DocketryError && after.code === 'limit') throw after;
  const isIntact =
    !(after instanceof DocketryError) &&
    sameValue(after[key], value) &&
    Object.keys(before.fields).every(
      (other) => other === key || sameValue(after[other], before.fields[other]),
    );
  if (!isIntact) {
    throw new DocketryError('unreadable', `'${key}' cannot be changed without disturbing the YAML around it`);
  }
}

/** For front matter that only parses line by line. */
function replaceLine(
  text: string,
  span: Span,
  key: string,
  value: Value | undefined,
  style: YamlStyle,
): string {
  const line = findKeyLine(text, span, key);
  if (!line) return text;
  const pair = value === undefined ? '' : renderPair(key, value, { ...style, list: 'inline' });
  return splice(text, { start: line.start, end: line.end + 1 }, pair);
}

function replaceNode(
  text: string,
  span: Span,
  key: string,
  value: Value | undefined,
  style: YamlStyle,
): string {
  const source = text.slice(span.start, span.end);
  const { contents } = parseYaml(source).document;
  const pair =
    isMap(contents) && contents.items.find((item) => isScalar(item.key) && String(item.key.value) === key);
  if (!pair) return text;
  const node = pair.value;
  const lines = {
    start: startOfLine(source, pair.key.range[0]),
    end: endOfLine(source, Math.max(pair.key.range[1], (node?.range[1] ?? 0) - 1)),
  };
  if (value === undefined) return splice(text, span, splice(source, lines, ''));
  const inPlace = node ? replaceValue(source, node, value, style) : undefined;
  return splice(text, span, inPlace ?? splice(source, lines, renderPair(key, value, style)));
}

/** Keeps the old value's quoting, list layout and comments. Undefined when the shapes are too unlike. */
function replaceValue(source: string, node: ParsedNode, value: Value, style: YamlStyle): string | undefined {
  const span = { start: node.range[0], end: node.range[1] };
  if (isSeq(node) && !node.flow) {
    return Array.isArray(value) && value.length ? replaceItems(source, node, value, style) : undefined;
  }
  if (source[span.end - 1] === '\n') return undefined;
  const quote = quoteOf(isSeq(node) ? node.items[0] : node) ?? (style.quote === 'bare' ? 'bare' : undefined);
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
  if (!isScalar(node)) return undefined;
  return node.type === 'QUOTE_SINGLE' ? 'single' : node.type === 'QUOTE_DOUBLE' ? 'double' : undefined;
}
