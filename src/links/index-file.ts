// A kind's index: a table or a list of links in another file. Only the record's own row is touched.

import type { Draft } from '../changes/draft.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import { isBareStatus } from '../kinds/states.ts';
import type { StoredRecord } from '../storage/record.ts';
import { identityOf, templateValues } from '../storage/template-values.ts';
import { removeItem } from '../syntax/entries/list-items.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import type { Line } from '../syntax/markdown/lines.ts';
import { readLines } from '../syntax/markdown/lines.ts';
import { markdownLink, resolveLink } from '../syntax/markdown/link-targets.ts';
import { linksOnLine } from '../syntax/markdown/links.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { appendToSection, findSection } from '../syntax/markdown/sections.ts';
import type { Row, Table } from '../syntax/markdown/table.ts';
import { escapeCell, readTables, replaceCell, rowLike } from '../syntax/markdown/table.ts';
import { fill } from '../templates/compile.ts';
import { labelWords } from '../util/languages.ts';
import { insertAt, splice } from '../util/splice.ts';
import { groupBy } from '../util/value.ts';
import { fold } from '../util/words.ts';

function indexPath(draft: Draft, kind: Kind, dir = kind.dir): string | undefined {
  const path = kind.index && inDir({ dir }, kind.index.file);
  return path && draft.exists(path) ? path : undefined;
}

/** Adds the rows of new records, in one edit however many there are. */
export function addToIndex(draft: Draft, kind: Kind, records: readonly StoredRecord[]): void {
  for (const [path, inFolder] of groupBy(records, ({ file }) => indexPath(draft, kind, file.dir)))
    if (path) addToIndexAt(draft, kind, path, inFolder);
}

function addToIndexAt(draft: Draft, kind: Kind, path: string, records: readonly StoredRecord[]): void {
  const section = kind.index?.section;
  const bullets = (): string =>
    records.map((record) => `- ${markdownLink(record.title, path, record.path)}`).join('\n');
  draft.edit(path, (text) =>
    section ? appendToSection(text, section, bullets()) : addRows(draft, kind, path, text, records),
  );
}

/** Changes the record's row, or with no `after` drops it. */
export function updateIndex(draft: Draft, before: StoredRecord, after: StoredRecord | undefined): void {
  const path = indexPath(draft, before.kind, before.file.dir);
  // Open the index only if it changes, so that a merge conflict in it does not block unrelated edits.
  if (!path || (after && !showsChange(draft, before, after))) return;
  const section = before.kind.index?.section;
  if (section) updateLinkList(draft, path, section, before, after);
  else draft.edit(path, (text, aim) => updateRow(draft, path, text, before, after, aim));
}

function showsChange(draft: Draft, before: StoredRecord, after: StoredRecord): boolean {
  const shown = (record: StoredRecord): string => {
    const values = templateValues(draft.workspace, record.kind, identityOf(record));
    const columns = Object.values(record.kind.index?.columns ?? {}).map((source) =>
      fill(record.kind, source, values),
    );
    return [record.path, record.title, record.status, ...columns].join('\n');
  };
  return shown(before) !== shown(after);
}

const linksTo = (line: Line, from: string, record: StoredRecord): boolean =>
  linksOnLine(line).some((link) => resolveLink(from, link.target) === record.path);

/** Keeps one `- [title](file)` bullet for a record under a heading of the file at `path`. */
export function updateLinkList(
  draft: Draft,
  path: string,
  heading: string,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
): void {
  draft.edit(path, (text, aim) => {
    const section = findSection(readSections(text), heading);
    const lines = section
      ? readLines(text, section.content.start).filter((line) => line.start < section.end)
      : [];
    const line =
      before &&
      lines.find(
        (one) =>
          /^\s*[-*+] /.test(one.text) && resolveLink(path, linksOnLine(one)[0]?.target ?? '') === before.path,
      );
    if (line) aim([{ block: line.text }]);
    // A bullet that says more than its link stays, and loses only the link.
    if (!after)
      return line && /^\s*[-*+] \[(?:[^\]\\]|\\.)*\]\([^()]*\)\s*$/.test(line.text)
        ? removeItem(text, line)
        : text;
    const link = markdownLink(after.title, path, after.path);
    if (!before) return appendToSection(text, heading, `- ${link}`);
    return line
      ? splice(
          text,
          line,
          `${line.text.replace(markdownLink(before.title, path, before.path), () => link)}\n`,
        )
      : text;
  });
}

/** A table that has a column for the title, with the template of each of its columns. */
interface IndexTable extends Table {
  sources: (string | undefined)[];
  idColumn: number;
}

function indexTables(kind: Kind, text: string): IndexTable[] {
  const columns = new Map(
    Object.entries(kind.index?.columns ?? {}).flatMap(([name, source]) =>
      labelWords(name).map((word) => [word, source] as const),
    ),
  );
  return readTables(text, readLines(text)).flatMap((table) => {
    const sources = table.header.cells.map((cell) => columns.get(fold(cell.text.replaceAll('*', ''))));
    const columnWith = (name: string): number => sources.findIndex((source) => source?.includes(name));
    return columnWith('{{title}}') === -1 ? [] : { ...table, sources, idColumn: columnWith('{{id}}') };
  });
}

