import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { regenerate } from '../../api/write/regenerate.ts';
import { TRACKED_FOLDER, withoutTracking } from '../../engine/tracking/stored-runs.ts';
import { counted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { written } from '../replies.ts';
import { defineTool, dryRun, optionalText, type Tool, values } from '../tool.ts';

const regenerateTool = defineTool({
  name: 'regenerate',
  description: 'Merge changed templates into the files that tracked generators wrote, keeping edits.',
  effect: 'changes',
  input: { kind: optionalText(), answers: values('For new questions'), dry_run: dryRun },
  async run(workspace, { kind, answers }, options) {
    const result = await regenerate(workspace, { ...options, kind, answers });
    const news = [...(result.news ?? []), ...result.conflicts.map((path) => `Conflict in ${path}`)];
    const changes = withoutTracking(result.changes);
    return written(
      { ...result, changes, ...(news.length && { news }) },
      `Regenerated ${counted(result.runs, 'run')}`,
    );
  },
});

/** Offered only where a run is tracked, so that no other agent pays for it. */
export const regenerateTools = ({ root }: Workspace): Tool[] =>
  existsSync(join(root, TRACKED_FOLDER)) ? [regenerateTool] : [];
