import type { Suggestion } from '../../insights/standing.ts';
import { suggest } from '../../insights/suggest.ts';
import { Survey } from '../../insights/survey.ts';
import { loadKind } from '../../kinds/catalog.ts';
import type { Listing } from '../../query/gather-records.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface NextOptions {
  kind?: string | undefined;
  /** Default: 5. */
  limit?: number | undefined;
}

/** The open work that can start now, most worth doing first. */
export function listNext(workspace: Workspace, options: NextOptions = {}): Listing<Suggestion> {
  if (options.kind) loadKind(workspace, options.kind);
  const survey = new Survey(workspace);
  return { records: suggest(survey, survey.records, options), warnings: survey.warnings };
}
