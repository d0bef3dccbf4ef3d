// Records in versions of a file that the draft does not hold, such as a commit's or one side of a merge, and which
// entry of one version is which of another.

import type { Draft } from '../changes/draft.ts';
import { filesAt, type History, pathsAt } from '../git/commits.ts';
import type { Repository } from '../git/repository.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import type { EntryContext, EntryFormat } from '../syntax/entries/entry-format.ts';
import { matchUnits } from '../syntax/match-units.ts';
import { readText } from '../syntax/text-file.ts';
import { type Layout, levelOf, splitUnits, type Unit } from '../syntax/units.ts';
import { attempt } from '../util/errors.ts';
import { isRewording, likeness } from '../util/likeness.ts';
import { groupBy, toText } from '../util/value.ts';
import { collectionOf } from './collection.ts';
import { contextOf, formatOf, readEntries, settleIds } from './entry/read-entries.ts';
import { fileReader } from './file/file-reader.ts';
import { fileMatcher } from './match-file.ts';
import { takeEntryNumber } from './naming/entry-numbers.ts';
import type { KindFile, StoredRecord } from './record.ts';

/** The record that a file would be with this text. One that is a folder is read from its main file alone. */
export function recordIn(draft: Draft, kind: Kind, file: KindFile, text: string): StoredRecord | undefined {
  return fileReader(collectionOf(draft, kind)).read(file, text, { skip: () => {} })[0];
}

/** An entry that cannot be read is left out. */
export const entriesIn = (kind: Kind, file: KindFile, text: string): StoredRecord[] =>
  readEntries(kind, file, text, () => {});

/** What a merge needs to put a file of entries together from several versions. */
export interface EntrySyntax {
  format: EntryFormat;
  contextOf(file: KindFile): EntryContext;
  /** A number that no entry has, on any branch. */
  takeNumber(draft: Draft): string;
}

export const entrySyntax = (kind: Kind): EntrySyntax => ({
  format: formatOf(kind),
  contextOf: (file) => contextOf(kind, file),
  takeNumber: (draft) => takeEntryNumber(draft, kind),
});

export function kindFilesAt(repository: Repository, commit: string, kind: Kind): KindFile[] {
  const match = fileMatcher(kind);
  const folders = [kind.dir, ...kind.otherDirs].flatMap((dir) =>
    kind.places.map(({ pattern: { placeholders, fixedFolders, source } }) =>
      inDir({ dir }, placeholders.length || source.includes('*') ? fixedFolders.join('/') : source),
    ),
  );
  return pathsAt(repository, commit, folders).flatMap((path) => match(path) ?? []);
}

export interface Entries {
  records: StoredRecord[];
  texts: Map<string, string>;
}

export function entriesAt(history: History, commit: string, kind: Kind): Entries {
  return history.remember(`entries ${commit} ${kind.name}`, () => {
    const files = kindFilesAt(history, commit, kind);
    const texts = textsAt(
      history,
      commit,
      files.map(({ path }) => path),
    );
    const records = files.flatMap((file) => entriesIn(kind, file, texts.get(file.path) ?? ''));
    settleIds(kind, records);
    return { records, texts };
  });
}

/** A file that is missing, or is no text, is left out. */
export function textsAt(
  repository: Repository,
  commit: string,
  paths: readonly string[],
): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [path, bytes] of filesAt(repository, commit, paths))
    attempt(() => texts.set(path, readText(bytes)));
  return texts;
}

/** What a record is given when it is made, such as that day's date. */
export function birthOf({ kind, fields }: StoredRecord): string {
  const isGiven = kind.fields.filter((field) => field.input === false && field.default && !field.touch);
  // Each time that a chore comes round, it is another entry, which only its date tells from the last.
  const recurs = kind.effects.some(({ repeat }) => repeat && fields[repeat]);
  const first = kind.fields.find(
    ({ type, input, name }) => recurs && type === 'date' && input !== false && fields[name],
  );
  return [...isGiven, ...(first ? [first] : [])].map(({ name }) => toText(fields[name])).join('\n');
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
): Map<EntryUnit, StoredRecord | undefined> {
  const { pairs, guesses } = matchUnits(olds, news);
  return new Map(
    [...guesses, ...pairs].flatMap(([old, { record }]) => {
      const [before = '', after = ''] = [old.entry?.title, record?.title];
      const isSame = before === after || isRewording(before, after) || likeness(before, after) > 0.5;
      return isSame ? [[old, record]] : [];
    }),
  );
}
