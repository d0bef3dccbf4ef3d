import { resolveActor } from '../changes/actor.ts';
import { assigneeField } from '../query/claims/assignees.ts';
import { isHeldBy } from '../query/claims/holders.ts';
import { describeClaim, toClaim } from '../query/claims/to-claim.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import type { Operation } from './operation.ts';
import type { Update } from './update.ts';

/** Anyone may move or reassign a claimed record, as a reviewer does, but not without being told. */
export function warnOfClaim(
  operation: Operation,
  record: StoredRecord,
  { state, fields = {} }: Update,
): void {
  const { draft } = operation;
  if (!operation.warnsOfClaims) return;
  const isMove = state !== undefined && state.name !== record.state;
  if (!isMove && !Object.hasOwn(fields, assigneeField(record)?.name ?? '')) return;
  const { workspace, author } = draft;
  const hold = operation.holders.holdOn(record);
  if (hold?.stored && !isHeldBy(hold, resolveActor(workspace, author)))
    draft.warn(`${refOf(record)} was ${describeClaim(toClaim(workspace, record, hold))}`);
}
