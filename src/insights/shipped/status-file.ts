import { readForeignSetting } from '../../kinds/foreign-setting.ts';
import { entryAt } from '../../storage/loose-file.ts';
import { confine, workspacePath } from '../../workspace/confine.ts';
import { STATUS_PAGE, type Workspace } from '../../workspace/workspace.ts';

const SETTING = { file: '.arkhe.yaml', key: 'roadmap.status_file' };
const USUAL = 'docs/PROJECT-STATUS.md';

/** The files that say where the project stands, of those that exist: the one in Markdown, then the status page. */
export function statusFiles(workspace: Workspace): string[] {
  const named = workspacePath(workspace, readForeignSetting(workspace, SETTING) ?? USUAL);
  const present = [...new Set([named, STATUS_PAGE])].filter((path) => entryAt(workspace, path) === 'file');
  for (const path of present) confine(workspace, path);
  return present;
}
