import type { Draft } from '../changes/draft.ts';
import { parseValue } from '../kinds/fields/values.ts';
import { addLinks } from '../links/follow.ts';
import type { Graph } from '../links/graph.ts';
import { isSameTarget, type OuterTarget, outerRef, outerTargetOf } from '../links/outer-targets.ts';
import { assertShared } from '../storage/loose-file.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { quoted } from '../util/words.ts';

/** Links a record to a file, a commit or a URL, unless it has that link. */
export function addOuterLink(
  draft: Draft,
  graph: Graph,
  { from, type, to }: { from: StoredRecord; type: string; to: OuterTarget },
): void {
  const ref = outerRef(draft.workspace, to);
  if (type === 'parent')
    throw new DocketryError('invalid-value', `A parent must be a record, and ${quoted(ref)} is not one`);
  if (/^(?:javascript|vbscript|data):/i.test(ref))
    throw new DocketryError('invalid-value', `${quoted(ref)} is a script, and not an address`);
  parseValue({ name: 'target', type: 'text', label: '', homes: [], maxLength: 2000 }, ref);
  if (to.sort === 'file') assertShared(draft.workspace, to.name);
  const isThere = graph.looseEnds(from).some((link) => {
    const target = link.type === type && outerTargetOf(draft, link);
    return target && isSameTarget(target, to);
  });
  if (isThere) return;
  // What a private record links to is its text too.
  draft.titles.push({ path: from.path, names: [to.name] });
  if (type === 'depends_on') draft.notices.push(`${ref} has no state, so it does not block ${refOf(from)}`);
  addLinks(draft, [{ from, type, to: ref }]);
}
