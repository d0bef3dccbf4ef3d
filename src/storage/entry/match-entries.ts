// Entries as units of their files, so that `matchUnits` can tell which entry of one version is which of another.

import { matchUnits } from '../../syntax/match-units.ts';
import { type Layout, levelOf, splitUnits, type Unit } from '../../syntax/units.ts';
import { isRewording, likeness } from '../../util/likeness.ts';
import { groupBy, toText } from '../../util/value.ts';
import type { StoredRecord } from '../record.ts';

/** What a record is given when it is made, such as that day's date. */
export function birthOf({ kind, fields }: StoredRecord): string {
  const isGiven = kind.fields.filter((field) => field.input === false && field.default && !field.touch);
  return isGiven.map(({ name }) => toText(fields[name])).join('\n');
}

export interface EntryUnit extends Unit {
  record?: StoredRecord;
}

const SEPARATOR = /^(?:[ \t]*(?:-{3,}[ \t]*)?\n)*$/;

/** A file's units from `start` on. An entry ends where one of the given entries that is nested in it begins. */
export function splitAtEntries(text: string, records: readonly StoredRecord[], start = 0): Layout<EntryUnit> {
  const units: EntryUnit[] = [];
  let offset = start;
  /** Adds the units up to `end`, and gives the gap that follows them. */
  const addFrame = (end: number, isBetweenEntries: boolean): string => {
    const frame = text.slice(offset, end);
    if (!frame.trim() || (isBetweenEntries && SEPARATOR.test(frame))) return frame;
    const layout = splitUnits(frame);
    for (const unit of layout.units) units.push(unit);
    return layout.end;
  };
  for (const [index, record] of records.entries()) {
    const { kind, entry, title, id } = record;
    if (!entry) continue;
    const gap = addFrame(entry.start, index > 0);
    offset = Math.min(entry.end, records[index + 1]?.entry?.start ?? entry.end);
    const own = text.slice(entry.start, offset);
    const identity = kind.id
      ? { id }
      : { name: record.fingerprint ?? id, entry: { title, birth: birthOf(record) } };
    units.push({ is: 'entry', text: own, gap, level: levelOf(own), record, ...identity });
  }
  const end = addFrame(text.length, false);
  return { units, end };
}

/** The units of all the files that these entries are in. Each file is like a heading above its own. */
export function unitsOf(
  records: readonly StoredRecord[],
  read: (path: string) => string | undefined,
): EntryUnit[] {
  return [...groupBy(records, ({ path }) => path)].flatMap(([path, ofFile]): EntryUnit[] => [
    { is: 'heading', text: path, gap: '', level: 0 },
    ...splitAtEntries(read(path) ?? '', ofFile).units,
  ]);
}

/**
 * The entry that each old unit has become. One with new words counts only if it keeps most of the old, since a link or
 * a claim must not pass to other work that merely took its place.
 */
export function successorsOf(
  olds: readonly EntryUnit[],
  news: readonly EntryUnit[],
  known: readonly (readonly [EntryUnit, EntryUnit | undefined])[] = [],
): Map<EntryUnit, StoredRecord | undefined> {
  const { pairs, guesses } = matchUnits(olds, news, { known });
  const sure = new Set(known.map(([old]) => old));
  return new Map(
    [...guesses, ...pairs].flatMap(([old, { record }]) => {
      const [before = '', after = ''] = [old.entry?.title, record?.title];
      const isSame =
        sure.has(old) || before === after || isRewording(before, after) || likeness(before, after) > 0.5;
      return isSame ? [[old, record]] : [];
    }),
  );
}
