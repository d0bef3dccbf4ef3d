// An entry with no id of its own is named by its words, and twins by their order. So a write can change the refs of
// entries that it does not touch. This keeps the entries as they were, to say afterwards what has become of each.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { groupBy } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import { type Container, placeOf, type StoredRecord } from '../record.ts';
import { closestTo } from '../refresh.ts';
import { type EntryUnit, successorsOf, unitsOf } from './match-entries.ts';

/** A record as it was, and as it is. One that has been removed has no `after`. */
export type Succession = [before: StoredRecord, after: StoredRecord | undefined];

const wordsOf = ({ fingerprint, id }: StoredRecord): string => fingerprint ?? id;

class FormerEntries {
  private readonly draft: Draft;
  private readonly kind: Kind;
  /** Copies, since the ids of the collection's own records change along with their twins. */
  private readonly records: StoredRecord[];
  /** The files that have twins in them. */
  private readonly texts: Map<string, string | undefined>;
  private readonly touches: number;
  private lastNoted: StoredRecord | undefined;
  /** What the write itself has made of an entry. That needs no guessing. */
  private readonly known = new Map<StoredRecord, StoredRecord | undefined>();

  constructor(draft: Draft, kind: Kind) {
    this.draft = draft;
    this.kind = kind;
    this.records = collectionOf(draft, kind)
      .records()
      .map((record) => ({ ...record }));
    const twinned = new Set(this.records.filter((one) => one.id !== wordsOf(one)).map(wordsOf));
    const paths = new Set(this.records.filter((one) => twinned.has(wordsOf(one))).map(({ path }) => path));
    this.texts = new Map([...paths].map((path) => [path, draft.read(path)]));
    this.touches = draft.touched.length;
  }

  note([before, after]: Succession): void {
    // Both the storage and the engine tell of an update.
    if (before === this.lastNoted) return;
    this.lastNoted = before;
    const origins = new Map<StoredRecord, StoredRecord>();
    for (const old of this.records) {
      const now = this.known.has(old) ? this.known.get(old) : old;
      if (now && wordsOf(now) === wordsOf(before)) origins.set(now, old);
    }
    const old = origins.get(closestTo(before, [...origins.keys()]) ?? before);
    if (old) this.known.set(old, after);
  }

  /** The entries that no longer go by the same refs. One that has only dropped out of sight is not among them. */
  successions(): Succession[] {
    const current = collectionOf(this.draft, this.kind).records();
    const byWords = groupBy(current, wordsOf);
    const byLine = new Map(current.map((record) => [placeOf(record), record]));
    const touched = new Set(this.draft.touched.slice(this.touches));
    const reread = (record: StoredRecord | undefined): StoredRecord | undefined =>
      record?.kind === this.kind ? (closestTo(record, byWords.get(wordsOf(record)) ?? []) ?? record) : record;
    const known = new Map([...this.known].map(([old, now]) => [old, reread(now)]));
    const hasTwins = ({ path }: StoredRecord): boolean => touched.has(path) && this.texts.has(path);
    const matched = this.match(this.records.filter(hasTwins), current.filter(hasTwins), known);
    return this.records.flatMap((old): Succession[] => {
      const moved = (): StoredRecord | undefined => (hasTwins(old) ? matched.get(old) : reread(old));
      const now = known.has(old)
        ? known.get(old)
        : touched.has(old.path)
          ? moved()
          : byLine.get(placeOf(old));
      const isChanged = now ? !hasSameRefs(old, now) : known.has(old);
      return isChanged && old.fingerprint ? [[old, now]] : [];
    });
  }

  private match(
    before: readonly StoredRecord[],
    after: readonly StoredRecord[],
    known: ReadonlyMap<StoredRecord, StoredRecord | undefined>,
  ): Map<StoredRecord | undefined, StoredRecord | undefined> {
    const olds = unitsOf(before, (path) => this.texts.get(path));
    const news = unitsOf(after, (path) => this.draft.read(path));
    const byRecord = new Map(news.map((unit) => [unit.record, unit]));
    const pinned = olds.flatMap((unit): [EntryUnit, EntryUnit | undefined][] => {
      if (!unit.record || !known.has(unit.record)) return [];
      const now = known.get(unit.record);
      return [[unit, now && byRecord.get(now)]];
    });
    return new Map([...successorsOf(olds, news, pinned)].map(([{ record }, now]) => [record, now]));
  }
}

function hasSameRefs(old: StoredRecord, now: StoredRecord): boolean {
  const isSame = (a: Container | undefined, b: Container | undefined): boolean =>
    a === b || (a?.name === b?.name && isSame(a?.outer, b?.outer));
  return (
    now.kind === old.kind && now.id === old.id && now.placeId === old.placeId && isSame(old.under, now.under)
  );
}

const watched = new WeakMap<Draft, Map<Kind, FormerEntries>>();

/** Call it before the kind's entries are edited. */
export function rememberEntries(draft: Draft, kind: Kind): void {
  if (kind.id) return;
  const kinds = watched.get(draft) ?? new Map<Kind, FormerEntries>();
  watched.set(draft, kinds);
  if (!kinds.has(kind)) kinds.set(kind, new FormerEntries(draft, kind));
}

export function noteEntrySuccessor(draft: Draft, succession: Succession): void {
  watched.get(draft)?.get(succession[0].kind)?.note(succession);
}

/** Gives each succession once. */
export function takeEntrySuccessions(draft: Draft): Succession[] {
  const kinds = [...(watched.get(draft)?.values() ?? [])];
  watched.delete(draft);
  return kinds.flatMap((former) => former.successions());
}
