// Brings the files of one run up to its template, by a three-way merge of what was generated, what the file holds now,
// and what would be generated today.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import type { RenderedFile, Rendering } from '../../engine/tracking/render-run.ts';
import { hashOf, hashOfText, loadText, type Run } from '../../engine/tracking/stored-runs.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError, placed } from '../../util/errors.ts';
import { likeness } from '../../util/likeness.ts';
import { own, surplus } from '../../util/value.ts';
import { confine } from '../../workspace/confine.ts';
import { readFileBytes } from '../../workspace/disk.ts';
import { mergeCode } from '../text/merge-code.ts';
import { conflictsIn, isClean, linesOf, narrowConflict, type Piece, withMarkers } from '../text/pieces.ts';

export interface Following {
  draft: Draft;
  run: Run;
  /** The text as the generator's formatter gives it back. */
  format(path: string, text: string): Promise<string>;
  /** The paths that the user must look at. */
  conflicts: Set<string>;
}

/** Gives the paths that are this run's to update from now on. */
export async function followFiles(following: Following, { files, ignored }: Rendering): Promise<Set<string>> {
  const { draft, run } = following;
  const lost = new Map(
    Object.entries(run.files).flatMap(([path, hash]) =>
      hash && !files.has(path) && !ignored.has(path) ? [[path, hash]] : [],
    ),
  );
  const gained = [...files].filter(([path]) => own(run.files, path) === undefined);
  const moves = findMoves(following, lost, gained);
  const owned = new Set<string>();
  for (const [path, file] of files) {
    const from = moves.get(path) ?? path;
    const hash = own(run.files, from);
    lost.delete(from);
    if (hash && from !== path && draft.exists(from)) {
      draft.move(from, path);
      tidy(draft, from);
    }
    if (hash && draft.exists(path)) await update(following, path, hash, file);
    if (hash || (hash === undefined && (await add(following, path, file)))) owned.add(path);
  }
  for (const [path, hash] of lost) if (draft.exists(path)) await drop(following, path, hash);
  for (const path of ignored)
    if (own(run.files, path) === undefined) draft.tell(`${path} is left out, as git ignores it`);
  return owned;
}

/** From 0 to 1. Short files share many words by chance, so words count only if nearly all are the same. */
function similarity(one: string, other: string): number {
  const [lines, others] = [linesOf(one), linesOf(other)];
  const common = one.length - surplus(lines, others).join('').length;
  const byWords = likeness(one, other);
  return Math.max(common / Math.max(one.length, other.length), byWords > 0.9 ? byWords : 0);
}

const RENAMED = 0.5;

/** For each new path, the old one of a file that the template has only renamed. The likest are paired first. */
function findMoves(
  { draft, run }: Following,
  lost: ReadonlyMap<string, string>,
  gained: readonly [string, RenderedFile][],
): Map<string, string> {
  const free = gained.filter(([path]) => !draft.exists(path));
  const pairs = [...lost].flatMap(([from, hash]) => {
    const base = loadText(draft, hash, run.words);
    return free.flatMap(([to, { text, bytes }]) => {
      const score =
        base && text ? similarity(base, text) : Number(hash === hashOf(bytes) && bytes.length > 0);
      return score < RENAMED ? [] : { from, to, score: score + likeness(from, to) / 10 };
    });
  });
  const moves = new Map<string, string>();
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score))
    if (!moves.has(to) && ![...moves.values()].includes(from)) moves.set(to, from);
  return moves;
}

/** False if the file is someone else's. */
async function add(following: Following, path: string, file: RenderedFile): Promise<boolean> {
  const { draft, format } = following;
  const { text, bytes, mode } = file;
  if (!draft.exists(path)) {
    const formatted = text && (await format(path, text));
    draft.create(path, formatted && formatted !== text ? formatted : bytes, mode);
    return true;
  }
  if (file.keep || draft.touched.includes(path)) return false;
  await update(following, path, undefined, file);
  return true;
}

