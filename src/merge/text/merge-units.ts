// The three-way merge of units. Unlike git's, it keeps what both sides added in one place, and follows a unit that
// one side has moved.

import { parseCheckbox } from '../../syntax/markdown/checkboxes.ts';
import { wordsOf } from '../../syntax/match-units.ts';
import type { Layout, Unit } from '../../syntax/units.ts';
import { commonItems, isRewording } from '../../util/likeness.ts';
import { endOfLine } from '../../util/splice.ts';
import {
  mapVersions,
  otherSide,
  pickText,
  SIDES,
  type Side,
  type Versions,
  winningSide,
} from '../versions.ts';
import { identifyUnits, type KnownUnit } from './identify-units.ts';
import { type InterleaveRules, interleave, type Placed } from './interleave.ts';
import { mergePlain } from './merge-lines.ts';
import { type Piece, viewOf } from './pieces.ts';

export interface UnitRules extends InterleaveRules {
  /** Whether a line is never edited, but only there or not. */
  isSet?: boolean | undefined;
  /** What separates two entries, if no version shows it. */
  between?: string | undefined;
  /** Merges an entry that both sides have changed. */
  mergeEntry?(texts: Versions<string>): Piece[];
  /** The text to offer as one side's, for an entry that each side has moved to another heading. */
  disputedEntry?(texts: Versions<string>, side: Side): string;
}

type Row = Versions<KnownUnit | undefined>;

export function mergeUnits(layouts: Versions<Layout>, rules: UnitRules = {}): Piece[] {
  const units = identifyUnits(layouts, rules.isSet);
  const byId = mapVersions(units, (list) => new Map(list.map((unit) => [unit.id, unit])));
  const rowOf = (id: string): Row => mapVersions(byId, (map) => map.get(id));
  const inPlace = { ours: unmoved(units.base, units.ours), theirs: unmoved(units.base, units.theirs) };
  const isAnchor = (id: string): boolean => inPlace.ours.has(id) && inPlace.theirs.has(id);

  /** What to write where this side has the unit. Undefined if it is gone, or stands where the other side has it. */
  const piecesAt = (unit: KnownUnit, side: Side): Piece[] | undefined => {
    const row = rowOf(unit.id);
    const texts = textsOf(row);
    const other = otherSide(side);
    const conflict = (text: string, base = ''): Piece[] => [{ base, ours: '', theirs: '', [side]: text }];
    const parent = unit.parent === row.base?.parent ? undefined : byId.base.get(unit.parent);
    // Below a heading that has gone, or an item that has moved, it would become another's child.
    const isOrphan = parent && !(parent.is === 'item' ? inPlace[other] : byId[other]).has(parent.id);
    if (!row.base && !row[other]) return isOrphan ? conflict(unit.text) : [unit.text];
    if (!row[other]) {
      const isEdited = unit.text !== texts.base;
      const isMoved = unit.is === 'entry' && unit.parent !== row.base?.parent;
      return isEdited || isMoved ? conflict(unit.text, texts.base) : undefined;
    }
    const parents = mapVersions(row, (one) => one?.parent);
    if (unit.is === 'entry' && !winningSide(parents))
      return conflict(rules.disputedEntry?.(texts, side) ?? unit.text);
    if (!row.base) return mergeRow(row, rules);
    const isReordered = parents.ours === parents.theirs;
    const placer = isReordered ? (inPlace.ours.has(unit.id) ? 'theirs' : 'ours') : winningSide(parents);
    if ((placer ?? 'ours') !== side) return undefined;
    const pieces = mergeRow(row, rules);
    return isOrphan && unit.is === 'entry' ? conflict(viewOf(pieces, side)) : pieces;
  };

  // Each unit that is not an anchor goes in the slot after the anchor that is above it on its side.
  const slots = new Map<string, Record<Side, Placed[]>>();
  const slotOfNew = new Map<string, string>();
  for (const side of SIDES) {
    let anchor = '';
    for (const unit of units[side]) {
      if (isAnchor(unit.id)) {
        anchor = unit.id;
        continue;
      }
      const pieces = piecesAt(unit, side);
      if (!pieces) continue;
      // What both sides added is written once, where ours has it. What is under such a heading goes with it.
      const isShared = !byId.base.has(unit.id) && rowOf(unit.id)[otherSide(side)]?.parent === unit.parent;
      const key = (isShared ? slotOfNew.get(unit.id) : undefined) ?? anchor;
      if (isShared) slotOfNew.set(unit.id, key);
      if (unit.is === 'heading') anchor = key;
      const slot = slots.get(key) ?? { ours: [], theirs: [] };
      slots.set(key, slot);
      slot[side].push({ unit, pieces, isShared });
    }
  }

  const placed: Placed[] = [];
  const fill = (anchor: string): void => {
    const slot = slots.get(anchor);
    if (slot) for (const one of interleave(slot, placed.at(-1)?.unit, rules)) placed.push(one);
  };
  fill('');
  for (const unit of units.ours.filter(({ id }) => isAnchor(id))) {
    placed.push({ unit, pieces: mergeRow(rowOf(unit.id), rules) });
    fill(unit.id);
  }
  const gapBetween = gapFinder(units, rules.between);
  const ends = mapVersions(layouts, ({ end }) => end);
  return [
    ...placed.flatMap(({ unit, pieces }, index) =>
      withGap(gapBetween(placed[index - 1]?.unit, unit), pieces),
    ),
    pickText(ends) ?? ends.ours,
  ];
}

