import { isBareStatus } from '../../kinds/states.ts';
import type { Index } from '../../kinds/views.ts';
import { escapeBackslashes } from '../../syntax/markdown/escape.ts';
import { resolveLink } from '../../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../../syntax/markdown/links.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { escapeCell, type Row, replaceCell, rowLike, type Table } from '../../syntax/markdown/table.ts';
import { labelWords } from '../../util/languages.ts';
import { fold } from '../../util/words.ts';
import {
  ID,
  type IndexEntry,
  type IndexFile,
  type Listing,
  likeExample,
  linkLike,
  STATUS,
  TITLE,
} from './listing.ts';

/** The template of each of the table's columns. A heading such as `ADR #` counts if all its words mean the same. */
function sourcesOf({ columns }: Index, { header }: Table): (string | undefined)[] {
  const known = new Map(
    Object.entries(columns).flatMap(([name, source]) =>
      labelWords(name).map((word) => [word, source] as const),
    ),
  );
  const headings = header.cells.map((cell) => fold(cell.text.replaceAll('*', '')));
  const sources = headings.map((heading) => {
    const [source, ...others] = new Set(heading.split(/\s+|(?=#)/).map((word) => known.get(word)));
    return known.get(heading) ?? (others.length ? undefined : source);
  });
  // Beside a Title, a Decision says something else.
  const title = [...known].find(([word, source]) => source === TITLE && headings.includes(word))?.[0];
  return sources.map((source, column) =>
    source === TITLE && title && headings[column] !== title ? undefined : source,
  );
}

/** Undefined for a table with no column for the title, or one whose rows do not look like records. */
export function tableListing(file: IndexFile, table: Table): Listing | undefined {
  const { index, path, fill } = file;
  const sources = sourcesOf(index, table);
  const idColumn = sources.findIndex((source) => source?.includes(ID));
  if (!sources.some((source) => source?.includes(TITLE))) return undefined;
  const headers = table.header.cells.map((cell) => fold(cell.text));
  const isLikely = idColumn !== -1 || table.rows.some(({ line }) => line.text.includes(']('));
  if (!isLikely && !headers.includes('title') && table.rows.length) return undefined;
  const rows = new Map(table.rows.map((row) => [row.line, row]));
  const example = table.rows.at(-1)?.cells ?? [];
  const linked = [
    example.findIndex((cell) => cell.text.startsWith('[')),
    ...index.linked.map((name) => headers.findIndex((header) => labelWords(name).includes(header))),
    sources.indexOf(TITLE),
  ].find((column) => column !== -1);
  return {
    sort: 'table',
    lines: [...rows.keys()],
    end: table.end,
    entry: (line) => readRow(file, sources, rows.get(line) ?? table.header),
    write(record) {
      const cells = sources.map((source, column) => {
        const content = source ? fill(record, source) : '';
        const shaped = column === idColumn ? likeExample(content, example[column]?.text) : content;
        const isLink =
          column === linked && index.linked.length + Number(example[column]?.text[0] === '[') > 0;
        // A column that is only a link, such as File or Link, repeats its words or gives the new file's name.
        const words = source ? shaped : wordsLike(example[column]?.text ?? '', record.path);
        return escapeCell(
          isLink ? linkLike(example[column]?.text, words, path, record) : escapeBackslashes(shaped),
        );
      });
      return rowLike(table.rows.at(-1) ?? table.header, cells);
    },
  };
}

function wordsLike(example: string, path: string): string {
  const words = /^\[([^\]]*)\]/.exec(example)?.[1] ?? '';
  return words && !/\d|\.md/.test(words) ? words : path.slice(path.lastIndexOf('/') + 1);
}

function readRow(
  { kind, path, fill }: IndexFile,
  sources: (string | undefined)[],
  { line, cells }: Row,
): IndexEntry {
  const targetOf = (text: string): string | undefined => {
    const cell: Line = { ...line, text, content: line.start };
    const [link] = text.includes('](') ? linksOnLine(cell) : [];
    return link && resolveLink(path, link.target);
  };
  const naming = cells.filter((_, column) => /\{\{(id|title)\}\}/.test(sources[column] ?? ''));
  const onlyLinks = cells.filter(
    ({ text }, column) => !sources[column] && /^\[[^\]]*\]\([^()]*\)$/.test(text),
  );
  const digits = /\d+/.exec(cells[sources.findIndex((source) => source?.includes(ID))]?.text ?? '')?.[0];
  const target = [...naming, ...(digits ? [] : onlyLinks)].map(({ text }) => targetOf(text)).find(Boolean);
  return {
    line,
    target,
    number: digits === undefined ? undefined : Number(digits),
    shown: new Map(
      cells.flatMap(({ text }, column) =>
        sources[column]
          ? [[sources[column], text.includes('](') ? text : text.replace(/\\([\\|])/g, '$1')]]
          : [],
      ),
    ),
    hasMore: cells.some(
      (cell, column) => !sources[column] && /[\p{L}\p{N}]/u.test(cell.text) && !onlyLinks.includes(cell),
    ),
    revise: (record, wanted) =>
      cells.reduceRight((text, cell, column) => {
        const source = sources[column];
        if (!source || !wanted.includes(source)) return text;
        const content = fill(record, source);
        const hasRemark = source === STATUS && cell.text && !isBareStatus(kind, cell.text);
        const shaped = source.includes(ID)
          ? likeExample(content, cell.text)
          : hasRemark
            ? `${content} (was: ${cell.text})`
            : content;
        const plain = hasRemark ? shaped : escapeBackslashes(shaped);
        const isLink = target !== undefined && targetOf(cell.text) === target;
        const span = { start: cell.start - line.start, end: cell.end - line.start };
        return replaceCell(
          text,
          span,
          escapeCell(isLink ? linkLike(cell.text, shaped, path, record) : plain),
        );
      }, line.text),
  };
}