function cellsOf(draft: Draft, table: IndexTable, record: StoredRecord): string[] {
  const values = templateValues(draft.workspace, record.kind, identityOf(record));
  // The file's own wording, without any link that follows it.
  const status = record.status?.split(/, | by |(?: \p{Ll}+)? \[| ?[[(]/u)[0] || values.status || '';
  return table.sources.map((source) => (source ? fill(record.kind, source, { ...values, status }) : ''));
}

function updateRow(
  draft: Draft,
  path: string,
  text: string,
  before: StoredRecord,
  after: StoredRecord | undefined,
  aim: Aim,
): string {
  for (const table of indexTables(before.kind, text)) {
    // Only the id and title columns identify a row. Other cells may link to this record too, as in "Superseded by".
    const naming = (row: Row): Line[] =>
      row.cells.flatMap(({ text: cell }, column) =>
        /\{\{(id|title)\}\}/.test(table.sources[column] ?? '')
          ? { ...row.line, text: cell, content: row.line.start }
          : [],
      );
    const hasLink = (row: Row): boolean => naming(row).some((cell) => cell.text.includes(']('));
    const numberIn = (row: Row): number => Number(/\d+/.exec(row.cells[table.idColumn]?.text ?? '')?.[0]);
    const firstLinksHere = ({ line }: Row): boolean =>
      resolveLink(path, linksOnLine(line)[0]?.target ?? '') === before.path;
    const row =
      table.rows.find((one) => naming(one).some((cell) => firstLinksHere({ ...one, line: cell }))) ??
      table.rows.find((one) => !before.sharesId && !hasLink(one) && numberIn(one) === Number(before.id)) ??
      table.rows.find(
        (one) =>
          !hasLink(one) &&
          table.idColumn === -1 &&
          firstLinksHere(one) &&
          one.line.text.includes(before.title),
      );
    if (!row) continue;
    aim([{ line: row.line.text }]);
    if (!after) return splice(text, row.line, '');
    const [old, fresh] = [cellsOf(draft, table, before), cellsOf(draft, table, after)];
    return row.cells.reduceRight((result, cell, column) => {
      const content = fresh[column] ?? '';
      const isLink = linksTo({ ...row.line, text: cell.text, content: row.line.start }, path, before);
      // Leave the cell if its text is the same. If only the path has changed, `relink` updates the link later.
      if (content === (old[column] ?? '')) return result;
      const hasRemark =
        table.sources[column] === '{{status}}' && cell.text && !isBareStatus(before.kind, cell.text);
      const shaped =
        column === table.idColumn
          ? likeExample(content, cell.text)
          : hasRemark
            ? `${content} (was: ${cell.text})`
            : content;
      return replaceCell(
        result,
        cell,
        escapeCell(isLink ? linkLike(cell.text, shaped, path, after) : shaped),
      );
    }, text);
  }
  return text;
}

function addRows(
  draft: Draft,
  kind: Kind,
  path: string,
  text: string,
  records: readonly StoredRecord[],
): string {
  const [table] = indexTables(kind, text).sort((a, b) => b.rows.length - a.rows.length);
  if (!table) return text;
  const example = table.rows.at(-1)?.cells ?? [];
  const headers = table.header.cells.map((cell) => fold(cell.text));
  const linked = [
    example.findIndex((cell) => cell.text.startsWith('[')),
    ...(kind.index?.linked ?? []).map((name) =>
      headers.findIndex((header) => labelWords(name).includes(header)),
    ),
  ].find((column) => column !== -1);
  const rows = records.map((record) => {
    const cells = cellsOf(draft, table, record).map((content, column) => {
      const shaped = column === table.idColumn ? likeExample(content, example[column]?.text) : content;
      return escapeCell(column === linked ? linkLike(example[column]?.text, shaped, path, record) : shaped);
    });
    return rowLike(table.rows.at(-1) ?? table.header, cells);
  });
  return insertAt(text, table.end, rows.join(''));
}

/** Writes an id in the style of another row's: beside `ADR-007`, `0008` becomes `ADR-008`. */
function likeExample(id: string, example: string | undefined): string {
  const [, prefix, digits] = /^\[?([A-Za-z]*-?)(\d{1,7})(?:\]|$)/.exec(example ?? '') ?? [];
  const number = /\d+$/.exec(id)?.[0];
  return digits && number
    ? `${prefix}${String(Number(number)).padStart(digits[0] === '0' ? digits.length : 0, '0')}`
    : id;
}

/** A link to the record, which starts with `./` if the link in `example` does. */
function linkLike(example: string | undefined, words: string, from: string, { path }: StoredRecord): string {
  const link = markdownLink(words, from, path);
  return example?.includes('](./') ? insertAt(link, link.lastIndexOf('](') + ']('.length, './') : link;
}
