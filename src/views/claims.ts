import type { WaitResult } from '../api/read/wait-for.ts';
import type { UndoResult } from '../api/write/undo.ts';
import { type Claim, describeClaim } from '../query/claims/to-claim.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { refFor } from './records.ts';

export const claimLine = (claim: Claim): string => `${claim.ref}  ${claim.title}  ${describeClaim(claim)}`;

export const claimedLine = ({ ref, title, actor }: Claim): string => `Claimed ${ref} for ${actor}: ${title}`;

export function waitedLine(workspace: Workspace, { record, worktree }: WaitResult, isNamed: boolean): string {
  const place = worktree ? ` in ${worktree}` : '';
  return `${refFor(workspace, record)} is ${isNamed ? record.state : 'ready'}${place}: ${record.title}`;
}

export const undoneLine = ({ undone, actor }: UndoResult): string =>
  `Undid: ${undone}${actor ? ` (by ${actor})` : ''}`;
