// A kind's index: a table or a list of links in another file. Only the record's own row is touched.
import type { Draft } from '../changes/draft.ts';
import { markdownLink, readFileLinks, resolveLink } from '../formats/links.ts';
import { type Line, readLines, readSections } from '../formats/markdown.ts';
import { appendToSection, findSection } from '../formats/sections.ts';
import { escapeCell, type Row, readTables, replaceCell, type Table } from '../formats/table.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import { fill } from '../kinds/templates.ts';
import { insertAt, splice } from '../text/splice.ts';
import { fold } from '../text/words.ts';
import type { StoredRecord } from './record.ts';
import { identityOf, templateValues } from './template-values.ts';

/** Adds, changes or drops the record's row: `before` is undefined for a new record, `after` for a removed one. */
export function updateIndex(
  draft: Draft,
  kind: Kind,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
): void {
  const path = kind.index && inDir(kind, kind.index.file);
  if (!path || !draft.exists(path)) return;
  const section = kind.index?.section;
  if (section) updateLinkList(draft, path, section, before, after);
  else draft.edit(path, (text) => updateTable(draft, kind, path, text, before, after));
}

const linksTo = (line: Line, from: string, record: StoredRecord): boolean =>
  readFileLinks([line]).some((link) => resolveLink(from, link.target) === record.path);

/** Keeps one `- [title](file)` bullet for a record under a heading of the file at `path`. */
export function updateLinkList(
  draft: Draft,
  path: string,
  heading: string,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
): void {
  draft.edit(path, (text) => {
    const section = findSection(readSections(text), heading);
    const lines = section
      ? readLines(text, section.content.start).filter((line) => line.start < section.end)
      : [];
    const line =
      before &&
      lines.find(
        (one) => /^\s*[-*+] /.test(one.text) && one.text.includes('](') && linksTo(one, path, before),
      );
    if (!after) return line ? splice(text, line, '') : text;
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

function updateTable(
  draft: Draft,
  kind: Kind,
  path: string,
  text: string,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
): string {
  const columns = new Map(
    Object.entries(kind.index?.columns ?? {}).map(([name, source]) => [fold(name), source]),
  );
  const sourcesOf = (table: Table): (string | undefined)[] =>
    table.header.cells.map((cell) => columns.get(fold(cell.text.replaceAll('*', ''))));
  const tables = readTables(text, readLines(text)).filter((table) =>
    sourcesOf(table).some((source) => source?.includes('{{title}}')),
  );
  const cellsOf = (table: Table, record: StoredRecord): string[] => {
    const values = templateValues(draft.workspace, kind, identityOf(record));
    // The file's own wording, without any link that follows it.
    const status = record.status?.split(/ by | ?\[/)[0] || values.status;
    return sourcesOf(table).map((source) =>
      source ? fill(kind, source, { ...values, status: status ?? '' }) : '',
    );
  };

  if (before) {
    for (const table of tables) {
      const idColumn = sourcesOf(table).findIndex((source) => source?.includes('{{id}}'));
      const isUnlinked = (row: Row): boolean => !row.line.text.includes('](');
      const row =
        table.rows.find(({ line }) => line.text.includes('](') && linksTo(line, path, before)) ??
        table.rows.find(
          (one) =>
            isUnlinked(one) && Number(/\d+/.exec(one.cells[idColumn]?.text ?? '')?.[0]) === Number(before.id),
        );
      if (!row) continue;
      if (!after) return splice(text, row.line, '');
      const [old, fresh] = [cellsOf(table, before), cellsOf(table, after)];
      return row.cells.reduceRight((result, cell, column) => {
        const content = fresh[column] ?? '';
        const isLink = readFileLinks([{ ...row.line, text: cell.text }]).some(
          (link) => resolveLink(path, link.target) === before.path,
        );
        if (content === (old[column] ?? '') && !(isLink && before.path !== after.path)) return result;
        const shaped = column === idColumn ? likeExample(content, cell.text) : content;
        return replaceCell(
          result,
          cell,
          escapeCell(isLink ? markdownLink(shaped, path, after.path) : shaped),
        );
      }, text);
    }
    return text;
  }

  const [table] = tables.toSorted((a, b) => b.rows.length - a.rows.length);
  if (!table || !after) return text;
  const example = table.rows.at(-1)?.cells ?? [];
  const headers = table.header.cells.map((cell) => fold(cell.text));
  const preferred = kind.index?.linked
    ?.map((name) => headers.indexOf(fold(name)))
    .find((column) => column !== -1);
  const linkedByExample = example.findIndex((cell) => cell.text.startsWith('['));
  const linked = linkedByExample === -1 ? preferred : linkedByExample;
  const cells = cellsOf(table, after).map((content, column) => {
    const shaped = sourcesOf(table)[column]?.includes('{{id}}')
      ? likeExample(content, example[column]?.text)
      : content;
    return escapeCell(column === linked ? markdownLink(shaped, path, after.path) : shaped);
  });
  return insertAt(text, table.end, `| ${cells.join(' | ')} |\n`);
}

/** `0008` beside a row that says `ADR-007` is `ADR-008`. */
function likeExample(id: string, example: string | undefined): string {
  const [, prefix, digits] = /^\[?([A-Za-z]*-?)(\d{1,7})(?:\]|$)/.exec(example ?? '') ?? [];
  const number = /\d+$/.exec(id)?.[0];
  return digits && number
    ? `${prefix}${String(Number(number)).padStart(digits[0] === '0' ? digits.length : 0, '0')}`
    : id;
}
