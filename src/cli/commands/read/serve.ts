import { spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { bold, dim, yellow } from '../../../views/style.ts';
import { canAsk, examples, type GlobalFlags } from '../../context.ts';
import { print, printAside } from '../../output.ts';
import { stdout } from '../../stdio.ts';

interface Flags {
  port?: number;
  readOnly?: boolean;
  open: boolean;
}

function portNumber(value: string): number {
  if (/^\d{1,5}$/.test(value) && Number(value) < 2 ** 16) return Number(value);
  throw new InvalidArgumentError('Expected a whole number from 0 to 65535.');
}

export const serveCommand = (): Command =>
  new Command('serve')
    .description('see and change the records in a browser, live')
    .option(
      '--port <number>',
      'the port on 127.0.0.1; 0 takes any free one (default: 4747, or the next free)',
      portNumber,
    )
    .option('--read-only', 'allow no changes')
    .option('--no-open', 'only print the address')
    .addHelpText('after', examples('serve', 'serve --read-only --port 8080'))
    .action(async ({ port, readOnly = false, open }: Flags, command: Command) => {
      const { root, config, allow, json, as: actor } = command.optsWithGlobals<GlobalFlags>();
      const warn = (message: string): void => printAside(`${yellow('warning')}: ${message}`);
      const { startServer } = await import('../../../web/server/start-server.ts');
      const server = await startServer({ root, config, allow, actor, port, readOnly, warn });
      const stop = async (): Promise<void> => {
        await server.close();
        printAside('\nStopped.');
      };
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);

      if (json) return stdout.write(`${JSON.stringify({ ok: true, url: server.url })}\n`);
      print(`Serving ${server.root}${readOnly ? ', read-only,' : ''} at\n\n  ${bold(server.url)}\n`);
      print(dim('The address holds a secret that is good for this run. Ctrl-C stops it.'));
      if (open && canAsk({ json }))
        openInBrowser(server.singleUseUrl(), () =>
          warn('No browser could be opened. Open the address yourself'),
        );
    });

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

/** `BROWSER` names another program, as it does for many tools. No shell sees the address. */
function openInBrowser(url: string, onFailure: () => void): void {
  const program = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  // Windows looks for a program in the working folder first, where a cloned repository could have put one.
  spawn(program, [url], { cwd: dirname(process.execPath), stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .unref();
}
