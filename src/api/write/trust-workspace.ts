import { grantTrust, isGranted, revokeTrust, type TrustTerms, trustTerms } from '../../workspace/trust.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface TrustOptions {
  /** Take the trust back, from every worktree of the clone. */
  revoke?: boolean | undefined;
  /** Only say what trust would allow. */
  dryRun?: boolean | undefined;
}

export interface TrustResult extends TrustTerms {
  root: string;
  /** Whether the user's settings say so now. */
  trusted: boolean;
  dryRun?: true;
}

/** Records in the user's own settings that the workspace may run and fetch what its docketry.yaml now names. */
export function trustWorkspace(workspace: Workspace, { revoke, dryRun }: TrustOptions = {}): TrustResult {
  if (!dryRun) (revoke ? revokeTrust : grantTrust)(workspace);
  return {
    root: workspace.root,
    trusted: isGranted(workspace),
    ...trustTerms(workspace),
    ...(dryRun && { dryRun }),
  };
}
