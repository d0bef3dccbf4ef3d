// A text is compared and merged unit by unit: an entry, a heading, a list item, a table row, a labelled line or a
// paragraph.

import { fold } from '../util/words.ts';
import { type Line, readLines } from './markdown/scanner/lines.ts';

export const UNIT_SORTS = ['entry', 'heading', 'label', 'item', 'row', 'prose'] as const;

export interface Unit {
  is: (typeof UNIT_SORTS)[number];
  text: string;
  /** The blank lines above it. */
  gap: string;
  /** A unit belongs to the nearest one above it that has a lower level. */
  level: number;
  /** What stays the same when it is edited, such as a line's label. */
  name?: string | undefined;
  /** For an entry with no id: its title, and what it was given when it was made, such as that day's date. */
  entry?: { title: string; birth: string } | undefined;
  /** The same for this unit in every version, where that is known beforehand. */
  id?: string | undefined;
}

export interface Layout<T extends Unit = Unit> {
  units: T[];
  /** The blank lines after the last unit. */
  end: string;
}

/** Headings have the levels 1 to 6. A label with nothing after it, such as `**Notes**:`, is like a small heading. */
const BARE_LABEL = 7;
const CONTENT = 8;

export const levelOf = (text: string): number => CONTENT + Math.max(0, text.search(/[^ \t>]/));

const BULLET = /^[\s>]*(?:[-*+]|\d{1,9}[.)])\s/;
const LABEL = /^[\s>]*(?:\*\*([^*:\n]{1,40})(?:\*\* ?:|:\*\*)|([^*:\n]{1,40}):(?!\S))(.*)/;

/** `labels` are those that count although they are not in bold, as in `Date: 2031-03-02`. */
export function splitUnits(text: string, labels: readonly string[] = []): Layout {
  const units: Unit[] = [];
  let gap = '';
  for (const line of readLines(text)) {
    const last = units.at(-1);
    const source = text.slice(line.start, line.end);
    if (line.block === 'blank') {
      gap += source;
      continue;
    }
    const unit = unitAt(line, labels);
    const continues = last && !gap && !line.opens && unit.is === 'prose' && last.is !== 'label';
    if (continues) last.text += source;
    else units.push({ ...unit, text: source, gap });
    gap = '';
  }
  return { units, end: gap };
}

function unitAt({ text, block, opens }: Line, labels: readonly string[]): Omit<Unit, 'text' | 'gap'> {
  const isLiteral = block === 'fence' || block === 'comment' || block === 'html';
  if (isLiteral && !opens) return { is: 'prose', level: CONTENT };
  if (BULLET.test(text) && block !== 'rule') return { is: 'item', level: levelOf(text) };
  if (block === 'heading' && opens) {
    const level = /^[\s>]*(#+)/.exec(text)?.[1]?.length ?? 2;
    return { is: 'heading', level, name: level === 1 ? '#' : undefined };
  }
  if (block === 'table') return { is: 'row', level: CONTENT, name: nameOfRow(text) };
  const [, bold, plain = '', value = ''] = (!isLiteral && LABEL.exec(text)) || [];
  const isKnown = labels.includes(fold(plain)) || (/^[A-Z][A-Z ]+$/.test(plain) && !value.trim());
  if (!bold && !isKnown) return { is: 'prose', level: CONTENT };
  return { is: 'label', level: value.trim() ? CONTENT : BARE_LABEL, name: fold(bold ?? plain) };
}

/** The file that a row links to first, since two rows of an index may have one number. */
function nameOfRow(text: string): string | undefined {
  return /^[\s|:-]+$/.test(text) ? '-' : /\]\(([^()\s]+)/.exec(text)?.[1];
}

/** For each unit, the heading or the list item that it belongs to. */
export function parentsOf<T extends Unit>(units: readonly T[]): Map<T, T | undefined> {
  const open: T[] = [];
  return new Map(
    units.map((unit) => {
      while ((open.at(-1)?.level ?? -1) >= unit.level) open.pop();
      const parent = open.at(-1);
      if (unit.is === 'heading' || unit.is === 'item' || unit.is === 'entry') open.push(unit);
      return [unit, parent];
    }),
  );
}
