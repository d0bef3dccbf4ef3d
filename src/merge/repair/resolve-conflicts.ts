// Merges a file that git has left conflict markers in, as the driver would have.

import { Draft } from '../../changes/draft.ts';
import { commitNamed, filesAt, lastCommit } from '../../git/commits.ts';
import { currentMeeting, type Meeting, meetingAt } from '../../git/meetings.ts';
import type { Repository } from '../../git/repository.ts';
import { collectionOf } from '../../storage/collection.ts';
import { kindsOfFile } from '../../storage/match-file.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { birthOf, splitAtEntries } from '../../storage/versions.ts';
import { CONFLICT_MESSAGE, findMergeConflict, markerLines } from '../../syntax/merge-conflict.ts';
import { readText } from '../../syntax/text-file.ts';
import { attempt } from '../../util/errors.ts';
import { splice } from '../../util/splice.ts';
import { type MergeOptions, mergeFile } from '../merge-file.ts';
import { matchEntries } from '../records/match-entries.ts';
import { EntryMerger } from '../records/merge-entry.ts';
import { outerEntries } from '../records/merge-entry-file.ts';
import { describeRenumbering, type Renumbering } from '../renumberings.ts';
import { mergePlain } from '../text/merge-lines.ts';
import {
  conflictsIn,
  isClean,
  type MarkerStyle,
  type Piece,
  readMarkers,
  viewOf,
  withMarkers,
} from '../text/pieces.ts';
import { mapVersions, SIDES, type Versions } from '../versions.ts';
import type { Renumbered, Repair } from './mend-references.ts';

interface Resolution {
  repairs: Repair[];
  renumbered: Renumbered[];
  isAnyLeft: boolean;
}

export function resolveConflicts(draft: Draft, repository: Repository, paths: readonly string[]): Resolution {
  const renumbered: Renumbered[] = [];
  const files = paths.flatMap((path) => {
    const text = attempt(() => draft.read(path));
    const markers = typeof text === 'string' ? markerLines(text).map(({ number }) => number) : [];
    const marked = typeof text === 'string' && markers.length && readMarkers(text, new Set(markers));
    if (!marked) return [];
    const found = attempt(() => findConflictSource(repository, path, text, marked.pieces));
    const source = found instanceof Error ? undefined : found;
    const numbers: Renumbering[] = [];
    const merged = mergeAgain(draft, path, marked, source, { onRenumber: (one) => numbers.push(one) });
    if (merged) {
      draft.overwrite(path, withMarkers(merged, marked.style));
      for (const one of numbers) {
        draft.notices.push(`${path}: ${describeRenumbering(one)}`);
        if (source) renumbered.push({ ...one, meeting: source.meeting });
      }
    }
    return { path, line: markers[0] ?? 1, style: marked.style, pieces: merged ?? marked.pieces, source };
  });

  // An edit can follow its entry only once the file that the entry went to is settled.
  const repairs = files.flatMap(({ path, line, style, pieces, source }) => {
    const carried = source && !isClean(pieces) && carryEdits(draft, path, pieces, source.texts.base);
    if (carried) draft.overwrite(path, withMarkers(carried, style));
    return isClean(carried || pieces)
      ? { path, line, rule: 'merge-conflict', message: CONFLICT_MESSAGE }
      : [];
  });
  return { repairs, renumbered, isAnyLeft: repairs.length < paths.length };
}

/** Undefined if it can do no better than the markers that are there. */
function mergeAgain(
  draft: Draft,
  path: string,
  { pieces, style }: { pieces: Piece[]; style: MarkerStyle },
  source: ConflictSource | undefined,
  options: MergeOptions,
): Piece[] | undefined {
  if (source?.isUntouched) return mergeFile(draft, path, source.texts, options);
  // Someone has edited the file since, so only its markers can say what each side holds. They do not show a true
  // conflict for what it is: an entry that one side deleted and the other edited looks like a new one.
  if (source && !isClean(mergeFile(new Draft(draft.workspace), path, source.texts) ?? [source.texts]))
    return undefined;
  const isBaseGuessed = !style.showsBase;
  if (isBaseGuessed && conflictsIn(pieces).some(({ ours, theirs }) => !ours.trim() || !theirs.trim()))
    return undefined;
  const views = mapVersions({ base: '', ours: '', theirs: '' }, (_, name) => viewOf(pieces, name));
  const merged = mergeFile(draft, path, views, { ...options, isBaseGuessed });
  return merged && isClean(merged) ? merged : undefined;
}

