// An entry with no id of its own is known by a hash of its values. If one side edits it while the other links to it,
// the link names nothing after the merge.

import type { Draft } from '../../changes/draft.ts';
import type { Repository } from '../../git/repository.ts';
import type { Kind } from '../../kinds/kind.ts';
import { graphOf } from '../../links/graph.ts';
import { linksFile } from '../../links/stores/links-file.ts';
import { kindInRef } from '../../query/find-record.ts';
import { collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { LINKS_FILE } from '../companions.ts';
import { birthOf } from '../records/match-entries.ts';
import { isRewording } from '../text/likeness.ts';
import { entriesAt } from './records-at.ts';
import type { Repair } from './repair.ts';

/** Points each such link at the entry as it now is. */
export function followEditedEntries(draft: Draft, repository: Repository, kinds: readonly Kind[]): Repair[] {
  if (!draft.exists(LINKS_FILE)) return [];
  const successorOf = (ref: string): StoredRecord | undefined => {
    const kind = kinds.find(({ name, entries, id }) => name === kindInRef(ref) && entries && !id);
    if (!kind) return undefined;
    // The commit that wrote the link has the entry as it then was. After a rebase, only the reflog has that commit.
    const log = ['log', '-5', '--all', '--reflog', '--format=%H', `-S"${ref}"`, '--', LINKS_FILE];
    for (const commit of repository.lines(log)) {
      const olds = entriesAt(repository, commit, kind);
      const old = olds.find(({ id }) => `${kind.name}:${id}` === ref);
      if (old) return editOf(old, olds, collectionOf(draft, kind).records());
    }
    return undefined;
  };
  const changes = graphOf(draft).links.flatMap((old) => {
    if (old.store !== linksFile || (old.from && old.to)) return [];
    const [from, to] = [old.from ?? successorOf(old.written.from), old.to ?? successorOf(old.written.to)];
    return from && to ? { old, now: { from, type: old.type, to } } : [];
  });
  if (changes.length) linksFile.write?.(draft, changes);
  const message = 'The entry that this link names has been edited';
  return changes.map(({ old }) => ({ path: old.path, line: old.line ?? 1, rule: 'dangling-link', message }));
}

/** The one entry that is new since `olds`, was made on the same day, and has this title or a rewording of it. */
function editOf(
  old: StoredRecord,
  olds: readonly StoredRecord[],
  records: readonly StoredRecord[],
): StoredRecord | undefined {
  const known = new Set(olds.map(({ id }) => id));
  const fresh = records.filter(
    (one) => !known.has(one.fingerprint ?? one.id) && birthOf(one) === birthOf(old),
  );
  const same = fresh.filter(({ title }) => title === old.title);
  const [only, ...others] = same.length ? same : fresh.filter(({ title }) => isRewording(title, old.title));
  return others.length ? undefined : only;
}
