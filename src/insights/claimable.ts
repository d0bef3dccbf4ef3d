// What a `claim` that names no record may take.
import { isSameActor } from '../changes/actor.ts';
import { assigneeField, assigneesOf } from '../query/claims/assignees.ts';
import { toClaim } from '../query/claims/to-claim.ts';
import { isStarted } from '../query/own-standing.ts';
import { placeOf, type StoredRecord } from '../storage/record.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { suggest } from './suggest.ts';
import { type Suggestion, Survey } from './survey.ts';

export interface ClaimQuery {
  actor: string;
  kind?: string | undefined;
  /** Whether a record with a stale claim counts, when no other is ready. */
  takeOver?: boolean | undefined;
  staleAfter?: number | undefined;
  /** Refs that were tried and refused. */
  except?: ReadonlyMap<string, unknown>;
}

/** The best record to take, or else why there is none. */
export function findClaimable(workspace: Workspace, query: ClaimQuery): Suggestion | string {
  const { actor, kind, takeOver, staleAfter, except } = query;
  const survey = new Survey(workspace);
  const { holders } = survey;
  const groups = new Map<Reason, StoredRecord[]>();
  const reasonFor = (record: StoredRecord): Reason => {
    const hold = holders.holdOn(record);
    if (hold) return toClaim(workspace, record, hold, staleAfter).stale ? 'stale' : 'claimed';
    if (survey.standingOf(record) === 'blocked') return 'blocked';
    if (survey.standingOf(record) === 'parked') return 'parked';
    if (isStarted(record)) return 'started';
    // Where every record must have an owner, the name does not mean that somebody is on it.
    const assignees = assigneeField(record)?.required ? [] : assigneesOf(record);
    if (!assignees.length) return 'free';
    return assignees.some((name) => isSameActor(name, actor)) ? 'free' : 'assigned';
  };
  for (const record of survey.records) {
    if (
      !survey.isOpenWork(record) ||
      (kind && record.kind.name !== kind) ||
      except?.has(survey.refOf(record))
    )
      continue;
    const reason = reasonFor(record);
    if (!groups.get(reason)?.push(record)) groups.set(reason, [record]);
  }
  const best = (reason: Reason): Suggestion | undefined =>
    suggest(survey, groups.get(reason) ?? [], { kind, limit: 1 })[0];
  return best('free') ?? (takeOver ? best('stale') : undefined) ?? explain(survey, groups, kind);
}

const REASONS = {
  claimed: 'claimed',
  stale: 'with a stale claim that can be taken over',
  blocked: 'blocked',
  started: 'started already',
  assigned: 'assigned to others',
  parked: 'set aside',
  free: 'with open parts',
};

type Reason = keyof typeof REASONS;

function explain(
  { warnings }: Survey,
  groups: Map<Reason, StoredRecord[]>,
  kind: string | undefined,
): string {
  const counts = [...groups].map(([reason, records]) => `${records.length} ${REASONS[reason]}`);
  const unread = warnings.slice(0, 3).map((warning) => `\n  ${placeOf(warning)}: ${warning.message}`);
  return (
    `${kind ? `No ${kind}` : 'Nothing'} is ready to claim${counts.length ? `. Open work: ${counts.join(', ')}` : ''}` +
    (unread.length ? `. Not everything could be read:${unread.join('')}` : '')
  );
}
