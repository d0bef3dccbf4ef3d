// Gives the units of a merge's three versions their ids, so that one unit has one id in all of them.

import { keyOf, type Matches, matchUnits } from '../../syntax/match-units.ts';
import { type Layout, parentsOf, type Unit } from '../../syntax/units.ts';
import { likeness } from '../../util/likeness.ts';
import { mapVersions, otherSide, SIDES, type Side, type Versions } from '../versions.ts';

export type KnownUnit<T extends Unit = Unit> = T & {
  id: string;
  /** The id of the heading or the list item that it is under. */
  parent: string;
};

/** With `isSet`, a line is never edited: it is only there or not. */
export function identifyUnits<T extends Unit>(
  layouts: Versions<Layout<T>>,
  isSet = false,
): Versions<KnownUnit<T>[]> {
  const { base, ours, theirs } = mapVersions(layouts, ({ units }) => units);
  const matches = { ours: matchUnits(base, ours, { isSet }), theirs: matchUnits(base, theirs, { isSet }) };
  for (const side of SIDES) acceptGuesses(layouts[side].units, matches, side);
  const ids = new Map<Unit, string>();
  const kept = new Set<Unit | undefined>();
  for (const [index, old] of base.entries()) {
    const all = [old, ...SIDES.map((side) => matches[side].pairs.get(old))];
    for (const unit of all) if (unit) ids.set(unit, String(index));
    if (all.every(Boolean)) for (const unit of all) kept.add(unit);
  }

  return mapVersions(layouts, ({ units }) => {
    const counts = new Map<string, number>();
    const known = new Map<Unit | undefined, KnownUnit<T>>();
    const lastKept = new Map<string, string>();
    for (const [unit, outer] of parentsOf(units)) {
      const parent = known.get(outer)?.id ?? '';
      let id = unit.id ?? ids.get(unit);
      if (id === undefined) {
        // What both sides added in one place gets one id, so that it is kept once. In two places, it is two twins.
        const isUnique = isSet || unit.is === 'heading' || unit.is === 'row' || unit.is === 'label';
        const key = `${parent}>${isUnique ? '' : lastKept.get(parent)}>${unit.name ?? unit.text}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
        id = `${key}#${counts.get(key)}`;
      }
      if (kept.has(unit)) lastKept.set(parent, id);
      known.set(unit, { ...unit, id, parent });
    }
    return [...known.values()];
  });
}

/**
 * An entry with a new title looks like one that went and one that came. Where both sides may have reworded it, it is
 * taken for the same entry, so that a person chooses. At the end of a list, each may well have added one of its own.
 */
function acceptGuesses(units: readonly Unit[], matches: Record<Side, Matches>, side: Side): void {
  const [{ pairs, guesses }, other] = [matches[side], matches[otherSide(side)]];
  const paired = new Set<Unit | undefined>(pairs.values());
  const positions = new Map(guesses.size ? units.map((unit, index) => [unit, index]) : []);
  const isOldEntry = (unit: Unit | undefined): boolean => unit?.is === 'entry' && paired.has(unit);
  for (const [old, fresh] of guesses) {
    const at = positions.get(fresh) ?? 0;
    const isInside =
      isOldEntry(units[at - 1]) && isOldEntry(units[at + 1]) && !fresh.gap && !units[at + 1]?.gap;
    const rival = other.guesses.get(old) ?? other.pairs.get(old);
    const isAlike = likeness(old.entry?.title ?? '', fresh.entry?.title ?? '') > 0;
    if (rival && keyOf(rival) !== keyOf(old) && (isInside || isAlike)) pairs.set(old, fresh);
  }
}
