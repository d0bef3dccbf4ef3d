// An entry with no id of its own is named by its words, and a twin by its order. An editor or a merge can change both
// and leave the links as they were. git still has the file as it was when the link was made.

import type { Draft } from '../changes/draft.ts';
import { commitNamed, History } from '../git/commits.ts';
import { kindIfAny } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { kindInRef } from '../query/find-record.ts';
import { collectionOf } from '../storage/collection.ts';
import { findByPlace } from '../storage/ids.ts';
import { keyOf, type StoredRecord } from '../storage/record.ts';
import { entriesAt, successorsOf, textsAt, unitsOf } from '../storage/versions.ts';
import { memoize } from '../util/memoize.ts';
import type { KeptLink } from './link.ts';

/** A link, and for each end that has another ref by now, the entry that it was written for. */
export interface StaleLink {
  link: KeptLink;
  from: StoredRecord | undefined;
  to: StoredRecord | undefined;
}

export function findStaleLinks(draft: Draft, links: readonly KeptLink[]): StaleLink[] {
  const entriesOf = memoize((name) => {
    const kind = kindIfAny(draft.workspace, name);
    const records = kind?.entries && !kind.id ? collectionOf(draft, kind).records() : [];
    const twinned = new Set(
      records.flatMap(({ id, fingerprint = id }) => (id === fingerprint ? [] : fingerprint)),
    );
    return { kind, records, twinned };
  });
  let history: History | undefined;

  /** Undefined where the link is right, or nothing tells what it meant. */
  const meant = (link: KeptLink, end: 'from' | 'to'): StoredRecord | undefined => {
    const [ref, found] = [link.written[end], link[end]];
    if (found && !found.fingerprint) return undefined;
    const { kind, records, twinned } = entriesOf(kindInRef(ref) ?? '');
    const id = ref.slice(ref.indexOf(':') + 1);
    const isInDoubt = !found || (found.id === id.split('~')[0] && twinned.has(found.fingerprint ?? ''));
    if (!kind || !records.length || !isInDoubt) return undefined;
    history ??= new History(draft.workspace.root);
    for (const commit of commitsWith(history, draft, link, ref, !found)) {
      const olds = entriesAt(history, commit, kind).records;
      const old = olds.find((one) => one.id === id) ?? findByPlace(olds, kind, id);
      const now = old && successorsSince(history, draft, commit, kind).get(old);
      if (old) return now && found && keyOf(now) === keyOf(found) ? undefined : now;
    }
    return undefined;
  };

  return links
    .filter(({ store }) => store.accepts)
    .map((link) => ({ link, from: meant(link, 'from'), to: meant(link, 'to') }))
    .filter(({ link, from, to }) => (from ?? link.from) && (from ?? to));
}

function successorsSince(
  history: History,
  draft: Draft,
  commit: string,
  kind: Kind,
): Map<StoredRecord | undefined, StoredRecord | undefined> {
  return history.remember(`successors ${commit} ${kind.name}`, () => {
    const { records, texts } = entriesAt(history, commit, kind);
    const olds = unitsOf(records, (path) => texts.get(path));
    const news = unitsOf(collectionOf(draft, kind).records(), (path) => draft.read(path));
    return new Map([...successorsOf(olds, news)].map(([{ record }, now]) => [record, now]));
  });
}

/** The commits that may have the entry as it was when the link was written, the likeliest first. */
function commitsWith(
  history: History,
  draft: Draft,
  link: KeptLink,
  ref: string,
  isDangling: boolean,
): string[] {
  const head = commitNamed(history, 'HEAD');
  const lines = draft.read(link.path)?.split('\n') ?? [];
  const line = link.line ? lines[link.line - 1] : lines.find((text) => text.includes(ref));
  if (!head || !line) return [];
  const tips = [head, commitNamed(history, 'MERGE_HEAD') ?? []].flat();
  const isCommitted = tips.some((tip) => textsAt(history, tip, [link.path]).get(link.path)?.includes(line));
  // A link that is not committed may have been written for the file as it is now.
  if (!isCommitted && !isDangling) return [];
  const log = (...flags: string[]): string[] =>
    history.lines(['log', '--format=%H', `-S${line}`, ...flags, '--', `:(literal)${link.path}`]);
  // After a rebase, only the reflog has the commit as it was made.
  return isDangling ? [...log('-5', '--all', '--reflog'), head] : log('-1', ...tips);
}
