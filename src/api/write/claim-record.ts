import { resolveActor } from '../../changes/actor.ts';
import { type ClaimWriter, type KeptClaim, withClaimsLocked } from '../../changes/claim-store.ts';
import { commit, type WriteOptions } from '../../changes/commit.ts';
import { Draft } from '../../changes/draft.ts';
import { finalizeRecords, named, type RecordResult } from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { stateBeforeStart, takeRecord } from '../../engine/take-record.ts';
import { toBlocked } from '../../insights/blocked.ts';
import { findClaimable } from '../../insights/claimable.ts';
import { Survey } from '../../insights/survey.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { partFollower } from '../../links/standings.ts';
import { pointerTo } from '../../query/claims/claimed-records.ts';
import { Holders } from '../../query/claims/holders.ts';
import { assertMayTake, staleAfterOf, type TakeOverOptions } from '../../query/claims/take-over.ts';
import { type Claim, describeClaim } from '../../query/claims/to-claim.ts';
import { findRecord } from '../../query/find-record.ts';
import { describeStanding, ownStanding } from '../../query/own-standing.ts';
import { isClosed, keyOf, refOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { describeDuration, parseDuration, poll } from '../../util/duration.ts';
import { DocketryError } from '../../util/errors.ts';
import { reopened, type Workspace } from '../../workspace/workspace.ts';

export interface ClaimOptions extends WriteOptions, TakeOverOptions {
  /** Without a ref, the kind to choose from. */
  kind?: string | undefined;
  /** How long to wait until there is something to claim: seconds, or a time such as `10m`. */
  wait?: number | string | undefined;
}

export interface ClaimResult extends RecordResult {
  claim: Claim;
}

const PRUNE_AFTER_MS = 30 * 86_400_000;

/** Starts a record and assigns it to the actor, unless someone holds it. With no ref, it takes the best that is ready. */
export async function claimRecord(
  workspace: Workspace,
  ref?: string,
  options: ClaimOptions = {},
): Promise<ClaimResult> {
  if (options.kind) loadKind(workspace, options.kind);
  if (options.wait === undefined) return claimNow(workspace, ref, options);
  const seconds = parseDuration('wait', options.wait);
  let refusal = new DocketryError('nothing-ready', 'Nothing is ready to claim');
  const tryToClaim = async (): Promise<ClaimResult | undefined> => {
    try {
      const current = reopened(workspace);
      if (ref !== undefined) assertUnblocked(current, ref, options.kind);
      return await claimNow(current, ref, options);
    } catch (error) {
      if (!(error instanceof DocketryError) || !['nothing-ready', 'claimed'].includes(error.code))
        throw error;
      refusal = error;
      return undefined;
    }
  };
  const result = await poll(tryToClaim, seconds, options.signal);
  if (result) return result;
  throw new DocketryError(refusal.code, `Waited for ${describeDuration(seconds)}. ${refusal.message}`);
}

async function claimNow(
  workspace: Workspace,
  ref: string | undefined,
  options: ClaimOptions,
): Promise<ClaimResult> {
  const claim = (writer?: ClaimWriter): Promise<ClaimResult> =>
    ref === undefined ? claimBest(workspace, options, writer) : claimOne(workspace, ref, options, writer);
  return options.dryRun ? claim() : withClaimsLocked(workspace, claim);
}

async function claimBest(
  workspace: Workspace,
  options: ClaimOptions,
  writer?: ClaimWriter,
): Promise<ClaimResult> {
  const { kind, takeOver } = options;
  const query = {
    actor: resolveActor(workspace, options),
    kind,
    takeOver,
    staleAfter: staleAfterOf(options),
  };
  const except = new Map<string, string>();
  for (;;) {
    const best = findClaimable(workspace, { ...query, except });
    if (typeof best === 'string')
      throw new DocketryError('nothing-ready', [best, ...[...except.values()].slice(0, 5)].join('\n  '));
    try {
      return await claimOne(workspace, best.ref, { ...options, force: false }, writer);
    } catch (error) {
      // One record that its kind's rules keep from starting must not stop the queue.
      const passable = ['not-allowed', 'blocked', 'missing-value', 'ambiguous', 'claimed', 'not-found'];
      if (!(error instanceof DocketryError) || !passable.includes(error.code)) throw error;
      except.set(best.ref, error.message);
    }
  }
}

async function claimOne(
  workspace: Workspace,
  ref: string,
  options: ClaimOptions,
  writer: ClaimWriter | undefined,
): Promise<ClaimResult> {
  const actor = resolveActor(workspace, options);
  const holders = new Holders(workspace);
  const { stored, old, ...result } = await commit(workspace, { ...options, dryRun: !writer }, (draft) => {
    const kind = options.kind ? loadKind(workspace, options.kind) : undefined;
    const before = partFollower(draft)(findRecord(draft, ref, kind));
    if (isClosed(before))
      throw new DocketryError('not-allowed', `${refOf(before)} is ${before.state}, so it cannot be claimed`);
    const hold = holders.holdOn(before);
    if (hold)
      draft.notices.push(
        `${refOf(before)} was ${describeClaim(assertMayTake(workspace, before, hold, options))}`,
      );
    const operation = new Operation(draft, { warnsOfClaims: false });
    draft.notices.push(...(writer?.notices ?? []));
    const taken = takeRecord(operation, before, actor, hold?.actors ?? []);
    operation.advances.push({ record: taken.record, deed: 'be claimed' });
    const [record = taken.record] = finalizeRecords(operation, [taken.record]);
    if (!options.force) assertNotSetAside(record);
    const [time, { title }] = [new Date().toISOString(), record];
    // After a takeover, dropping the claim leads back to where the record was before the first one.
    const first = hold && !hold.elsewhere ? hold.stored : undefined;
    const isUnrecorded = hold !== undefined && !hold.stored;
    const stored = {
      ...pointerTo(draft, record),
      actor,
      time,
      root: holders.root,
      movedFrom:
        taken.movedFrom ?? first?.movedFrom ?? (isUnrecorded ? stateBeforeStart(before)?.name : undefined),
      replaced: {
        ...(hold && !hold.elsewhere ? emptied(taken.replaced) : taken.replaced),
        ...first?.replaced,
      },
    };
    const claim = { ref: stored.ref, title, actor, since: time, stale: false };
    return {
      result: { record: toRecord(record), claim, stored, old: holders.storedFor(before) },
      summary: `claim ${named([before])}`,
    };
  });
  if (!writer) return result;
  writer.add(stored);
  for (const claim of holders.claims) if (claim === old || isSpent(holders, claim)) writer.remove(claim);
  return result;
}

/** A claim starts a record where a move can do so. It cannot take one from under a heading such as Blocked. */
function assertNotSetAside(record: StoredRecord): void {
  if (['blocked', 'parked'].includes(ownStanding(record)))
    throw new DocketryError(
      'not-allowed',
      `${refOf(record)} cannot be claimed. ${describeStanding(record)}. Change that first, or add --force`,
    );
}

const emptied = (fields: object): Record<string, null> =>
  Object.fromEntries(Object.keys(fields).map((name) => [name, null]));

/** A claim outlives its work for a while, because other worktrees have the record open until they merge. */
function isSpent(holders: Holders, claim: KeptClaim): boolean {
  if (Date.now() - Date.parse(claim.time) < PRUNE_AFTER_MS) return false;
  const record = holders.recordAt(holders.root, claim);
  return !record || !holders.holdOn(record);
}

function assertUnblocked(workspace: Workspace, ref: string, kind: string | undefined): void {
  const key = keyOf(findRecord(new Draft(workspace), ref, kind ? loadKind(workspace, kind) : undefined));
  const survey = new Survey(workspace);
  const record = survey.records.find((one) => keyOf(one) === key);
  if (record && survey.standingOf(record) === 'blocked')
    throw new DocketryError(
      'nothing-ready',
      `${refOf(record)} is blocked. ${toBlocked(survey, record).reason}`,
    );
}
