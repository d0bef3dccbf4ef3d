// Works out which entry of one version is which of another. A number is not enough: two people may have taken the same
// one, and an earlier merge may have given an entry a new one.

import type { StoredRecord } from '../../storage/record.ts';
import { birthOf, type EntryUnit } from '../../storage/versions.ts';
import type { Layout } from '../../syntax/units.ts';
import { isRewording, likeness } from '../../util/likeness.ts';
import { groupBy } from '../../util/value.ts';
import { identifyUnits } from '../text/identify-units.ts';
import { allVersions, mapVersions, type Versions } from '../versions.ts';

/** One entry, in the versions that have it. */
export type Match = Versions<StoredRecord | undefined>;

export function matchEntries(layouts: Versions<Layout<EntryUnit>>): Match[] {
  const entries = mapVersions(layouts, ({ units }) => units.flatMap(({ record }) => record ?? []));
  if (allVersions(entries).some(([first]) => first?.kind.number)) return matchNumbered(entries);
  const byId = mapVersions(
    identifyUnits(layouts),
    (units) => new Map(units.flatMap(({ id, record }) => (record ? [[id, record]] : []))),
  );
  const ids = new Set(allVersions(byId).flatMap((records) => [...records.keys()]));
  return [...ids].map((id) => mapVersions(byId, (records) => records.get(id)));
}

function matchNumbered(entries: Versions<StoredRecord[]>): Match[] {
  const pairings = {
    ours: pairEntries(entries.base, entries.ours, true),
    theirs: pairEntries(entries.base, entries.theirs, true),
  };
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

const hasSameBirth: Test = (a, b) => birthOf(a) === birthOf(b);

/** `isDescent` is false for the entries that two sides have added, where one number means nothing. */
function pairEntries(olds: StoredRecord[], news: StoredRecord[], isDescent: boolean): Pairing {
  const pairing = new Pairing(olds, news);
  pairing.by(({ state, text }) => `${state}\n${text}`);
  pairing.by(({ text }) => text);
  pairing.by(({ id, title }) => `${id}\n${title}`);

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
