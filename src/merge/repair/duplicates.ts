// Two records that share a number: finds in git's history where they met, and so which of them came in.

import type { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { commitNamed, daysBetween, History, lastCommit, parentsOf } from '../../git/commits.ts';
import { currentMeeting, type Meeting, meetingAt } from '../../git/meetings.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { collectionOf } from '../../storage/collection.ts';
import { idKey } from '../../storage/ids.ts';
import {
  fullId,
  hasGivenUpNumber,
  idOfFile,
  isClosed,
  isLoose,
  type KindFile,
  namedFolderOf,
  placeOf,
  type StoredRecord,
} from '../../storage/record.ts';
import { birthOf, entriesAt, kindFilesAt } from '../../storage/versions.ts';
import { likeness } from '../../util/likeness.ts';
import { groupBy } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';

/** How many commits to look back through, for a number that is used twice. */
const MOST_STEPS = 100;

/** A number that has been shared for longer may be cited where nothing can mend it, so a person should choose. */
const MOST_DAYS = 30;

/** A record as some commit has it. A file is not opened: its path says enough. */
type Holder = Pick<StoredRecord, 'path'> & Partial<Pick<StoredRecord, 'title' | 'text'>>;

/** A name such as `0001.1-amendment.md` shares a number on purpose, and so does an archived file in some formats. */
const isNumbered = (kind: Kind, file: KindFile): boolean =>
  !!file.values.number && !file.isLoose && !hasGivenUpNumber(kind, file);

/** The record's folder if it is one, or else its file. */
export const ownPlace = (kind: Kind, file: KindFile): string =>
  (kind.folder && namedFolderOf(file)) || file.path;

/** The groups of records that share a number. */
export function findTwins(draft: Draft, kind: Kind): StoredRecord[][] {
  const numbered = collectionOf(draft, kind)
    .records()
    .filter((record) => (record.entry ? record.entry.id && !isLoose(record) : isNumbered(kind, record.file)));
  const groups = groupBy(numbered, (record) => idKey(kind, fullId(record)));
  return [...groups.values()].filter((group) => group.length > 1);
}

/** The twin that came last, and how. Undefined if the history does not tell, as when no merge brought it. */
export function findIncoming(
  repository: History,
  twins: readonly StoredRecord[],
): { record: StoredRecord; meeting: Meeting } | undefined {
  const [first] = twins;
  const meeting = first && findMeeting(repository, first, twins);
  if (!first || !meeting?.isMerge) return undefined;
  const holders = (commit: string | undefined): Holder[] =>
    commit ? holdersAt(repository, commit, first.kind, fullId(first)) : [];
  const ours = holders(meeting.ours);
  // One record that each side moved or renamed in its own way is there twice, and must not become two records.
  const isOneRecord = meeting.base !== meeting.ours && holders(meeting.base).length >= ours.length;
  if (!ours.length || isOneRecord || new Set(twins.map(({ title }) => title)).size < twins.length)
    return undefined;
  const [least, next] = twins
    .map((record) => ({ record, score: Math.max(...ours.map((holder) => resemblance(record, holder))) }))
    .sort((a, b) => a.score - b.score);
  return least && next && least.score < next.score ? { record: least.record, meeting } : undefined;
}

function findMeeting(
  repository: History,
  first: StoredRecord,
  twins: readonly StoredRecord[],
): Meeting | undefined {
  const { kind, entry, id } = first;
  const hasAll = (commit: string): boolean =>
    holdersAt(repository, commit, kind, fullId(first)).length >= twins.length;
  // Only a commit that adds a file with the number in its path, or an entry with the id, can have made a twin.
  const adding = entry
    ? [`-S${id}`, '--', ...twins.map(({ path }) => `:(literal)${path}`)]
    : [
        '--diff-filter=A',
        '--',
        ...twins.map((twin) => inDir({ dir: twin.file.dir ?? kind.dir }, `*${twin.file.values.number}*`)),
      ];
  return meetingWhere(repository, hasAll, adding);
}

/** Where `hasAll` came to hold, if that was lately. `adding` are the arguments of `git log` that find such commits. */
function meetingWhere(
  repository: History,
  hasAll: (commit: string) => boolean,
  adding: string[],
): Meeting | undefined {
  const head = commitNamed(repository, 'HEAD');
  if (!head || !hasAll(head)) return head ? currentMeeting(repository, head) : undefined;
  let commit = head;
  for (let step = 0; step < MOST_STEPS; step++) {
    const changed = lastCommit(repository, commit, adding);
    if (!changed || daysBetween(repository, changed, head) > MOST_DAYS) return undefined;
    const earlier = parentsOf(repository, changed).find(hasAll);
    if (!earlier) return meetingAt(repository, changed);
    commit = earlier;
  }
  return undefined;
}

/** The records that have this id in a commit. */
export function holdersAt(repository: History, commit: string, kind: Kind, id: string): Holder[] {
  const key = idKey(kind, id);
  if (kind.entries) {
    const byId = () => groupBy(entriesAt(repository, commit, kind).records, (one) => idKey(kind, one.id));
    return repository.remember(`holders ${commit} ${kind.name}`, byId).get(key) ?? [];
  }
  const holders = kindFilesAt(repository, commit, kind).filter(
    (file) => isNumbered(kind, file) && idKey(kind, fullId({ kind, id: idOfFile(file), file })) === key,
  );
  // Several files of a record's folder may each stand for the record.
  return [...new Set(holders.map((file) => ownPlace(kind, file)))].map((path) => ({ path }));
}

function resemblance(record: StoredRecord, { path, title, text = '' }: Holder): number {
  const own = ownPlace(record.kind, record.file);
  if (title === undefined) return own === path ? 2 : likeness(own, path);
  return (record.title === title ? 2 : likeness(record.title, title)) + likeness(record.text, text) / 2;
}

// An entry with no id, which each side moved to a file of its own choice, merges cleanly and is then there twice.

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
