import { Draft } from '../../changes/draft.ts';
import { Holders } from '../../query/claims/holders.ts';
import { staleAfterOf, type TakeOverOptions } from '../../query/claims/take-over.ts';
import { type Claim, toClaim } from '../../query/claims/to-claim.ts';
import { dropText, gather } from '../../query/gather-records.ts';
import type { Warning } from '../../util/errors.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface ClaimsQuery extends Pick<TakeOverOptions, 'staleAfter'> {
  kind?: string | undefined;
}

/** Who holds which open record, in this worktree or another. A record that is started and assigned counts as claimed. */
export function listClaims(
  workspace: Workspace,
  query: ClaimsQuery = {},
): { claims: Claim[]; warnings: Warning[] } {
  const staleAfter = staleAfterOf(query);
  const holders = new Holders(workspace);
  const { records, warnings } = gather(new Draft(workspace), query.kind, { sift: dropText });
  const claims = records.flatMap((record) => {
    const hold = holders.holdOn(record);
    return hold ? toClaim(workspace, record, hold, staleAfter) : [];
  });
  return { claims, warnings };
}
