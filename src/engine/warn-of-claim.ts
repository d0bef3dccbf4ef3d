import { actorOptionsOf, resolveActor } from '../changes/actor.ts';
import type { Draft } from '../changes/draft.ts';
import { assigneeField } from '../query/claims/assignees.ts';
import { Holders, isHeldBy } from '../query/claims/holders.ts';
import { describeClaim, toClaim } from '../query/claims/to-claim.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import type { Update } from './update.ts';

const holdersByDraft = new WeakMap<Draft, Holders | undefined>();

/** For the operations that deal with claims themselves. */
export function skipClaimWarnings(draft: Draft): void {
  holdersByDraft.set(draft, undefined);
}

/** Anyone may move or reassign a claimed record, as a reviewer does, but not without being told. */
export function warnOfClaim(draft: Draft, record: StoredRecord, { state, fields = {} }: Update): void {
  const isMove = state !== undefined && state.name !== record.state;
  if (!isMove && !Object.hasOwn(fields, assigneeField(record)?.name ?? '')) return;
  const { workspace } = draft;
  if (!holdersByDraft.has(draft)) holdersByDraft.set(draft, new Holders(workspace));
  const hold = holdersByDraft.get(draft)?.holdOn(record);
  if (!hold?.stored || isHeldBy(hold, resolveActor(workspace, actorOptionsOf(draft)))) return;
  const notice = `${refOf(record)} was ${describeClaim(toClaim(workspace, record, hold))}`;
  if (!draft.notices.includes(notice)) draft.notices.push(notice);
}
