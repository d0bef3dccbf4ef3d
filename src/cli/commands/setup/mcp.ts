import { Command, Option } from 'commander';
import type { ToolChoice } from '../../../mcp/tools/index.ts';
import type { GlobalFlags } from '../../context.ts';

export const mcpCommand = (): Command =>
  new Command('mcp')
    .description('serve the workspace to an agent over stdio')
    .option('--read-only', 'offer no tool that writes')
    .addOption(
      new Option('--tools <set>', 'add the tools of execution-system-mcp, or leave them out').choices([
        'execution-system',
        'standard',
      ]),
    )
    .action(async ({ readOnly = false, tools }: Partial<ToolChoice>, command: Command) => {
      const { root, config, allow, as } = command.optsWithGlobals<GlobalFlags>();
      const { serve } = await import('../../../mcp/server.ts');
      serve({ root, config, allow, readOnly, tools, actor: as });
    });
