// A table of records as Markdown or CSV. Whatever a value holds, it stays text.

import { writeCsvRow } from '../syntax/csv.ts';
import { escapeInline } from '../syntax/markdown/escape.ts';
import { linkTarget } from '../syntax/markdown/link-targets.ts';
import { toText } from '../util/value.ts';
import { capitalize, spaced } from '../util/words.ts';
import type { RecordTable } from './record-table.ts';

export const TABLE_FORMATS = ['markdown', 'bullets', 'csv'] as const;

export type TableFormat = (typeof TABLE_FORMATS)[number];

/** Where Markdown will stand. */
export interface Setting {
  /** The file, from which titles then link to their records. */
  path?: string | undefined;
  /** The level of the groups' headings. Default: 2. */
  level?: number | undefined;
}

type Rows = RecordTable['groups'][number]['rows'];

export const NO_RECORDS = '_None._';

export function formatTable(table: RecordTable, format: TableFormat, setting: Setting = {}): string {
  if (format === 'csv') return toCsv(table);
  const write = format === 'bullets' ? toBullets : toMarkdownTable;
  const marks = '#'.repeat(Math.min(setting.level ?? 2, 6));
  const blocks = table.groups.flatMap(({ name, count, rows }) => {
    if (!rows.length) return [];
    const body = write(table, markdownCells(table, rows, setting.path));
    return name ? [`${marks} ${escapeInline(name)} (${count})`, body] : body;
  });
  return blocks.join('\n\n') || NO_RECORDS;
}

function toCsv({ columns, groups }: RecordTable): string {
  const isGrouped = groups.some(({ name }) => name);
  const header = [...(isGrouped ? ['group'] : []), ...columns.map(({ name, heading }) => heading || name)];
  const rows = groups.flatMap(({ name, rows: ofGroup }) =>
    ofGroup.map(({ cells }) => (isGrouped ? [name, ...cells] : cells)),
  );
  return [header, ...rows].map(writeCsvRow).join('\n');
}

function markdownCells({ columns }: RecordTable, rows: Rows, path: string | undefined): string[][] {
  const linked = ['title', 'ref', 'id']
    .map((wanted) => columns.findIndex(({ name }) => name === wanted))
    .find((index) => index !== -1);
  return rows.map(({ record, cells }) =>
    cells.map((value, index) => {
      const text = escapeInline(toText(value));
      return path && text && index === linked ? `[${text}](${linkTarget(path, record.path)})` : text;
    }),
  );
}

function toMarkdownTable({ columns }: RecordTable, rows: string[][]): string {
  const header = columns.map(({ name, heading }) =>
    escapeInline(heading || (name === 'id' ? 'ID' : capitalize(spaced(name.replaceAll('.', ' '))))),
  );
  return markdownTable([header, ...rows]);
}

/** The cells are Markdown already. */
export function markdownTable([header = [], ...rows]: string[][]): string {
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

/** The title, or else the first column, and then the others in brackets. */
function toBullets({ columns }: RecordTable, rows: string[][]): string {
  const main = Math.max(
    0,
    columns.findIndex(({ name }) => name === 'title'),
  );
  return rows
    .map((cells) => {
      const aside = cells.filter((cell, index) => cell && index !== main).join(', ');
      return `- ${[cells[main]?.replace(/^(\d+)([.)])(?=\s|$)/, '$1\\$2'), aside && `(${aside})`].filter(Boolean).join(' ')}`;
    })
    .join('\n');
}
