import { resolveActor } from '../../changes/actor.ts';
import { type ClaimWriter, withClaimsLocked } from '../../changes/claim-store.ts';
import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { finalizeRecord, named, type RecordResult } from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { giveBack, leave } from '../../engine/take-record.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { assigneesOf } from '../../query/claims/assignees.ts';
import { Holders, isHeldBy } from '../../query/claims/holders.ts';
import { assertMayTake, type TakeOverOptions } from '../../query/claims/take-over.ts';
import { findRecord } from '../../query/find-record.ts';
import { gather } from '../../query/gather-records.ts';
import { listed, refOf, type StoredRecord } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface DropOptions extends WriteOptions, TakeOverOptions {
  kind?: string | undefined;
}

/** Gives a claimed record back, so that another can take it. With no ref, it is the one record that the actor holds. */
export async function dropClaim(
  workspace: Workspace,
  ref?: string,
  options: DropOptions = {},
): Promise<RecordResult> {
  const task = (writer?: ClaimWriter): Promise<RecordResult> => drop(workspace, ref, options, writer);
  return options.dryRun ? task() : withClaimsLocked(workspace, task);
}

async function drop(
  workspace: Workspace,
  ref: string | undefined,
  options: DropOptions,
  writer?: ClaimWriter,
): Promise<RecordResult> {
  const actor = resolveActor(workspace, options);
  const holders = new Holders(workspace);
  const { stored, ...result } = await commit(workspace, { ...options, dryRun: !writer }, (draft) => {
    const kind = options.kind ? loadKind(workspace, options.kind) : undefined;
    const record =
      ref === undefined ? onlyClaimOf(draft, holders, actor, options.kind) : findRecord(draft, ref, kind);
    const hold = holders.holdOn(record);
    if (!hold) throw new DocketryError('not-allowed', `${refOf(record)} is not claimed`);
    const isMine = isHeldBy(hold, actor);
    if (!isMine) assertMayTake(workspace, record, hold, options);
    if (hold.elsewhere?.record && Object.keys(hold.stored?.replaced ?? {}).length)
      draft.notices.push(`Its copy in ${hold.elsewhere.root} is left as it is`);
    const operation = new Operation(draft, { warnsOfClaims: false });
    // Of several assignees, the others carry on.
    const isShared = isMine && hold.actors.length > 1;
    const given = isShared
      ? leave(operation, record, actor)
      : giveBack(operation, record, hold.actors, hold.stored);
    // Where the record itself now shows that it is free, the stored claim stays, so that undo makes it hold again.
    const isShown =
      !hold.elsewhere &&
      !isShared &&
      assigneesOf(given).length < assigneesOf(record).length &&
      !holders.holdOn(given);
    return {
      result: {
        ...finalizeRecord(operation, given),
        stored: isShown ? undefined : holders.storedFor(record),
      },
      summary: `drop the claim on ${named([record])}`,
    };
  });
  if (stored) writer?.remove(stored);
  return result;
}

function onlyClaimOf(draft: Draft, holders: Holders, actor: string, kind: string | undefined): StoredRecord {
  const held = gather(draft, kind).records.flatMap((record) => {
    const hold = holders.holdOn(record);
    return hold && isHeldBy(hold, actor) ? { record, hold } : [];
  });
  // Agents that share a name tell their claims apart by the worktree.
  const here = held.filter(({ hold }) => !hold.elsewhere).map(({ record }) => record);
  if (here[0] && here.length === 1) return here[0];
  if (!here.length) throw new DocketryError('not-found', `${actor} has claimed nothing in ${holders.root}`);
  throw new DocketryError(
    'ambiguous',
    `${actor} holds ${here.length} records. Name the one to drop:${listed(here)}`,
  );
}
