import { Command } from 'commander';
import type { GlobalFlags } from '../../context.ts';

export const mcpCommand = (): Command =>
  new Command('mcp')
    .description('serve the workspace to an agent over stdio')
    .option('--read-only', 'offer no tool that writes')
    .action(async ({ readOnly = false }: { readOnly?: boolean }, command: Command) => {
      const { root, config, allow, as } = command.optsWithGlobals<GlobalFlags>();
      const { serve } = await import('../../../mcp/server.ts');
      serve({ root, config, allow, readOnly, actor: as });
    });
