import { type Command, Option } from 'commander';
import { listClaims } from '../../../api/read/list-claims.ts';
import { type ClaimOptions, claimRecord } from '../../../api/write/claim-record.ts';
import { dropClaim } from '../../../api/write/drop-claim.ts';
import type { WriteResult } from '../../../changes/commit.ts';
import { DocketryError } from '../../../util/errors.ts';
import { toList } from '../../../util/value.ts';
import { claimedLine, claimLine } from '../../../views/claims.ts';
import { refFor } from '../../../views/records.ts';
import { yellow } from '../../../views/style.ts';
import { contextOf, examples, writingCommand } from '../../context.ts';
import { print, printAside, printResult, printWrite } from '../../output.ts';

interface Flags extends Pick<ClaimOptions, 'kind' | 'wait' | 'takeOver' | 'staleAfter' | 'force'> {
  drop?: boolean;
  list?: boolean;
}

export const claimCommand = (): Command =>
  writingCommand('claim')
    .description('start a record and assign it to yourself, unless another holds it')
    .argument('[ref]', 'default: the best one that is ready')
    .option('--kind <kind>', 'choose only among these')
    .option('--drop', 'give it back')
    .addOption(
      new Option('--wait <time>', 'wait this long for something to claim, such as 90s or 10m').conflicts(
        'drop',
      ),
    )
    .option('--take-over', 'go ahead although it has a stale claim')
    .option('--stale-after <time>', 'how long a holder may be silent (default: 4h)')
    .option('--force', 'go ahead although the named record has a claim, stale or not')
    .addOption(new Option('--list', 'show who holds what').conflicts(['drop', 'wait', 'takeOver', 'force']))
    .addHelpText('after', examples('claim --as ana', 'claim --kind task --wait 10m', 'claim task:7 --drop'))
    .action(async (ref: string | undefined, { drop, list, ...flags }: Flags, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind: flags.kind, refs: toList(ref) });
      const options = { ...flags, ...write };
      if (list) {
        if (ref !== undefined) throw new DocketryError('usage', '--list takes no ref');
        const view = ({ claims }: ReturnType<typeof listClaims>): string => claims.map(claimLine).join('\n');
        printResult(listClaims(workspace, flags), json, view, 'Nothing is claimed.');
      } else if (drop) {
        const result = await dropClaim(workspace, ref, options);
        await printOutcome(result, `Dropped the claim on ${refFor(workspace, result.record)}`, json);
      } else {
        const result = await claimRecord(workspace, ref, options);
        await printOutcome(result, claimedLine(result.claim), json);
      }
    });

/** A claim on a record whose kind has no state or field for it changes no file, and counts all the same. */
async function printOutcome(result: WriteResult, headline: string, json: boolean | undefined): Promise<void> {
  if (json || result.changes.length) return printWrite(result, headline, json);
  for (const notice of result.notices ?? []) printAside(`${yellow('warning')}: ${notice}`);
  print(result.dryRun ? `Dry run: nothing was written. It would say: ${headline}` : headline);
}
