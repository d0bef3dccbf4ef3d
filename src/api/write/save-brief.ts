import { posix } from 'node:path';
import { assertMayCarry } from '../../changes/boundaries.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { draftFor } from '../../changes/shared-draft.ts';
import { briefMarkdown, readBrief } from '../../insights/living/brief.ts';
import { checkFile } from '../../insights/living/check-views.ts';
import { mend } from '../../insights/living/refresh-views.ts';
import { stemOf } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Brings the brief's file up to date, and keeps today's text in `archive/` beside it, where it will not change again. */
export function saveBrief(
  workspace: Workspace,
  options: WriteOptions = {},
): Promise<WriteResult & { path: string; archived: string }> {
  return commit(workspace, options, (draft) => {
    const { brief, record, path, source } = readBrief(draft);
    if (!path) throw new DocketryError('invalid-kind', "The kind's brief names no file to be saved in");
    assertMayCarry(draft, record.path, path);
    if (!draft.exists(path)) draft.create(path, source);
    else if (draft.read(path) !== source)
      throw new DocketryError(
        'conflict',
        `${path} has no views, so it is somebody's own text. Move it away first`,
      );
    mend(draft, checkFile(draft, path));
    const name = `${stemOf(path).replace(/[-_]current$/i, '')}-${brief.date}.md`;
    const archived = posix.join(posix.dirname(path), 'archive', name);
    for (const from of [record.path, path]) assertMayCarry(draft, from, archived);
    const snapshot = `${briefMarkdown(readBrief(draftFor(draft, archived)).brief)}\n`;
    if (draft.exists(archived)) draft.overwrite(archived, snapshot);
    else draft.create(archived, snapshot);
    return { result: { path, archived }, summary: `save the brief to ${path}` };
  });
}
