// Works out which side of a merge wrote each line that names a number which both sides had.

import type { SourceLine } from '../../links/mentions.ts';
import { likeness } from '../../util/likeness.ts';
import { groupBy } from '../../util/value.ts';
import { mapVersions, type Versions } from '../versions.ts';

/** `both`: each side wrote the very same line, about its own record. `unclear`: it may be from either, or newer. */
export type Author = keyof Versions<unknown> | 'both' | 'unclear';

type Key = (line: SourceLine) => string;

/** From the surest to the least sure, the ways to know a line again. It may have moved with its entry or its file. */
const KEYS: readonly Key[] = [
  ({ path, heading, text }) => `${path}\n${heading}\n${text}`,
  ({ heading, text }) => `${heading}\n${text}`,
  ({ path, text }) => `${path}\n${text}`,
  ({ text }) => text,
];

/** Each line of a version accounts for one line at most, so a copy that was typed since the merge has no author. */
export function attributeLines(
  lines: readonly SourceLine[],
  versions: Versions<readonly SourceLine[]>,
): Map<SourceLine, Author> {
  const authors = new Map<SourceLine, Author>();
  const left = mapVersions(versions, (list) => new Set(list));
  const unknown = (): SourceLine[] => lines.filter((line) => !authors.has(line));

  for (const keyOf of KEYS) {
    const pools = mapVersions(left, (set) => groupBy([...set], keyOf));
    for (const [key, group] of groupBy(unknown(), keyOf)) {
      const found = mapVersions(pools, (pool) => pool.get(key)?.slice(0, group.length) ?? []);
      const { base, ours, theirs } = mapVersions(found, ({ length }) => length);
      // Of equal lines in one place, a merge puts ours first. In different places, their order says nothing.
      const isInOnePlace = keyOf === KEYS[0];
      for (const [index, line] of group.entries()) {
        const [isOurs, isTheirs] = [index < ours, index >= base && index >= group.length - (theirs - base)];
        if (index < base) authors.set(line, 'base');
        else if (!isInOnePlace && theirs > base && theirs < group.length) authors.set(line, 'unclear');
        else if (isOurs && isTheirs) authors.set(line, isInOnePlace ? 'both' : 'unclear');
        else if (isOurs || isTheirs) authors.set(line, isOurs ? 'ours' : 'theirs');
      }
      mapVersions(found, (list, name) => list.map((line) => left[name].delete(line)));
    }
  }

  // What is left was reworded, or put together from both sides' values.
  for (const line of unknown()) {
    const found = mapVersions(left, (set) => [...set].find((old) => isEditOf(old, line)));
    mapVersions(found, (old, name) => old && left[name].delete(old));
    const { base, ours, theirs } = found;
    if (base) authors.set(line, 'base');
    else if (ours && theirs) authors.set(line, line.label && line.label === ours.label ? 'both' : 'unclear');
    else authors.set(line, ours ? 'ours' : theirs ? 'theirs' : 'unclear');
  }
  return authors;
}

function isEditOf(old: SourceLine, line: SourceLine): boolean {
  if (old.path !== line.path && (!old.heading || old.heading !== line.heading)) return false;
  const isSameField = old.label !== '' && old.label === line.label && !/^\s*- /.test(line.text);
  return (isSameField && old.heading === line.heading) || likeness(old.text, line.text) >= 0.9;
}
