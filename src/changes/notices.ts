import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ABSENT, tolerate } from '../util/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Change } from './change.ts';
import { canGiveTo } from './owner.ts';

/**
 * An edit replaces a file with a new one, so that nobody sees it half written. These notices tell the user what the
 * new file cannot keep: hard links, and sometimes the owner or the mode.
 */
export function replacementNotices(workspace: Workspace, changes: readonly Change[]): string[] {
  return changes.flatMap(({ path, from = path, before, after, mode = 0, newMode = mode }) => {
    const stats =
      before && after && tolerate([...ABSENT, 'EACCES'], () => statSync(resolve(workspace.root, from)));
    if (!stats) return [];
    const notices: string[] = [];
    if (mode & ~newMode)
      notices.push(
        `${path} gets the mode ${newMode.toString(8)}, to keep the text that it receives as private as it was`,
      );
    if (stats.nlink > 1) notices.push(`${path} is split from its other hard links, which keep the old text`);
    if (!canGiveTo(stats))
      notices.push(`${path} gets a new owner or group, since only root can keep the ones that it had`);
    return notices;
  });
}