async function update(
  following: Following,
  path: string,
  hash: string | undefined,
  file: RenderedFile,
): Promise<void> {
  const { draft, run, format } = following;
  const ours = attempt(() => draft.read(path));
  if (hash === (file.text === undefined ? hashOf(file.bytes) : hashOfText(file.text, run.words))) {
    // An earlier run has left its markers.
    if (typeof ours === 'string' && ours.includes(`<<<<<<< ${MARKERS.labels.ours}\n`))
      following.conflicts.add(path);
    return;
  }
  const base = hash && baseOf(following, hash, ours);
  if (file.text === undefined || typeof ours !== 'string') {
    const now = hashOnDisk(draft, path);
    if (now === hash || base === ours) draft.write(path, file.bytes, file.mode);
    else if (now !== hashOf(file.bytes))
      leaveToUser(
        following,
        path,
        'Both you and the template have changed it, and it is not text, so yours stays',
      );
    return;
  }
  const unresolved = !following.conflicts.has(path) && findMergeConflict(ours);
  if (unresolved && !findMergeConflict(file.text)) throw placed(path, unresolved);

  const [theirs, formatted] = await Promise.all([
    format(path, file.text),
    base === undefined || base === ours ? base : formatIfValid(following, path, base),
  ]);
  // With no base, nobody can say which side a difference comes from.
  if (formatted === undefined)
    return writeMerged(following, path, narrowConflict({ base: '', ours, theirs }));
  const merged = mergeCode(path, { base: formatted, ours, theirs });
  if (isClean(merged)) return writeMerged(following, path, merged);
  // The formatter or its settings may be newer than the file.
  const retried = mergeCode(path, {
    base: formatted,
    ours: await formatIfValid(following, path, ours),
    theirs,
  });
  const sizeOf = (pieces: readonly Piece[]): number =>
    conflictsIn(pieces).reduce((size, one) => size + 1 + one.ours.length, 0);
  writeMerged(following, path, sizeOf(retried) < sizeOf(merged) ? retried : merged);
}

async function drop(following: Following, path: string, hash: string): Promise<void> {
  const { draft } = following;
  const ours = attempt(() => draft.read(path));
  const base = baseOf(following, hash, ours);
  const isUntouched =
    base === undefined || typeof ours !== 'string'
      ? hashOnDisk(draft, path) === hash
      : ours === base ||
        (await formatIfValid(following, path, ours)) === (await formatIfValid(following, path, base));
  if (isUntouched) {
    draft.remove(path);
    tidy(draft, path);
  } else draft.warn(`${path} is no longer in the template. It has been edited, so it stays`);
}

/** The stored text goes if the run that first had it is undone, but an untouched file is its own base. */
function baseOf(
  { draft, run }: Following,
  hash: string,
  ours: string | DocketryError | undefined,
): string | undefined {
  return typeof ours === 'string' && hashOfText(ours, run.words) === hash
    ? ours
    : loadText(draft, hash, run.words);
}

const MARKERS = { size: 7, labels: { ours: 'yours', base: 'generated', theirs: 'template' } };

export function writeMerged({ draft, conflicts }: Following, path: string, pieces: readonly Piece[]): void {
  if (!isClean(pieces)) conflicts.add(path);
  draft.overwrite(path, withMarkers(pieces, MARKERS));
}

/** For a conflict that markers cannot show. */
export function leaveToUser({ draft, conflicts }: Following, path: string, reason: string): void {
  conflicts.add(path);
  draft.warn(reason.includes(path) ? reason : `${path}: ${reason}`);
}

/** Only the new text must pass the formatter: someone may be in the middle of an edit. */
export function formatIfValid({ format }: Following, path: string, text: string): Promise<string> {
  return format(path, text).catch((error: unknown) => {
    if (error instanceof DocketryError && error.code === 'command-failed') return text;
    throw error;
  });
}

function hashOnDisk({ workspace, moves }: Draft, path: string): string {
  const [source = path] = [...moves].find(([, to]) => to === path) ?? [];
  return hashOf(readFileBytes(confine(workspace, source)) ?? '');
}

/** Has the folders above a file removed, if nothing is left in them. */
function tidy(draft: Draft, path: string): void {
  const folder = posix.dirname(path);
  if (folder === '.') return;
  tidy(draft, folder);
  if (!draft.emptied.includes(folder)) draft.emptied.push(folder);
}
