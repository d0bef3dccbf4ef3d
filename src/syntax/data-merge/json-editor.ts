// jsonc-parser finds the place. Its own `modify` would lay out the neighbouring lines anew, and move their comments.

import type { Node, ParseError } from 'jsonc-parser';
import { DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { lineNumberAt, type Span, splice } from '../../util/splice.ts';
import type { Value } from '../../util/value.ts';
import { addBetweenBrackets, type DataEditor, inline, marginAt } from './data-editor.ts';

function parse(text: string): Node | undefined {
  const { parseTree, printParseErrorCode } = lazy.jsonc();
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return tree;
  const reason = lazy.changeCase().noCase(printParseErrorCode(first.error));
  throw new DocketryError('unreadable', `Invalid JSON: ${reason}`, {
    line: lineNumberAt(text, first.offset),
  });
}

const spanOf = ({ offset, length }: Node): Span => ({ start: offset, end: offset + length });
const pair = (key: string, value: string): string => `${JSON.stringify(key)}: ${value}`;

export const JSON_EDITOR: DataEditor = {
  read(text) {
    const tree = parse(text);
    return tree ? structuredClone(lazy.jsonc().getNodeValue(tree)) : {};
  },

  apply(text, change) {
    const { op, keys, key, value } = change;
    const tree = parse(text);
    if (!tree) return this.apply(`${text}{}\n`, change);
    const node = lazy.jsonc().findNodeAtLocation(tree, keys);
    if (!node) return undefined;
    const step = /^[ \t]+(?=["[{])/m.exec(text)?.[0] ?? '  ';
    const written = (one: Value, margin?: string): string =>
      margin === undefined
        ? inline(one, pair, JSON.stringify)
        : JSON.stringify(one, null, step).replaceAll('\n', `\n${margin}`);
    const item = (margin?: string): string =>
      key === undefined ? written(value, margin) : pair(key, written(value, margin));
    const [span, margin, last] = [spanOf(node), marginAt(text, node.offset), node.children?.at(-1)];
    const hasLines = node === tree || text.slice(tree.offset, node.offset).includes('\n');
    if (op === 'set') return splice(text, span, item(hasLines ? margin : undefined));
    // An empty object opens out, as npm and Prettier write it.
    if (hasLines && /^\{ *\}$/.test(text.slice(span.start, span.end)))
      return splice(text, span, `{\n${margin}${step}${item(margin + step)}\n${margin}}`);
    return addBetweenBrackets(text, span, last && spanOf(last), step, item);
  },
};
