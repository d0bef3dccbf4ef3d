// An entry with no id, which each side moved to a file of its own choice, merges cleanly and is then there twice.

import type { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { History } from '../../git/commits.ts';
import type { Kind } from '../../kinds/kind.ts';
import { collectionOf } from '../../storage/collection.ts';
import { isClosed, placeOf, type StoredRecord } from '../../storage/record.ts';
import { birthOf, entriesAt } from '../../storage/versions.ts';
import { groupBy } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { meetingWhere } from './twins.ts';

/** Each costs several calls to git. */
const MOST_ASKED = 10;

const keyOf = (record: StoredRecord): string => `${birthOf(record)}\n${record.title}`;

/** Only a person can say which move was right, so this is reported and not mended. */
export function findMovedTwice(draft: Draft, kind: Kind): Found[] {
  const collection = collectionOf(draft, kind);
  if (!kind.entries || kind.id || collection.files().length < 2) return [];
  const repository = new History(draft.workspace.root);
  const dated = collection.records().filter((record) => birthOf(record).trim());
  return [...groupBy(dated, keyOf).values()]
    .filter((copies) => copies.length === 2 && copies[0]?.path !== copies[1]?.path && !copies.every(isClosed))
    .slice(-MOST_ASKED)
    .flatMap((copies): Found | [] => {
      const [first, second] = copies.toSorted((a, b) => Number(isClosed(a)) - Number(isClosed(b)));
      if (!first || !second || !wereOne(repository, first, second)) return [];
      const message = `Both sides of a merge moved ${quoted(first.title)}, so it is also at ${placeOf(second)}. Remove one`;
      return { path: first.path, line: first.line ?? 1, severity: 'warning', rule: 'duplicate', message };
    });
}

function wereOne(repository: History, first: StoredRecord, second: StoredRecord): boolean {
  const pathsAt = (commit: string | undefined): string[] =>
    (commit ? entriesAt(repository, commit, first.kind).records : [])
      .filter((entry) => keyOf(entry) === keyOf(first))
      .map(({ path }) => path);
  const adding = ['--', `:(literal)${first.path}`, `:(literal)${second.path}`];
  const meeting = meetingWhere(repository, (commit) => pathsAt(commit).length > 1, adding);
  if (!meeting) return false;
  const found = [meeting.base, meeting.ours, meeting.theirs].map(pathsAt);
  return found.every(({ length }) => length === 1) && new Set(found.flat()).size === 3;
}
