// An entry with no id of its own is named by its words, and twins by their order. So a write can change the refs of
// entries that it does not touch. This compares the entries with what they were, to say what has become of each.

import { Draft } from '../../changes/draft.ts';
import { loadKindsWithRecords } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { attempt } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import { closestTo, collectionOf } from '../collection.ts';
import type { Container, StoredRecord } from '../record.ts';
import { type EntryUnit, successorsOf, unitsOf } from './match-entries.ts';
import { readEntries, settleIds } from './read-entries.ts';

/** A record as it was, and as it is. One that has been removed has no `after`. */
export type Succession = [before: StoredRecord, after: StoredRecord | undefined];

type Successors = Map<StoredRecord | undefined, StoredRecord | undefined>;

interface Pending {
  /** By kind, what the write itself has made of its entries, in order. That needs no guessing. */
  noted: Map<Kind, Succession[]>;
  isAnyKind: boolean;
  /** The edited files as the links last knew them. */
  settled: Map<string, string | undefined>;
  touches: number;
}

const drafts = new WeakMap<Draft, Pending>();

function pendingIn(draft: Draft): Pending {
  const pending = drafts.get(draft) ?? { noted: new Map(), isAnyKind: false, settled: new Map(), touches: 0 };
  drafts.set(draft, pending);
  return pending;
}

/** Notes that a kind's entries are edited, and what has become of one of them. */
export function noteEntryChange(draft: Draft, kind: Kind, succession?: Succession): void {
  if (kind.id) return;
  const { noted } = pendingIn(draft);
  const list = noted.get(kind) ?? [];
  noted.set(kind, list);
  // Both the storage and the engine tell of an update.
  if (succession && list.at(-1)?.[0] !== succession[0]) list.push(succession);
}

/** For an edit of lines in any file, such as of the links or the numbers in them. */
export function mayRewordEntries(draft: Draft): void {
  pendingIn(draft).isAnyKind = true;
}

/** The entries that go by other refs than at the last call. One that has only dropped out of sight is not among them. */
export function takeEntrySuccessions(draft: Draft): Succession[] {
  const pending = pendingIn(draft);
  const { noted, isAnyKind, settled } = pending;
  const others = isAnyKind
    ? loadKindsWithRecords(draft.workspace).filter(({ entries, id }) => entries && !id)
    : [];
  const kinds = new Set([...noted.keys(), ...others]);
  if (!kinds.size) return [];
  const touched = new Set(draft.touched.slice(pending.touches));
  const disk = new Draft(draft.workspace);
  const successions = [...kinds].flatMap((kind) => {
    const paths = [...touched].filter(collectionOf(draft, kind).match);
    const texts = new Map(
      paths.map((path) => [path, settled.has(path) ? settled.get(path) : textIn(disk, path)]),
    );
    for (const path of paths) settled.set(path, textIn(draft, path));
    return paths.length ? compare(draft, kind, texts, noted.get(kind) ?? []) : [];
  });
  drafts.set(draft, { noted: new Map(), isAnyKind: false, settled, touches: draft.touched.length });
  return successions;
}

function textIn(draft: Draft, path: string): string | undefined {
  const text = attempt(() => draft.read(path));
  return typeof text === 'string' ? text : undefined;
}

const wordsOf = ({ fingerprint, id }: StoredRecord): string => fingerprint ?? id;

/** `texts` has the edited files as they were. */
function compare(
  draft: Draft,
  kind: Kind,
  texts: ReadonlyMap<string, string | undefined>,
  noted: readonly Succession[],
): Succession[] {
  const collection = collectionOf(draft, kind);
  const news = collection.records();
  const isEdited = ({ path }: StoredRecord): boolean => texts.has(path);
  const successors: Successors = new Map(
    news.filter((one) => !isEdited(one)).map((one) => [{ ...one }, one]),
  );
  const unedited = groupBy([...successors.keys()], (one) => one?.path);
  const olds = collection
    .files()
    .flatMap((file) =>
      texts.has(file.path)
        ? readEntries(kind, file, texts.get(file.path) ?? '', () => {})
        : (unedited.get(file.path)?.filter((one) => one !== undefined) ?? []),
    );
  settleIds(kind, olds);

  const byWords = groupBy(news, wordsOf);
  const reread = (record: StoredRecord): StoredRecord | undefined =>
    closestTo(record, byWords.get(wordsOf(record)) ?? []);
  const known = replay(olds, noted);
  for (const [old, now] of known) if (now?.kind === kind) known.set(old, reread(now) ?? now);
  const edited = olds.filter(isEdited);
  const hasTwins = olds.some((one) => one.id !== wordsOf(one));
  const found = hasTwins
    ? matchTwins(
        unitsOf(edited, (path) => texts.get(path)),
        unitsOf(news.filter(isEdited), (path) => draft.read(path)),
        known,
      )
    : new Map(edited.map((old) => [old, reread(old)]));
  for (const [old, now] of [...found, ...known]) successors.set(old, now);

  // What is left has had its words rewritten where it stands, such as a number in them.
  const taken = new Set(successors.values());
  const fresh = groupBy(
    news.filter((one) => !taken.has(one)),
    ({ path }) => path,
  );
  for (const [path, lost] of groupBy(
    edited.filter((old) => !known.has(old) && !successors.get(old)),
    ({ path }) => path,
  ))
    if (lost.length === fresh.get(path)?.length)
      for (const [index, old] of lost.entries()) successors.set(old, fresh.get(path)?.[index]);

  return olds.flatMap((old): Succession[] => {
    const now = successors.get(old);
    return old.fingerprint && (now ? !hasSameRefs(old, now) : known.has(old)) ? [[old, now]] : [];
  });
}

/** For each old entry that the write has changed, maybe several times, its last version. */
function replay(olds: readonly StoredRecord[], noted: readonly Succession[]): Successors {
  const known: Successors = new Map();
  const origins = new Map(olds.map((old) => [old, old]));
  const latest = groupBy(olds, wordsOf);
  for (const [before, after] of noted) {
    const alike = latest.get(wordsOf(before)) ?? [];
    const found = closestTo(before, alike);
    const old = found && origins.get(found);
    if (!found || !old) continue;
    alike.splice(alike.indexOf(found), 1);
    known.set(old, after);
    if (!after) continue;
    origins.set(after, old);
    latest.set(wordsOf(after), [...(latest.get(wordsOf(after)) ?? []), after]);
  }
  return known;
}

function matchTwins(olds: readonly EntryUnit[], news: readonly EntryUnit[], known: Successors): Successors {
  const byRecord = new Map(news.map((unit) => [unit.record, unit]));
  const pinned = olds.flatMap((unit): [EntryUnit, EntryUnit | undefined][] => {
    const now = known.get(unit.record);
    return known.has(unit.record) ? [[unit, now && byRecord.get(now)]] : [];
  });
  return new Map([...successorsOf(olds, news, pinned)].map(([{ record }, now]) => [record, now]));
}

function hasSameRefs(old: StoredRecord, now: StoredRecord): boolean {
  const isSame = (a: Container | undefined, b: Container | undefined): boolean =>
    a === b || (a?.name === b?.name && isSame(a?.outer, b?.outer));
  return (
    now.kind === old.kind && now.id === old.id && now.placeId === old.placeId && isSame(old.under, now.under)
  );
}
