import { assertMayCarry } from '../../changes/boundaries.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { Draft } from '../../changes/draft.ts';
import { draftFor } from '../../changes/shared-draft.ts';
import {
  optionsOf,
  originOf,
  ownTextOf,
  renderPage,
  withChecksum,
  withOwnText,
} from '../../insights/overview/page-file.ts';
import { buildStatusPage, type PartOptions } from '../../insights/overview/status-page.ts';
import { Survey } from '../../insights/survey.ts';
import { findRecord } from '../../query/find-record.ts';
import { refOf } from '../../storage/record.ts';
import { markdownRenderer } from '../../syntax/markdown/render.ts';
import { attempt, DocketryError, type Warning } from '../../util/errors.ts';
import { loadHasher } from '../../util/hash.ts';
import { toSlug } from '../../util/slug.ts';
import { workspacePath } from '../../workspace/confine.ts';
import { STATUS_PAGE, type Workspace } from '../../workspace/workspace.ts';

/** The page keeps `where`, `group` and `parts`, and uses them again if none of the three is given. */
export interface ReportOptions extends WriteOptions, PartOptions {
  /** Markdown for the top of the page. Without it, the page keeps the text that it has there. */
  text?: string | undefined;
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
  const present = new Draft(workspace);
  const subject = options.ref === undefined ? undefined : findRecord(present, options.ref);
  const path = workspacePath(
    workspace,
    options.out || (subject ? `${toSlug(refOf(subject))}.html` : STATUS_PAGE),
  );
  if (subject) assertMayCarry(present, subject.path, path);
  const { where, group, parts, text } = options;
  const previous = attempt(() => present.read(path));
  const isChosen = [where, group, parts].some((option) => option !== undefined);
  const choice = isChosen ? { where, group, parts } : optionsOf(typeof previous === 'string' ? previous : '');
  const { page, warnings } = await buildStatusPage(new Survey(draftFor(present, path)), subject, choice);
  const hash = await loadHasher();
  const blank = renderPage(page, choice);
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
    if (origin === 'unchecked')
      draft.notices.push(
        `${path} had no checksum to show edits by hand. If it had any, undo brings them back`,
      );
    const own = text === undefined ? ownTextOf(old ?? '') : markdownRenderer(text)();
    const html = withChecksum(withOwnText(blank, own), hash);
    if (old === undefined) draft.create(path, html);
    else draft.overwrite(path, html);
    return { result: { path, warnings }, summary: `report to ${path}` };
  });
}
