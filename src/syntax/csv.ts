// CSV as spreadsheets save and open it.

import { attempt, DocketryError } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { toText, type Value } from '../util/value.ts';

/** A spreadsheet runs a cell that starts with one of these, or with its full-width form, as a formula. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;

const SEPARATORS = [',', ';', '\t', '|'];

/** How far down the header may be, below a title and notes. */
const HEADER_LINES = 30;

export interface CsvRow {
  /** Where it starts, from 1. */
  line: number;
  cells: string[];
}

/** An apostrophe keeps such a text a text. A number needs none. */
export function writeCsvRow(cells: readonly (Value | undefined)[]): string {
  const row = cells.map((value) => {
    const text =
      typeof value !== 'number' && FORMULA.test(toText(value)) ? `'${toText(value)}` : toText(value);
    return /[",;\t\n\r]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  // An empty line would be no row at all.
  return row.join(',') || '""';
}

/**
 * The header, which is the first row with a cell that `isKey` accepts, and the rows below it that are not empty. The
 * separator is the one that makes such a cell. Undefined if none does.
 */
export function readCsv(text: string, isKey: (cell: string) => boolean): CsvRow[] | undefined {
  const lines = text.split('\n');
  for (const [index, line] of lines.slice(0, HEADER_LINES).entries()) {
    const widths = SEPARATORS.map((separator) => {
      const rows = attempt(() => parse(line, separator, 0));
      return Array.isArray(rows) && rows[0]?.cells.some(isKey) ? rows[0].cells.length : 0;
    });
    const width = Math.max(...widths);
    if (!width) continue;
    // With one column there is no separator, and a comma in a cell need not have been quoted.
    const separator = width === 1 ? '\0' : (SEPARATORS[widths.indexOf(width)] ?? ',');
    const rows = parse(lines.slice(index).join('\n'), separator, index);
    return rows.filter(({ cells }) => cells.some(Boolean));
  }
  return undefined;
}

function parse(text: string, delimiter: string, linesAbove: number): CsvRow[] {
  const { parse: parseRows, CsvError } = lazy.csv();
  const rows: CsvRow[] = [];
  let line = linesAbove + 1;
  try {
    parseRows(text, {
      delimiter,
      record_delimiter: '\n',
      ltrim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record(cells: string[], { lines }) {
        rows.push({ line, cells: cells.map(readCell) });
        line = linesAbove + lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'A quote in this row is never closed' : error.message;
    throw new DocketryError('unreadable', message, { line });
  }
  return rows;
}

function readCell(cell: string): string {
  const text = cell.replace(/^[\s\u200b]+/, '').trimEnd();
  // Some exports keep a value from being read as a number by writing ="007".
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text.replace(/^="([^"]*)"$/, '$1');
}
