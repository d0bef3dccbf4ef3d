import type { Command } from 'commander';
import { type TrustOptions, type TrustResult, trustWorkspace } from '../../../api/write/trust-workspace.ts';
import { termLines } from '../../../views/trust.ts';
import { contextOf, writingCommand } from '../../context.ts';
import { printResult } from '../../output.ts';

export const trustCommand = (): Command =>
  writingCommand('trust')
    .description('let this folder use its commands, its plopfile and its packs from git')
    .option('--revoke', 'take the trust back')
    .action(({ revoke }: TrustOptions, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind: '*' });
      printResult(trustWorkspace(workspace, { revoke, dryRun: write.dryRun }), json, describe);
    });

function describe(result: TrustResult): string {
  const { root, trusted, dryRun } = result;
  const lines = termLines(result);
  if (!lines.length) return `${root} names nothing that needs trust.`;
  if (!trusted) return [`${root} is not trusted${dryRun ? '' : ' now'}, so it may not:`, ...lines].join('\n');
  return [
    `${root} is trusted, so it may:`,
    ...lines,
    'A change to any of these needs your trust again.',
  ].join('\n');
}
