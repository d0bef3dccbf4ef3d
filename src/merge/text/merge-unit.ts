import { parseCheckbox } from '../../syntax/markdown/checkboxes.ts';
import { wordsOf } from '../../syntax/match-units.ts';
import { isRewording } from '../../util/likeness.ts';
import { endOfLine } from '../../util/splice.ts';
import { mapVersions, pickText, type Versions, winningSide } from '../versions.ts';
import { mergePlain } from './merge-plain.ts';
import type { Piece } from './pieces.ts';

/** Merges a unit that both sides have changed. The cells of a row merge one by one, and so do a box and its words. */
export function mergeUnit(texts: Versions<string>): Piece[] {
  const heads = mapVersions(texts, (text) => text.slice(0, endOfLine(text, 0)));
  const head = pickText(heads) === undefined ? (mergeBox(heads) ?? mergeCells(heads)) : undefined;
  if (head === undefined) return mergePlain(texts);
  return [head, ...mergePlain(mapVersions(texts, (text, name) => text.slice(heads[name].length)))];
}

function mergeBox(lines: Versions<string>): string | undefined {
  const openings = mapVersions(lines, (line) => parseCheckbox(line)?.opening ?? '');
  if (!openings.base || !openings.ours || !openings.theirs) return undefined;
  const opening = pickText(openings);
  const words = pickText(mapVersions(lines, (line, name) => line.slice(openings[name].length)));
  // A tick must not pass to other work that has taken the line's place.
  const [old, fresh] = [lines.base, opening + (words ?? '')].map((text) => wordsOf({ is: 'item', text }));
  return opening && words && isRewording(old ?? '', fresh ?? '') ? opening + words : undefined;
}

function mergeCells(lines: Versions<string>): string | undefined {
  if (!/^\s*(?:\||\*\*)/.test(lines.ours)) return undefined;
  const rows = mapVersions(lines, (line) => line.split(/(?<!\\)\|/));
  if (rows.theirs.length !== rows.ours.length || (lines.base && rows.base.length !== rows.ours.length))
    return undefined;
  // A formatter pads a table's cells, and draws its row of dashes to match.
  const bare = (cell: string): string => cell.trim().replace(/^(:?)-+(:?)$/, '$1-$2');
  const cells = rows.ours.map((_cell, column) => {
    const versions = mapVersions(rows, (row) => row[column] ?? '');
    const side = winningSide(versions, (a, b) => bare(a) === bare(b));
    return side && versions[side];
  });
  return cells.includes(undefined) ? undefined : cells.join('|');
}
