// The quick scanner must see what a real parser sees.
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { readCheckboxes } from '../../src/syntax/markdown/checkboxes.ts';
import { readHeadings } from '../../src/syntax/markdown/headings.ts';
import { readLinks } from '../../src/syntax/markdown/links.ts';
import { readLines } from '../../src/syntax/markdown/scanner/lines.ts';
import { readTables } from '../../src/syntax/markdown/table.ts';
import { THOROUGH } from '../support/folder.ts';
import { lineSoup, parse, walk } from '../support/markdown.ts';

const markdownIt = new MarkdownIt({ html: true });
const BLOCKS = { underline: 'heading', rule: 'thematicBreak', fence: 'code', comment: 'html' };
const LEAVES = ['paragraph', 'heading', 'thematicBreak', 'table', 'definition', 'code', 'html'];
const CONTAINERS = ['listItem', 'blockquote', 'footnoteDefinition'];
const hasWords = (line) => /[^\s>]/.test(line);

function scanned(text) {
  const lines = readLines(text);
  return {
    blocks: lines
      .filter((line) => line.block !== 'blank' && hasWords(line.text))
      .map(({ number, block, depth }) => `${number} ${BLOCKS[block] ?? block} ${depth}`),
    headings: readHeadings(text, lines).map(({ level }) => level),
    columns: readTables(text, lines).map(({ header }) => header.cells.length),
    links: readLinks(lines)
      .filter(({ form }) => form !== 'html')
      .map(({ target }) => target),
  };
}

function parsed(text) {
  const nodes = [...walk(parse(text))];
  const blocks = new Map();
  for (const { type, position, parents } of nodes) {
    if (!LEAVES.includes(type) || parents.some((parent) => LEAVES.includes(parent.type))) continue;
    const depth = parents.filter((parent) => CONTAINERS.includes(parent.type)).length;
    const last = position.end.line - Number(position.end.column === 1);
    for (let line = position.start.line; line <= last; line++)
      if (hasWords(text.split('\n')[line - 1]) && !blocks.has(line))
        blocks.set(line, `${line} ${type} ${depth}`);
  }
  const ofType = (pattern) => nodes.filter(({ type }) => pattern.test(type));
  return {
    blocks: [...blocks.values()],
    headings: ofType(/^heading/).map(({ depth }) => depth),
    columns: ofType(/^table$/).map(({ children }) => children[0].children.length),
    links: ofType(/^(link|image|definition)/).map(({ url = '' }) => url.split('#')[0]),
  };
}

/** In a few corners the specification is loose, and the two real parsers differ. */
function parsersAgree(text) {
  const NAMES = {
    hr: 'thematicBreak',
    fence: 'code',
    code_block: 'code',
    html_block: 'html',
    list_item: 'listItem',
  };
  const names = [...LEAVES.filter((name) => name !== 'definition'), 'listItem', 'blockquote'];
  const one = markdownIt
    .parse(text, {})
    .map(({ type, map, level }) => [
      NAMES[type.replace('_open', '')] ?? type.replace('_open', ''),
      map?.[0] + 1,
      level,
    ])
    .filter(([name]) => names.includes(name));
  const other = [...walk(parse(text))]
    .filter(({ type, parents }) => names.includes(type) && !parents.some((up) => LEAVES.includes(up.type)))
    .map(({ type, position, parents }) => [type, position.start.line, parents.length]);
  return one.join() === other.join();
}

test('blocks, headings, tables and links are those of CommonMark and GFM', { timeout: 900_000 }, () => {
  let compared = 0;
  const numRuns = THOROUGH ? 200_000 : 1000;
  fc.assert(
    fc.property(lineSoup, (text) => {
      if (!parsersAgree(text)) return;
      compared++;
      expect(scanned(text)).toEqual(parsed(text));
      const boxes = [...walk(parse(text))].filter(({ checked }) => typeof checked === 'boolean');
      const found = readCheckboxes(readLines(text)).map(
        ({ markSpan }) => text.slice(0, markSpan.start).split('\n').length,
      );
      expect(found).toEqual(expect.arrayContaining(boxes.map(({ position }) => position.start.line)));
    }),
    THOROUGH ? { numRuns } : { seed: 7, numRuns },
  );
  expect(compared).toBeGreaterThan(numRuns * 0.6);
});
