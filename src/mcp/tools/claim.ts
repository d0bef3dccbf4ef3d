import * as z from 'zod/mini';
import { waitFor } from '../../api/read/wait-for.ts';
import { claimRecord } from '../../api/write/claim-record.ts';
import { dropClaim } from '../../api/write/drop-claim.ts';
import { claimedLine, waitedLine } from '../../views/claims.ts';
import { recordLine, summary, written } from '../replies.ts';
import { defineTool, described, dryRun, optionalText } from '../tool.ts';

/** Clients give up on a call after a minute, unless they are told otherwise. */
const DEFAULT_WAIT = 50;

export const claimRecordTool = defineTool({
  name: 'claim_record',
  description: 'Start a record and assign it to you. No ref takes the best ready one.',
  effect: 'changes',
  input: {
    ref: optionalText(),
    kind: optionalText(),
    as: optionalText('Your name'),
    wait: optionalText('Such as 45s'),
    drop: z.optional(z.boolean()),
    take_over: described(z.optional(z.boolean()), 'If stale'),
    dry_run: dryRun,
  },
  async run(workspace, { ref, kind, as, wait, drop, take_over: takeOver }, given) {
    const options = { ...given, actor: as ?? given.actor, kind, takeOver };
    if (drop) {
      const result = await dropClaim(workspace, ref, options);
      const headline = `Dropped the claim on ${recordLine(workspace, result.record)}`;
      return written(result, headline, headline);
    }
    const result = await claimRecord(workspace, ref, { ...options, wait });
    const reply = written(result, claimedLine(result.claim), claimedLine(result.claim));
    return result.dryRun ? { ...reply, text: `Would claim ${result.claim.ref}. ${reply.text}` } : reply;
  },
});

export const waitForTool = defineTool({
  name: 'wait_for',
  description: 'Wait until ref is finished or in state. With no ref, until work is ready.',
  effect: 'reads',
  input: {
    ref: optionalText(),
    state: optionalText(),
    kind: optionalText(),
    timeout: optionalText(`Default ${DEFAULT_WAIT}s`),
  },
  async run(workspace, { ref, timeout = DEFAULT_WAIT, ...query }, options) {
    const result = await waitFor(workspace, ref, { ...options, ...query, timeout });
    return summary(result, waitedLine(workspace, result, ref !== undefined));
  },
});
