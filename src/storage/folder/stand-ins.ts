// A folder that lacks its main file is read through another, and through one only.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { contentsOf } from '../../changes/whole-folder.ts';
import type { Kind } from '../../kinds/kind.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { compareText } from '../../util/words.ts';
import type { FileMatcher } from '../match-file.ts';
import { type KindFile, namedFolderOf } from '../record.ts';

/** Whether the file is a stand-in that its folder does not need. */
export function isSpareStandIn(draft: Draft, kind: Kind, match: FileMatcher, file: KindFile): boolean {
  const main = file.place.standsInFor;
  const folder = main && namedFolderOf(file);
  if (!main || !folder) return false;
  // A folder inside a record is part of that record.
  for (let above = folder; above.length > kind.dir.length + 1; above = posix.dirname(above))
    if (draft.exists(`${above}/${main}`)) return true;
  const contents = attempt(() => contentsOf(draft, folder));
  const rank = ({ place }: KindFile): number => kind.places.indexOf(place);
  const [best] = (contents instanceof DocketryError ? [] : contents.files)
    .flatMap((path) => match(path) ?? [])
    .filter((other) => namedFolderOf(other) === folder)
    .sort((a, b) => rank(a) - rank(b) || compareText(a.path, b.path));
  return best !== undefined && best.path !== file.path;
}
