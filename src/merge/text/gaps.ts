import { mapVersions, pickText, type Versions } from '../versions.ts';
import type { KnownUnit } from './identify-units.ts';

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
export function gapFinder(units: Versions<KnownUnit[]>, betweenEntries = ''): GapFinder {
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
