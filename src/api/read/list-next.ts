import { type ActorOptions, namedActor, resolveActor } from '../../changes/actor.ts';
import { surveyFilter } from '../../insights/select-records.ts';
import type { Suggestion } from '../../insights/standing.ts';
import { suggest } from '../../insights/suggest.ts';
import { Survey } from '../../insights/survey.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { isHeldBy } from '../../query/claims/holders.ts';
import type { Listing } from '../../query/gather-records.ts';
import type { FilterOptions } from '../../query/parse-filter.ts';
import type { StoredRecord } from '../../storage/record.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface NextOptions extends ActorOptions, FilterOptions {
  kind?: string | undefined;
  /** Default: 5. */
  limit?: number | undefined;
}

/** The open work that can start now, most worth doing first. What another has claimed is left out. */
export function listNext(workspace: Workspace, options: NextOptions = {}): Listing<Suggestion> {
  if (options.kind) loadKind(workspace, options.kind);
  const survey = new Survey(workspace);
  const records = survey.records.filter(surveyFilter(survey, options)).filter(offeredTo(survey, options));
  return { records: suggest(survey, records, options), warnings: survey.warnings };
}

function offeredTo({ holders, draft }: Survey, options: ActorOptions): (record: StoredRecord) => boolean {
  const isNamed = namedActor(options) !== undefined;
  if (!isNamed && !holders.claims.length) return () => true;
  const actor = resolveActor(draft.workspace, options);
  return (record) => {
    const hold = holders.holdOn(record);
    // A board may call its owner @me, so a mere assignment hides nothing from someone who has given no name.
    if (!hold || (!hold.stored && !isNamed)) return true;
    // Agents often share a name, so a claim from another worktree is another's.
    return !hold.elsewhere && isHeldBy(hold, actor);
  };
}
