// A plan from a spreadsheet. Its headings are worded for people and its cells are all text, so each is read by the kind.

import { inputsOf, startName } from '../../kinds/fields/inputs.ts';
import { holdsMany, splitItems } from '../../kinds/fields/values.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { findState } from '../../kinds/states.ts';
import { LINK_KEYS } from '../../links/link.ts';
import { kindInRef } from '../../query/find-record.ts';
import { type CsvRow, readCsv } from '../../syntax/csv.ts';
import { DocketryError } from '../../util/errors.ts';
import { type Fields, toText } from '../../util/value.ts';
import { counted, fold, quoted } from '../../util/words.ts';

/** What `list --format csv` may write, and a new record works out for itself. */
const WORKED_OUT = ['path', 'progress', 'modified', 'role', 'group'];

const lines = new WeakMap<object, number>();

const keyOf = (heading: string): string => fold(heading).replace(/[^\p{L}\p{N}]+/gu, '');

/** The line that an item of a plan came from, if that was CSV. */
export const csvLineOf = (item: unknown): number | undefined =>
  typeof item === 'object' && item ? lines.get(item) : undefined;

/** Undefined if no row has a cell that says `heading`, which is how the header is found. */
export function parseCsvPlan(text: string, heading: string): Fields[] | undefined {
  const isHeading = new RegExp(`^${heading}\\W?$`, 'i');
  const [header, ...rows] = readCsv(text, (cell) => isHeading.test(cell)) ?? [];
  if (!header) return undefined;
  const keys = header.cells.map(keyOf);
  const twice = header.cells.find((_, index) => keys[index] && keys.indexOf(keys[index]) !== index);
  if (twice) throw refusal(header, `Two columns are headed ${quoted(twice)}`);
  const isRepeatedHeader = ({ cells }: CsvRow): boolean =>
    keys.length > 1 && cells.join() === header.cells.join();
  const items = rows.filter((row) => !isRepeatedHeader(row)).map((row) => toItem(header, row));
  if (!items.length) throw refusal(header, 'There are no rows below the header');
  return items;
}

const refusal = ({ line }: CsvRow, message: string): DocketryError =>
  new DocketryError('invalid-value', message, { line });

function toItem(header: CsvRow, row: CsvRow): Fields {
  const entries = row.cells.flatMap((cell, index) => {
    const heading = header.cells[index];
    if (cell && !heading)
      throw refusal(
        row,
        `${quoted(cell)} is in column ${index + 1}, which has no heading. The header has ${counted(header.cells.length, 'column')}, and a cell with a separator in it needs quotes`,
      );
    const key = ['kind', 'title', 'as', 'ref'].find((name) => name === keyOf(heading ?? ''));
    return cell ? [[key ?? heading, cell]] : [];
  });
  const item: Fields = Object.fromEntries(entries);
  const kind = item.kind ?? kindInRef(toText(item.ref));
  if (kind) item.kind = kind;
  lines.set(item, row.line);
  return item;
}

/** A row as the kind's answers. `ref` or `id` names the row, so that others can refer to it. */
export function fromCells(kind: Kind, row: Fields): Fields {
  const inputs = inputsOf(kind);
  const nameOf = (heading: string): string => {
    const key = keyOf(heading);
    const isMeant = (name: string): boolean => keyOf(name) === key;
    return (
      (
        inputs.find(({ name }) => isMeant(name)) ??
        inputs.find(({ label, aliases = [] }) => [label, ...aliases].some(isMeant))
      )?.name ??
      (key === 'state' || key === 'status' ? startName(kind) : undefined) ??
      (key === 'ref' || key === 'id' ? 'as' : undefined) ??
      [...LINK_KEYS.keys(), 'body', ...WORKED_OUT].find(isMeant) ??
      heading
    );
  };
  const entries = Object.entries(row).flatMap(([heading, value]) => {
    const [name, text] = [nameOf(heading), toText(value)];
    const field = fieldOf(kind, name);
    if (!inputs.some((input) => input.name === name)) {
      const isFirstState = name === startName(kind) && findState(kind, text) === kind.states[0];
      if (isFirstState || WORKED_OUT.includes(name)) return [];
    }
    const isList = field ? holdsMany(field) : LINK_KEYS.has(name);
    return [[name, isList ? splitList(text) : field?.type === 'number' ? plainNumber(text) : text]];
  });
  return Object.fromEntries(entries);
}

/** A line for each item, or else commas or semicolons between them. */
const splitList = (text: string): string[] =>
  (text.includes('\n') ? text.split('\n') : splitItems(text.replaceAll(';', ',')))
    .map((item) => item.trim())
    .filter(Boolean);

/** `1.250,50` and `1,250.50` as `1250.50`. `1,250` could be either sort, so it is left to be refused. */
function plainNumber(text: string): string {
  if (/^-?\d{1,3}(,\d{3})+\.\d+$|^-?\d{1,3}(,\d{3}){2,}$/.test(text)) return text.replaceAll(',', '');
  const hasDecimalComma = /^-?(\d+,(?!\d{3}$)|\d{1,3}(\.\d{3})+,)\d+$/.test(text);
  return hasDecimalComma ? text.replaceAll('.', '').replace(',', '.') : text;
}
