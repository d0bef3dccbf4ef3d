// Merges a file that git has left conflict markers in, as the driver would have.

import { Draft } from '../../changes/draft.ts';
import type { Repository } from '../../git/repository.ts';
import { CONFLICT_MESSAGE, markerLines } from '../../syntax/merge-conflict.ts';
import { attempt } from '../../util/errors.ts';
import { type MergeOptions, mergeFile } from '../merge-file.ts';
import { describeRenumbering, type Renumbering } from '../renumberings.ts';
import { conflictsIn, isClean, type MarkerStyle, type Piece, viewOf, withMarkers } from '../text/pieces.ts';
import { readMarkers } from '../text/read-markers.ts';
import { mapVersions } from '../versions.ts';
import { carryEdits } from './carry-edits.ts';
import { type ConflictSource, findConflictSource } from './conflict-versions.ts';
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
