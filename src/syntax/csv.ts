import { toText, type Value } from '../util/value.ts';

/** A spreadsheet runs a cell that starts with one of these, or with its full-width form, as a formula. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;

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
