import { refOf, type StoredRecord } from '../../storage/record.ts';
import { describeDuration, parseDuration } from '../../util/duration.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { type Hold, Holders } from './holders.ts';
import { type Claim, describeClaim, STALE_AFTER, toClaim } from './to-claim.ts';

export interface TakeOverOptions {
  /** Go ahead although the record has a stale claim. */
  takeOver?: boolean | undefined;
  /** Go ahead although the named record has a claim, stale or not. */
  force?: boolean | undefined;
  /** How long a holder may be silent: seconds, or a time such as `30m`. Default: 4 hours. */
  staleAfter?: number | string | undefined;
}

export function staleAfterOf({ staleAfter }: Pick<TakeOverOptions, 'staleAfter'>): number {
  return staleAfter === undefined ? STALE_AFTER : parseDuration('stale-after', staleAfter);
}

/** Refuses, naming the holder, unless the options allow the claim to be overridden. Gives that claim. */
export function assertMayTake(
  workspace: Workspace,
  record: StoredRecord,
  hold: Hold,
  options: TakeOverOptions,
): Claim {
  const staleAfter = staleAfterOf(options);
  const claim = toClaim(workspace, record, hold, staleAfter);
  if (options.force || (options.takeOver && claim.stale)) return claim;
  const advice = claim.stale
    ? '. To take it over, add --take-over'
    : options.takeOver && !claim.finished
      ? `. It goes stale after ${describeDuration(staleAfter)} without a write by its holder. --force takes it now`
      : '';
  throw new DocketryError('claimed', `${refOf(record)} was ${describeClaim(claim)}${advice}`);
}

/** Refuses to bring back a claim on a record that another worktree has taken since. `summary` is the step's. */
export function assertNotRetaken(workspace: Workspace, summary: string): void {
  const holders = new Holders(workspace);
  for (const claim of holders.claims) {
    if (claim.root === holders.root || !`${summary} `.includes(` ${claim.ref} `)) continue;
    const record = holders.recordAt(holders.root, claim);
    const hold = record && holders.holdOn(record);
    if (record && hold?.elsewhere)
      throw new DocketryError(
        'claimed',
        `${claim.ref} was ${describeClaim(toClaim(workspace, record, hold))}`,
      );
  }
}
