import { type ActorOptions, namedActor, resolveActor } from '../../changes/actor.ts';
import { type Blocked, toBlocked } from '../../insights/blocked.ts';
import { surveyFilter } from '../../insights/select-records.ts';
import { suggest } from '../../insights/suggest.ts';
import { type OverviewRecord, type Suggestion, Survey, toOverviewRecord } from '../../insights/survey.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { dependencyOrder } from '../../links/walk.ts';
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

export interface Waves extends Listing<OverviewRecord & { wave: number }> {
  /** The refs of each wave. What is in one wave can run side by side once the earlier ones are done. */
  waves: string[][];
  /** Open work in no wave, because it waits for something that no wave finishes. */
  held: Blocked[];
}

export function listWaves(
  workspace: Workspace,
  { kind, where }: Pick<NextOptions, 'kind' | 'where'> = {},
): Waves {
  if (kind) loadKind(workspace, kind);
  const survey = new Survey(workspace);
  const work = new Set(
    survey.records.filter((record) => survey.isOpenWork(record) && survey.standingOf(record) !== 'parked'),
  );
  const needs = (record: StoredRecord): StoredRecord[] => {
    const parents = survey.parentsOf(record).filter((parent) => survey.isOpenWork(parent));
    const inherited =
      survey.standingOf(record) === 'blocked' ? parents.flatMap((parent) => survey.blockersOf(parent)) : [];
    const parts = survey.partsOf(record).filter((part) => work.has(part));
    return [...survey.blockersOf(record), ...inherited.filter((other) => other !== record), ...parts];
  };
  const waveOf = new Map<StoredRecord, number>();
  for (const record of dependencyOrder(work, needs).order) {
    const before = needs(record);
    const isStuck =
      !work.has(record) ||
      survey.isBlockedInItself(record) ||
      (!before.length && survey.standingOf(record) === 'blocked');
    // What is in a cycle, or is held, has no wave to come after.
    const wave = before.reduce((latest, other) => Math.max(latest, waveOf.get(other) ?? Infinity), 0) + 1;
    if (!isStuck && wave < Infinity) waveOf.set(record, wave);
  }
  const wanted = [...work]
    .filter((record) => [undefined, record.kind.name].includes(kind))
    .filter(surveyFilter(survey, { kind, where }));
  const records = wanted
    .flatMap((record) =>
      waveOf.has(record) ? { ...toOverviewRecord(survey, record), wave: waveOf.get(record) ?? 0 } : [],
    )
    .sort((a, b) => a.wave - b.wave);
  const waves: string[][] = Array.from({ length: records.at(-1)?.wave ?? 0 }, () => []);
  for (const { wave, ref } of records) waves[wave - 1]?.push(ref);
  return {
    records,
    waves,
    held: wanted.filter((record) => !waveOf.has(record)).map((record) => toBlocked(survey, record)),
    warnings: survey.warnings,
  };
}
