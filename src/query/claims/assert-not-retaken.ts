import { DocketryError } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { Holders } from './holders.ts';
import { describeClaim, toClaim } from './to-claim.ts';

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
