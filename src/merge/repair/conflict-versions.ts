// Gets back from git the three versions of a file that has conflict markers in it.

import { commitNamed, filesAt, lastCommit } from '../../git/commits.ts';
import { currentMeeting, type Meeting, meetingAt } from '../../git/meetings.ts';
import type { Repository } from '../../git/repository.ts';
import { readText } from '../../syntax/text-file.ts';
import { mergePlain } from '../text/merge-plain.ts';
import { type Piece, viewOf } from '../text/pieces.ts';
import { mapVersions, SIDES, type Versions } from '../versions.ts';

export interface ConflictSource {
  texts: Versions<string>;
  meeting: Meeting;
  /** Whether the file is as git left it, so that merging it afresh loses nobody's edit. */
  isUntouched: boolean;
}

/** Undefined if no merge that git knows of made the markers. */
export function findConflictSource(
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
