// toml-eslint-parser finds the place, and smol-toml reads the result back.

import type { AST } from 'toml-eslint-parser';
import { DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { endOfLine, insertAt, type Span, splice } from '../../util/splice.ts';
import { type Fields, isMapping, type Value } from '../../util/value.ts';
import { parseToml } from '../front-matter/toml.ts';
import { addBetweenBrackets, type DataEditor, inline, marginAt } from './data-editor.ts';

type Keys = readonly (string | number)[];
type Table = AST.TOMLTopLevelTable | AST.TOMLTable | AST.TOMLInlineTable;

/** A table or a pair, with the keys that lead to it from the top. */
interface Located<Node> {
  keys: Keys;
  node: Node;
}

function outline(text: string): { tables: Located<Table>[]; pairs: Located<AST.TOMLKeyValue>[] } {
  const { parseTOML, getStaticTOMLValue } = lazy.tomlTree();
  const found: ReturnType<typeof outline> = { tables: [], pairs: [] };
  const visit = (table: Table, above: Keys): void => {
    found.tables.push({ keys: above, node: table });
    for (const node of table.body) {
      if (node.type === 'TOMLTable') visit(node, node.resolvedKey);
      else {
        const keys = [...above, ...getStaticTOMLValue(node.key)];
        found.pairs.push({ keys, node });
        if (node.value.type === 'TOMLInlineTable') visit(node.value, keys);
      }
    }
  };
  visit(parseTOML(text, { tomlVersion: 'latest' }).body[0], []);
  return found;
}

const startsWith = (keys: Keys, start: Keys): boolean => start.every((key, at) => key === keys[at]);
const spanOf = ({ range: [start, end] }: AST.TOMLNode): Span => ({ start, end });

const dotted = (keys: Keys): string =>
  keys.map((key) => (/^[\w-]+$/.test(String(key)) ? key : JSON.stringify(key))).join('.');

/** `like` is a neighbour, whose quotes it takes. */
function write(value: Value, like?: AST.TOMLContentNode): string {
  const isLiteral = like?.type === 'TOMLValue' && like.kind === 'string' && like.style === 'literal';
  const scalar = (one: Value): string => {
    if (one === null) throw new DocketryError('invalid-value', 'TOML has no way to write an empty value');
    return isLiteral && typeof one === 'string' && !/['\p{Cc}]/u.test(one) ? `'${one}'` : JSON.stringify(one);
  };
  return inline(value, (key, written) => `${dotted([key])} = ${written}`, scalar);
}

const isTableList = (value: Value): value is Fields[] =>
  Array.isArray(value) && value.length > 0 && value.every(isMapping);

/** A table under a header of its own. One that holds nothing but tables needs none. */
function section(keys: Keys, table: Fields, header = `[${dotted(keys)}]`): string {
  const entries = Object.entries(table);
  if (entries.length && header[1] !== '[' && entries.every(([, one]) => isMapping(one) || isTableList(one)))
    return entries.map(([key, one]) => sections([...keys, key], one)).join('');
  return `\n${header}\n${entries.map(([key, one]) => `${dotted([key])} = ${write(one)}\n`).join('')}`;
}

function sections(keys: Keys, value: Value): string {
  if (isMapping(value)) return section(keys, value);
  return isTableList(value) ? value.map((one) => section(keys, one, `[[${dotted(keys)}]]`)).join('') : '';
}

export const TOML_EDITOR: DataEditor = {
  read: parseToml,

  apply(text, { op, keys, key, value }) {
    const { tables, pairs } = outline(text);
    const own = pairs.find((pair) => pair.keys.length === keys.length && startsWith(pair.keys, keys))?.node
      .value;
    if (op === 'set') return own && splice(text, spanOf(own), write(value, own));
    if (own?.type === 'TOMLArray') {
      const last = own.elements.at(-1);
      const step = /^[ \t]+(?=["'])/m.exec(text)?.[0] ?? '  ';
      return addBetweenBrackets(text, spanOf(own), last && spanOf(last), step, () => write(value, last));
    }

    /** Below the last table of the nearest family, or else at the end. */
    const withSections = (added: string): string => {
      const headed = tables.filter(({ node }) => node.type === 'TOMLTable');
      const relative = keys
        .map((_, at) => headed.findLast((table) => startsWith(table.keys, keys.slice(0, at + 1))))
        .findLast(Boolean);
      const end =
        relative && relative !== headed.at(-1) ? endOfLine(text, relative.node.range[1]) : text.length;
      return insertAt(text, end, text.trim() ? added : added.trimStart());
    };
    if (key === undefined) return withSections(sections(keys, [value]));

    const [holder] = tables
      .filter((table) => startsWith(keys, table.keys))
      .sort((a, b) => b.keys.length - a.keys.length);
    if (!holder) return undefined;
    const { node } = holder;
    const last = pairs.findLast((pair) => pair.node.parent === node && startsWith(pair.keys, keys))?.node;
    const line = `${dotted([...keys.slice(holder.keys.length), key])} = ${write(value, last?.value)}`;
    if (node.type === 'TOMLInlineTable') {
      const end = node.body.at(-1);
      return addBetweenBrackets(text, spanOf(node), end && spanOf(end), '  ', () => line);
    }
    // A table that is only named in the headers of its subtables has no lines to add to.
    if (holder.keys.length < keys.length && !last) return withSections(section(keys, { [key]: value }));
    const hasSubtables = tables.some(
      (table) => table.node.type === 'TOMLTable' && table.node !== node && startsWith(table.keys, keys),
    );
    const isSection =
      holder.keys.length === keys.length && (hasSubtables || !keys.length || isTableList(value));
    const headed = isSection && sections([...keys, key], value);
    if (headed) return withSections(headed);
    if (last)
      return insertAt(text, endOfLine(text, last.range[1]), `${marginAt(text, last.range[0])}${line}\n`);
    if (node.type === 'TOMLTable') return insertAt(text, endOfLine(text, node.range[0]), `${line}\n`);
    // The first key of all goes below the comments that open the file, unless they are a table's.
    const opening = /^(?:#.*\n)*(?:\n|$)/.exec(text)?.[0].length ?? 0;
    return insertAt(text, opening, `${line}\n${opening < text.length ? '\n' : ''}`);
  },
};
