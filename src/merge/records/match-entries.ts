// Works out which entry of one version is which of another. An id is not enough: some entries have none, two people
// may have taken the same one, and an earlier merge may have given an entry a new one.

import type { StoredRecord } from '../../storage/record.ts';
import { groupBy, toText } from '../../util/value.ts';
import { isRewording, likeness } from '../text/likeness.ts';
import { mapVersions, SIDES, type Side, type Versions } from '../versions.ts';

/** One entry, in the versions that have it. */
export type Match = Versions<StoredRecord | undefined>;

export function matchEntries(entries: Versions<StoredRecord[]>): Match[] {
  const pairings = {
    ours: pairEntries(entries.base, entries.ours, true),
    theirs: pairEntries(entries.base, entries.theirs, true),
  };
  pairRewordings(entries, pairings);
  const added = pairEntries(pairings.ours.newLeft(), pairings.theirs.newLeft(), false);
  return [
    ...entries.base.map((base) => ({
      base,
      ours: pairings.ours.pairs.get(base),
      theirs: pairings.theirs.pairs.get(base),
    })),
    ...pairings.ours.newLeft().map((ours) => ({ base: undefined, ours, theirs: added.pairs.get(ours) })),
    ...added.newLeft().map((theirs) => ({ base: undefined, ours: undefined, theirs })),
  ];
}

type Test = (old: StoredRecord, fresh: StoredRecord) => boolean;

class Pairing {
  readonly pairs = new Map<StoredRecord, StoredRecord>();
  readonly origins = new Map<StoredRecord, StoredRecord>();
  private readonly olds: StoredRecord[];
  private readonly news: StoredRecord[];

  constructor(olds: StoredRecord[], news: StoredRecord[]) {
    this.olds = olds;
    this.news = news;
  }

  oldLeft = (): StoredRecord[] => this.olds.filter((old) => !this.pairs.has(old));
  newLeft = (): StoredRecord[] => this.news.filter((fresh) => !this.origins.has(fresh));

  add(old: StoredRecord, fresh: StoredRecord): void {
    this.pairs.set(old, fresh);
    this.origins.set(fresh, old);
  }

  /** Pairs, in order, the entries that are left, have the same key and pass the test. */
  by(keyOf: (record: StoredRecord) => string, test: Test = () => true): void {
    const waiting = groupBy(this.newLeft(), keyOf);
    for (const old of this.oldLeft()) {
      const candidates = waiting.get(keyOf(old)) ?? [];
      const index = candidates.findIndex((fresh) => test(old, fresh));
      const [fresh] = index === -1 ? [] : candidates.splice(index, 1);
      if (fresh) this.add(old, fresh);
    }
  }
}

/** What a record is given when it is made, such as that day's date. */
export function birthOf({ kind, fields }: StoredRecord): string {
  const isGiven = kind.fields.filter((field) => field.input === false && field.default && !field.touch);
  return isGiven.map(({ name }) => toText(fields[name])).join('\n');
}

const hasSameBirth: Test = (a, b) => birthOf(a) === birthOf(b);

/** `isDescent` is false for the entries that two sides have added, where one number means nothing. */
function pairEntries(olds: StoredRecord[], news: StoredRecord[], isDescent: boolean): Pairing {
  const pairing = new Pairing(olds, news);
  pairing.by(({ state, text }) => `${state}\n${text}`);
  pairing.by(({ text }) => text);
  pairing.by(({ id, title }) => `${id}\n${title}`);
  const [first] = olds;
  if (!first?.kind.number) {
    pairing.by(({ id }) => id);
    if (isDescent)
      pairing.by(
        ({ title }) => title,
        (a, b) => !a.entry?.id && hasSameBirth(a, b),
      );
    return pairing;
  }

  // An entry was renumbered if another has its number, or if nothing else about it has changed.
  const [oldIds, newIds] = [new Set(olds.map(({ id }) => id)), new Set(news.map(({ id }) => id))];
  const isTaken: Test = (a, b) => newIds.has(a.id) || (!isDescent && oldIds.has(b.id));
  pairing.by(
    ({ title }) => title,
    (a, b) => hasSameBirth(a, b) && (isTaken(a, b) || a.text.replace(a.id, '') === b.text.replace(b.id, '')),
  );
  if (!isDescent) return pairing;
  pairing.by(
    ({ id }) => id,
    (a, b) => isRewording(a.title, b.title),
  );
  pairing.by(birthOf, (a, b) => isTaken(a, b) && !oldIds.has(b.id) && isRewording(a.title, b.title));
  pairing.by(
    ({ id }) => id,
    (a, b) => hasSameBirth(a, b) || likeness(a.title, b.title) > 0,
  );
  return pairing;
}

/**
 * An entry with no id that has a new title looks like one that went and one that came. It is taken for the same entry
 * if it stands in the old one's place, and either reads much the same or is not where new entries go.
 */
function pairRewordings(entries: Versions<StoredRecord[]>, pairings: Record<Side, Pairing>): void {
  const doubtful = { ours: new Map<StoredRecord, StoredRecord>(), theirs: new Map() };
  for (const side of SIDES) {
    const pairing = pairings[side];
    const slots = mapVersions(entries, (list, name) => {
      let above: StoredRecord | undefined;
      const loose = list.flatMap((record) => {
        const known = name === 'base' ? pairing.pairs.has(record) && record : pairing.origins.get(record);
        if (known) above = known;
        return known || record.entry?.id ? [] : { record, above };
      });
      return groupBy(loose, (one) => one.above);
    });
    for (const [above, olds] of slots.base) {
      const news = slots[side].get(above)?.map(({ record }) => record) ?? [];
      for (const { record: old } of olds) {
        const left = news.filter((fresh) => !pairing.origins.has(fresh) && hasSameBirth(old, fresh));
        const close = left.find((fresh) => isRewording(old.title, fresh.title));
        const [only] = olds.length === 1 && news.length === 1 ? left : [];
        const fresh = close ?? (only && isInside(entries[side], only, pairing) ? only : undefined);
        if (fresh) pairing.add(old, fresh);
        else if (only && likeness(old.title, only.title) > 0) doubtful[side].set(old, only);
      }
    }
  }
  // If both sides may have reworded an entry, a person should choose.
  for (const side of SIDES) {
    const other = side === 'ours' ? 'theirs' : 'ours';
    for (const [old, fresh] of doubtful[side]) {
      const rival = doubtful[other].get(old) ?? pairings[other].pairs.get(old);
      if (rival && rival.title !== old.title) pairings[side].add(old, fresh);
    }
  }
}

/** Whether old entries touch it above and below. */
function isInside(list: StoredRecord[], record: StoredRecord, { origins }: Pairing): boolean {
  const index = list.indexOf(record);
  const [above, below] = [list[index - 1], list[index + 1]];
  if (!above || !below || !origins.has(above) || !origins.has(below)) return false;
  return above.entry?.end === record.entry?.start && record.entry?.end === below.entry?.start;
}
