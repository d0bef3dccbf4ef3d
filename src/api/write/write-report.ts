import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { Draft } from '../../changes/draft.ts';
import { buildModel } from '../../insights/report/model.ts';
import { renderPage } from '../../insights/report/page.ts';
import { originOf, sealPage } from '../../insights/report/seal.ts';
import { findRecord } from '../../query/find-record.ts';
import { refOf } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { loadHasher } from '../../util/hash.ts';
import { toSlug } from '../../util/slug.ts';
import type { Warning } from '../../util/warning.ts';
import { workspacePath } from '../../workspace/confine.ts';
import { STATUS_PAGE, type Workspace } from '../../workspace/workspace.ts';

export interface ReportOptions extends WriteOptions {
  /** Report on this record and its parts, and not on the whole workspace. */
  ref?: string | undefined;
  /** Relative to the root. Default: `project_status.html`, or for one record a name made from its ref. */
  out?: string | undefined;
  /** Replace a file that docketry did not write, or a page that has been edited since. */
  force?: boolean | undefined;
}

/** Writes a status page: one HTML file that needs no network. */
export async function writeReport(
  workspace: Workspace,
  options: ReportOptions = {},
): Promise<WriteResult & { path: string; warnings: Warning[] }> {
  const subject = options.ref === undefined ? undefined : findRecord(new Draft(workspace), options.ref);
  const path = workspacePath(
    workspace,
    options.out || (subject ? `${toSlug(refOf(subject))}.html` : STATUS_PAGE),
  );
  const model = buildModel(workspace, subject);
  const hash = await loadHasher();
  const page = sealPage(await renderPage(model), hash);
  return commit(workspace, options, (draft) => {
    const old = draft.exists(path) ? attempt(() => draft.read(path)) : undefined;
    if (old instanceof DocketryError) throw old;
    const origin = old && !options.force ? originOf(old, hash) : undefined;
    if (origin === 'foreign' || origin === 'edited') {
      const problem =
        origin === 'foreign' ? 'was not written by docketry' : 'has been edited since docketry wrote it';
      throw new DocketryError(
        'conflict',
        `${path} ${problem}. Choose another file with --out, or replace it with --force`,
      );
    }
    if (origin === 'unsealed')
      draft.notices.push(
        `${path} had no checksum to show edits by hand. If it had any, undo brings them back`,
      );
    if (old === undefined) draft.create(path, page);
    else draft.overwrite(path, page);
    return { result: { path, warnings: model.warnings }, summary: `report to ${path}` };
  });
}
