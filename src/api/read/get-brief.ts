import { Draft } from '../../changes/draft.ts';
import { type Brief, readBrief } from '../../insights/living/brief.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export type { Brief };

/** A summary in the words of the files themselves, as the first kind with a view named `brief` and a record lays it out. */
export function getBrief(workspace: Workspace): Brief {
  return readBrief(new Draft(workspace)).brief;
}