const textsOf = (row: Versions<Unit | undefined>): Versions<string> =>
  mapVersions(row, (unit) => unit?.text ?? '');

function mergeRow(row: Row, rules: UnitRules): Piece[] {
  const texts = textsOf(row);
  const picked = pickText(texts);
  if (picked !== undefined) return [picked];
  return row.ours?.is === 'entry' && rules.mergeEntry ? rules.mergeEntry(texts) : mergeUnit(texts);
}

/** The ids of the units that a side has left in their order, and if they are entries, under their heading. */
function unmoved(base: KnownUnit[], side: KnownUnit[]): Set<string> {
  const keysOf = (units: KnownUnit[]): string[] =>
    units.map(({ is, id, parent }) => (is === 'entry' ? `${parent}\n${id}` : id));
  return new Set(commonItems(keysOf(base), keysOf(side)).flatMap(([index]) => base[index]?.id ?? []));
}

/** Where only one side of a conflict has any text, the gap goes with that text. */
function withGap(gap: string, pieces: Piece[]): Piece[] {
  const [only] = pieces;
  if (pieces.length !== 1 || typeof only !== 'object' || (only.ours && only.theirs)) return [gap, ...pieces];
  return [mapVersions(only, (text) => text && gap + text)];
}

/** Merges a unit that both sides have changed. The cells of a row merge one by one, and so do a box and its words. */
function mergeUnit(texts: Versions<string>): Piece[] {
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

type GapFinder = (above: KnownUnit | undefined, unit: KnownUnit) => string;

/** From the most exact to the least, the ways in which two neighbours can be like two others. */
function keysOf(above: KnownUnit | undefined, unit: KnownUnit): string[] {
  if (!above) return [`\0${unit.id}`];
  const sortOf = ({ is }: KnownUnit): string => `(${is})`;
  return [
    `${above.id}\0${unit.id}`,
    `${sortOf(above)}\0${unit.id}`,
    `${above.id}\0${sortOf(unit)}`,
    `${sortOf(above)}\0${sortOf(unit)}`,
  ];
}

/** Gives the blank lines to put between two units. Where a merge has made them neighbours, it follows similar ones. */
function gapFinder(units: Versions<KnownUnit[]>, betweenEntries = ''): GapFinder {
  const gaps = mapVersions(
    units,
    (list) =>
      new Map(
        list.flatMap((unit, index) => keysOf(list[index - 1], unit).map((key) => [key, unit.gap] as const)),
      ),
  );
  return (above, unit) => {
    for (const key of keysOf(above, unit)) {
      const { base, ours, theirs } = mapVersions(gaps, (known) => known.get(key));
      const isInAll = base !== undefined && ours !== undefined && theirs !== undefined;
      const gap = (isInAll ? pickText({ base, ours, theirs }) : undefined) ?? ours ?? theirs ?? base;
      if (gap !== undefined) return gap;
    }
    if (!above) return '';
    if (above.is !== unit.is || unit.is === 'prose' || unit.is === 'heading') return '\n';
    return unit.is === 'entry' ? betweenEntries : '';
  };
}
