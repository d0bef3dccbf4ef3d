// Which records of a draft go by other refs than they did. An entry with no id of its own is named by its words, and
// twins by their order, so a write can change the refs of entries that it does not touch.

import { Draft } from '../changes/draft.ts';
import { loadKindsWithRecords } from '../kinds/catalog.ts';
import { attempt } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import { type Collection, collectionOf, collectionsOf, entryFinder, positionOf } from './collection.ts';
import { readEntries, settleIds } from './entry/read-entries.ts';
import type { Container } from './ids.ts';
import type { StoredRecord } from './record.ts';

/** A record as it was, and as it is. One that has been removed has no `after`. */
type Succession = [before: StoredRecord, after: StoredRecord | undefined];

/** Notes that `before` has become `after`, or with no `after` that it has been removed. */
export function noteSuccessor(draft: Draft, before: StoredRecord, after: StoredRecord | undefined): void {
  collectionOf(draft, before.kind).successors.set(before, after);
  // Links to its file are rewritten, and their words may be part of an entry's title.
  if (before.ownPath) mayRewordEntries(draft);
}

/** For an edit of lines in any file, such as of the links or the numbers in them. */
export function mayRewordEntries(draft: Draft): void {
  for (const kind of loadKindsWithRecords(draft.workspace))
    if (kind.entries && !kind.id) collectionOf(draft, kind).hasEditedEntries = true;
}

/** The records that go by other refs than at the last call. An entry that has only dropped out of sight is not among them. */
export function takeSuccessions(draft: Draft): Map<StoredRecord, StoredRecord | undefined> {
  return new Map(
    [...collectionsOf(draft).values()].flatMap((collection) => {
      const { kind, successors, hasEditedEntries } = collection;
      const successions = [
        ...[...successors].filter(([before]) => !before.fingerprint),
        ...(hasEditedEntries && !kind.id ? entrySuccessions(collection) : []),
      ];
      successors.clear();
      collection.hasEditedEntries = false;
      return successions;
    }),
  );
}

function entrySuccessions(collection: Collection): Succession[] {
  const { draft, kind, successors } = collection;
  const olds = takeFormerEntries(collection);
  // The edit log tells where an entry is. Only who inherits from a removed one has to be noted.
  const keyOf = (record: StoredRecord): string => {
    const position = positionOf(draft, record);
    return position ? `${position.path}:${position.offset}` : '';
  };
  const noted = new Map([...successors].map(([before, after]) => [keyOf(before), after]));
  noted.delete('');
  const find = entryFinder(draft, olds.length ? collection.records() : []);
  const heirOf = (record: StoredRecord): StoredRecord | undefined => {
    if (!isRemoved(record)) return find(record);
    const heir = noted.get(keyOf(record));
    return heir?.kind === kind ? heirOf(heir) : heir;
  };
  const isRemoved = (record: StoredRecord): boolean => !!positionOf(draft, record)?.isCut;
  return olds.flatMap((old): Succession[] => {
    const now = heirOf(old);
    return old.fingerprint && (now ? !hasSameRefs(old, now) : isRemoved(old)) ? [[old, now]] : [];
  });
}

/** All of a kind's entries as they were at the last call, or none if its files have not been edited since. */
function takeFormerEntries(collection: Collection): StoredRecord[] {
  const { draft, kind, followed } = collection;
  const disk = new Draft(draft.workspace);
  const former = new Map<string, { text: string; version: number }>();
  for (const path of [...new Set(draft.touched)].filter(collection.match)) {
    const old = followed.get(path) ?? { text: textIn(disk, path), version: 0 };
    const now = { text: textIn(draft, path), version: draft.log.versionOf(path) };
    followed.set(path, now);
    if (now.version !== old.version || now.text !== old.text) former.set(path, old);
  }
  if (!former.size) return [];
  const current = groupBy(collection.records(), ({ path }) => path);
  const olds = collection.files().flatMap((file) => {
    const { text, version } = former.get(file.path) ?? {};
    return text === undefined
      ? (current.get(file.path) ?? []).map((record) => ({ ...record }))
      : readEntries(kind, file, text, () => {}, { version });
  });
  settleIds(kind, olds);
  return olds;
}

function textIn(draft: Draft, path: string): string {
  const text = attempt(() => draft.read(path));
  return typeof text === 'string' ? text : '';
}

function hasSameRefs(old: StoredRecord, now: StoredRecord): boolean {
  const isSame = (a: Container | undefined, b: Container | undefined): boolean =>
    a === b || (a?.name === b?.name && isSame(a?.outer, b?.outer));
  return (
    now.kind === old.kind && now.id === old.id && now.placeId === old.placeId && isSame(old.under, now.under)
  );
}
