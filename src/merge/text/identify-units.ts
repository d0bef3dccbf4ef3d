// Works out which unit of a side is which unit of the base.

import { groupBy } from '../../util/value.ts';
import { mapVersions, type Versions } from '../versions.ts';
import { commonItems } from './common-items.ts';
import { likeness } from './likeness.ts';
import type { Layout, Unit } from './units.ts';

export interface KnownUnit extends Unit {
  id: string;
  /** The id of the heading that it is under. */
  parent: string;
}

/** With `isSet`, a line is never edited: it is only there or not. */
export function identifyUnits(layouts: Versions<Layout>, isSet = false): Versions<KnownUnit[]> {
  const unnamed = mapVersions(layouts, ({ units }) => units.filter(({ id }) => id === undefined));
  const ids = new Map(unnamed.base.map((unit, index) => [unit, String(index)]));
  return mapVersions(layouts, ({ units }, name) => {
    const origins = name === 'base' ? undefined : findOrigins(unnamed.base, unnamed[name], isSet);
    const counts = new Map<string, number>();
    const open: KnownUnit[] = [];
    return units.map((unit) => {
      while ((open.at(-1)?.level ?? 0) >= unit.level) open.pop();
      const parent = open.at(-1)?.id ?? '';
      let id = unit.id ?? ids.get(origins?.get(unit) ?? unit);
      if (id === undefined) {
        // What both sides added under one heading gets one id, so that it is kept once.
        const key = `${parent}>${unit.name ?? unit.text}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
        id = `${key}#${counts.get(key)}`;
      }
      const known = { ...unit, id, parent };
      if (unit.is === 'heading') open.push(known);
      return known;
    });
  });
}

/** For each unit of a side, the unit of the base that it comes from. */
function findOrigins(base: Unit[], side: Unit[], isSet: boolean): Map<Unit, Unit> {
  const origins = new Map<Unit, Unit>();
  const taken = new Set<Unit>();
  const pair = (old: Unit | undefined, unit: Unit | undefined): void => {
    if (!old || !unit) return;
    origins.set(unit, old);
    taken.add(old);
  };
  const pairBy = (olds: Unit[], units: Unit[], keyOf: (unit: Unit) => string | undefined): void => {
    const waiting = groupBy(
      olds.filter((old) => !taken.has(old)),
      keyOf,
    );
    waiting.delete(undefined);
    for (const unit of units) if (!origins.has(unit)) pair(waiting.get(keyOf(unit))?.shift(), unit);
  };

  const textsOf = (units: Unit[]): string[] => units.map(({ text }) => text);
  const same = commonItems(textsOf(base), textsOf(side));
  for (const [i, j] of same) pair(base[i], side[j]);
  // A table may have been sorted, and a list put in another order.
  pairBy(base, side, ({ is, name }) => (is === 'row' ? name : undefined));
  pairBy(base, side, ({ is, text }) =>
    is === 'item' || is === 'row' || is === 'heading' ? text : undefined,
  );
  if (isSet) return origins;

  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [...same, [base.length, side.length] as const]) {
    const [olds, units] = [base.slice(i, nextI), side.slice(j, nextJ)];
    [i, j] = [nextI + 1, nextJ + 1];
    if (!olds.length || !units.length) continue;
    pairBy(olds, units, ({ name }) => name);
    pairBy(olds, units, ({ is, text }) => (is === 'row' ? /[^\s|][^|]*/.exec(text)?.[0].trim() : undefined));
    for (const [old, unit] of byLikeness(
      olds.filter((one) => !taken.has(one)),
      units.filter((one) => !origins.has(one)),
    ))
      if (!taken.has(old) && !origins.has(unit)) pair(old, unit);
    // What stands in another's place is taken for an edit of it, so that two such edits are a conflict.
    pairBy(olds, units, sortOf);
  }
  return origins;
}

/** Only units of one sort can be edits of each other. A row is told by its name or its first cell alone. */
function sortOf({ is, level }: Unit): string | undefined {
  if (is === 'row') return undefined;
  return is === 'heading' ? `heading ${level}` : 'text';
}

const MOST_PAIRS = 10_000;

/** The pairs that share at least half their words, the closest first. */
function byLikeness(olds: Unit[], units: Unit[]): [Unit, Unit][] {
  if (olds.length * units.length > MOST_PAIRS) return [];
  return olds
    .flatMap((old) => units.map((unit) => ({ old, unit, score: likeness(old.text, unit.text) })))
    .filter(({ old, unit, score }) => score >= 0.5 && sortOf(old) && sortOf(old) === sortOf(unit))
    .sort((a, b) => b.score - a.score)
    .map(({ old, unit }) => [old, unit]);
}
