import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { type LinkName, readLinkName } from '../kinds/link-names.ts';
import type { Standing } from '../kinds/standing.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { Holders } from './claims/holders.ts';

/** What a query can find out beyond the record in hand. `scopeOf`, in links/, makes one. */
export interface Scope {
  draft: Draft;
  /** Left out where the answer must be the same in every clone. Only the records themselves then show a claim. */
  holders?: Holders | undefined;
  /** Where a record stands, given what it depends on. */
  standingWith(record: StoredRecord, dependencies: readonly StoredRecord[]): Standing;
  /** Gives a function that finds the records at the other end of such links from a record of this kind. */
  follow(kind: Kind, link: LinkName): (record: StoredRecord) => readonly StoredRecord[];
  /** Tests for such a link to the file, folder, commit or URL that `typed` names. Undefined if it names none. */
  linksOut(link: LinkName, typed: string): ((record: StoredRecord) => boolean) | undefined;
  /** The refs of the files, commits and URLs that such links lead to from a record. */
  outerRefs(link: LinkName, record: StoredRecord): string[];
}

export function linkNamed({ draft }: Pick<Scope, 'draft'>, kind: Kind, name: string): LinkName | undefined {
  return readLinkName(kind, name, () => loadKinds(draft.workspace).kinds);
}

/** Makes something for each kind when it is first needed, as a name may mean another thing in each. */
export function perKind<T>(make: (kind: Kind) => T): (kind: Kind) => T {
  const made = new Map<Kind, T>();
  return (kind) => {
    const value = made.get(kind) ?? make(kind);
    made.set(kind, value);
    return value;
  };
}
