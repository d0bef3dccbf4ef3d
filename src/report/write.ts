import { commit, type WriteOptions, type WriteResult } from '../changes/commit.ts';
import { Draft } from '../changes/draft.ts';
import { attempt, DocketryError } from '../errors.ts';
import { refOf, type Warning } from '../records/record.ts';
import { findRecord } from '../records/refs.ts';
import { toSlug } from '../text/slug.ts';
import { workspacePath } from '../workspace/confine.ts';
import { STATUS_PAGE, type Workspace } from '../workspace/workspace.ts';
import { buildModel } from './model.ts';
import { GENERATOR_MARK, renderPage } from './page.ts';

export interface ReportOptions extends WriteOptions {
  /** Report on this record and its parts, and not on the whole workspace. */
  ref?: string | undefined;
  /** Relative to the root. Default: `project_status.html`, or for one record a name made from its ref. */
  out?: string | undefined;
  /** Replace a file that docketry did not write. */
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
  const page = await renderPage(model);
  return commit(workspace, options, (draft) => {
    const old = draft.exists(path) ? attempt(() => draft.read(path)) : undefined;
    if (old instanceof DocketryError) throw old;
    if (old && !old.slice(0, 1000).includes(GENERATOR_MARK) && !options.force) {
      throw new DocketryError(
        'conflict',
        `${path} was not written by docketry. Choose another file with --out, or replace it with --force`,
      );
    }
    if (old === undefined) draft.create(path, page);
    else draft.edit(path, () => page);
    return { result: { path, warnings: model.warnings }, summary: `report to ${path}` };
  });
}