// Gets back from git the three versions of a file that has conflict markers in it.

export interface ConflictSource {
  texts: Versions<string>;
  meeting: Meeting;
  /** Whether the file is as git left it, so that merging it afresh loses nobody's edit. */
  isUntouched: boolean;
}

/** Undefined if no merge that git knows of made the markers. */
function findConflictSource(
  repository: Repository,
  path: string,
  text: string,
  pieces: readonly Piece[],
): ConflictSource | undefined {
  const head = commitNamed(repository, 'HEAD');
  if (!head) return undefined;
  const textAt = (revision: string | undefined): string => {
    const bytes = revision && filesAt(repository, revision, [path]).get(path);
    return bytes ? readText(bytes) : '';
  };
  const sourceOf = (
    meeting: Meeting | undefined,
    revisions: Versions<string | undefined> | undefined = meeting,
  ) => {
    const texts = revisions && mapVersions(revisions, textAt);
    if (!meeting || !texts?.ours || !texts.theirs) return undefined;
    const plain = mergePlain(texts);
    // git keeps its own result as AUTO_MERGE, which tells where its choice of lines differs from `git merge-file`'s.
    const isUntouched =
      SIDES.every((side) => viewOf(plain, side) === viewOf(pieces, side)) ||
      (revisions !== meeting && textAt('AUTO_MERGE') === text);
    return { texts, meeting, isUntouched };
  };

  const current = currentMeeting(repository, head);
  // The index has the versions as its stages 1 to 3, until the file is added.
  const staged = sourceOf(current, { base: ':1', ours: ':2', theirs: ':3' });
  if (staged || current.theirs) return staged ?? sourceOf(current);
  // The markers were committed.
  const commit = lastCommit(repository, head, ['-S<<<<<<<', '--', `:(literal)${path}`]);
  return commit ? sourceOf(meetingAt(repository, commit)) : undefined;
}

// One side has edited an entry, and the other has moved it to another file, as by archiving a card or completing an
// action. To a driver, which sees one file, that is an edit against a deletion.

/** Makes each such edit where its entry now is. Gives the pieces without those conflicts, or undefined if there are none. */
function carryEdits(draft: Draft, path: string, pieces: readonly Piece[], base: string): Piece[] | undefined {
  const owner = kindsOfFile(draft, path).find(({ kind }) => kind.entries);
  if (!owner) return undefined;
  const texts = { base, ours: viewOf(pieces), theirs: viewOf(pieces, 'theirs') };
  const matches = matchEntries(
    mapVersions(texts, (text) => splitAtEntries(text, outerEntries(owner.kind, owner.file, text))),
  );
  const isCarried = (piece: Piece): boolean => {
    if (typeof piece === 'string' || (piece.ours && piece.theirs)) return false;
    const side = SIDES.find((one) => piece[one]) ?? 'ours';
    // The piece is the entry, after the blank lines or the rule that set it apart.
    const isPiece = (edited: StoredRecord | undefined): boolean =>
      !!edited &&
      piece[side].endsWith(edited.text) &&
      /^[\s-]*$/.test(piece[side].slice(0, -edited.text.length));
    const match = matches.find((one) => !(one.ours && one.theirs) && isPiece(one[side]));
    const edited = match?.[side];
    return !!match?.base && edited?.state === match.base.state && carry(draft, match.base, edited);
  };
  const left = pieces.filter((piece) => !isCarried(piece));
  return left.length < pieces.length ? left : undefined;
}

function carry(draft: Draft, base: StoredRecord, edited: StoredRecord): boolean {
  const isSame = (record: StoredRecord): boolean =>
    base.entry?.id ? record.id === base.id : record.title === base.title && birthOf(record) === birthOf(base);
  const [moved, ...others] = collectionOf(draft, base.kind)
    .records()
    .filter((record) => record.path !== base.path && isSame(record));
  const text = moved && draft.read(moved.path);
  if (!moved?.entry || others.length || !text || findMergeConflict(text)) return false;
  const blocks = { base: base.text, ours: moved.text, theirs: edited.text };
  const merged = new EntryMerger(base.kind, moved.file).merge(blocks);
  if (isClean(merged)) draft.overwrite(moved.path, splice(text, moved.entry, viewOf(merged)));
  return isClean(merged);
}
