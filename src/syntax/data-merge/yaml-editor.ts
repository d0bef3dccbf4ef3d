// yaml finds the place, and writes the new part. Writing the whole document would lay all of it out anew.

import type { Document, Pair, ParsedNode, ToStringOptions } from 'yaml';
import { DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { endOfLine, indent, insertAt, type Span, splice, startOfLine } from '../../util/splice.ts';
import type { Value } from '../../util/value.ts';
import { addBetweenBrackets, type DataEditor } from './data-editor.ts';

function parse(text: string): Document.Parsed {
  const document = lazy.yaml().parseDocument(text, { logLevel: 'error', merge: true });
  const [error] = document.errors;
  if (!error) return document;
  const message =
    error.code === 'MULTIPLE_DOCS'
      ? 'It has several YAML documents, and a merge cannot tell which is meant'
      : `Invalid YAML: ${error.message.split('\n')[0]?.replace(/ at line .*/, '')}`;
  throw new DocketryError('unreadable', message, { line: error.linePos?.[0].line ?? 1 });
}

const isEmpty = (node: ParsedNode | null): boolean => !node || node.range[0] === node.range[1];

/** Where a node's own text ends. Its range may take in the comments below it, which are about what follows. */
function endOf(node: ParsedNode): number {
  const { isCollection, isPair } = lazy.yaml();
  const last = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
  if (!last) return node.range[1];
  if (!isPair<ParsedNode, ParsedNode | null>(last)) return endOf(last);
  return endOf(last.value && !isEmpty(last.value) ? last.value : last.key);
}

/** How the file indents its mappings and lists. */
function styleOf(text: string): ToStringOptions {
  const nested = [...text.matchAll(/^( *)[^\s#-].*: *(?:#.*)?\n(?:\s*#.*\n|\n)*\1( *)(- )?/gm)];
  const step = nested.find(([, , deeper, dash]) => deeper && !dash)?.[2]?.length ?? 2;
  return {
    indent: step,
    indentSeq: nested.find(([, , , dash]) => dash)?.[2] !== '',
    singleQuote: /[:-] '/.test(text) && !/[:-] "/.test(text) ? true : null,
  };
}

/** Quoted wherever YAML 1.1 would read something else, as it would `no`. */
const write = (value: Value, options: ToStringOptions): string =>
  lazy
    .yaml()
    .stringify(value, { compat: 'yaml-1.1', aliasDuplicateObjects: false, lineWidth: 0, ...options });

const writeInline = (value: Value, options: ToStringOptions): string =>
  write(value, {
    ...options,
    ...(JSON.stringify(value).includes('\\n') && { defaultStringType: 'QUOTE_DOUBLE', singleQuote: false }),
    collectionStyle: 'flow',
    doubleQuotedAsJSON: true,
  }).trim();

function quotesOf(node: unknown): ToStringOptions {
  const type = lazy.yaml().isScalar(node) ? node.type : undefined;
  return type === 'QUOTE_SINGLE' || type === 'QUOTE_DOUBLE'
    ? { defaultStringType: type, defaultKeyType: 'PLAIN', singleQuote: type === 'QUOTE_SINGLE' }
    : {};
}

export const YAML_EDITOR: DataEditor = {
  read: (text) => parse(text).toJS() ?? {},

  apply(text, { op, keys, key, value }) {
    const { isCollection, isMap, isPair } = lazy.yaml();
    const style = styleOf(text);
    const addition = key === undefined ? [value] : { [key]: value };
    const below = (offset: number, column: number, block: string): string =>
      insertAt(text, endOfLine(text, offset - 1), indent(block, ' '.repeat(column)));
    const columnOf = (offset: number): number => offset - startOfLine(text, offset);

    let node = parse(text).contents;
    if (!node || isEmpty(node)) return text + write(addition, style);
    let parent: ParsedNode | undefined;
    for (const [depth, name] of keys.entries()) {
      if (!isMap(node)) return undefined;
      parent = node;
      const pair: Pair<ParsedNode, ParsedNode | null> | undefined = parent.items.find(
        (item) => String(item.key) === name,
      );
      // What `<<` brought in is overridden by a key of its own.
      if (!pair && op === 'set' && depth === keys.length - 1)
        return this.apply(text, { op: 'add', keys: keys.slice(0, -1), key: name, value });
      node = pair?.value ?? null;
    }
    if (!node) return undefined;
    const span: Span = { start: node.range[0], end: node.range[1] };

    if (op === 'set') {
      if (isEmpty(node) && typeof value === 'object' && isMap(parent) && !parent.flow) {
        const block = write({ key: value }, style);
        if (block.startsWith('key:\n')) return below(span.start, columnOf(parent.range[0]), block.slice(5));
      }
      const written = writeInline([value], { ...style, ...quotesOf(node) })
        .slice(1, -1)
        .trim();
      const lead = text[span.start - 1] === ':' ? ' ' : '';
      const tail = text[span.end] === '#' ? ' ' : text[span.end - 1] === '\n' ? '\n' : '';
      return splice(text, span, lead + written + tail);
    }
    if (!isCollection(node)) return undefined;
    const last = node.items.at(-1);
    const isKeyed = isPair<ParsedNode, ParsedNode | null>(last);
    const options = { ...style, ...(!isKeyed && quotesOf(last)) };
    if (!node.flow) return below(endOf(node), columnOf(span.start), write(addition, options));
    const [from, to] = isKeyed ? [last.key, last.value ?? last.key] : [last, last];
    return addBetweenBrackets(
      text,
      span,
      from && to && { start: from.range[0], end: to.range[1] },
      ' '.repeat(style.indent ?? 2),
      () => writeInline(addition, options).slice(1, -1).trim(),
    );
  },
};
