import { type Command, CommanderError } from 'commander';
import { reserveStdout } from '../util/divert-stdout.ts';
import { DocketryError, messageOf, systemCode } from '../util/errors.ts';
import { capitalize } from '../util/words.ts';
import { red } from '../views/style.ts';
import { protectValues } from './flag-values.ts';
import { printAside, printJson } from './output.ts';
import { buildProgram } from './program.ts';
import { stdout } from './stdio.ts';

let program: Command | undefined;

async function run(): Promise<void> {
  if (!stdout.isTTY || process.argv.includes('--json')) reserveStdout();
  program = await buildProgram(process.argv[2]);
  await program.parseAsync(protectValues(program, process.argv.slice(2)), { from: 'user' });
}

run().catch((error: unknown) => {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  const { code, message } = describe(error);
  process.exitCode = code === 'usage' ? 2 : 1;
  const isServer = (program?.args[0] ?? process.argv[2]) === 'mcp';
  if (!isServer && (program?.opts().json || process.argv.includes('--json')))
    printJson({ ok: false, error: { code, message } });
  else if (!(error instanceof CommanderError && error.code === 'commander.help'))
    printAside(`${red(isServer ? 'ERROR' : 'error')}: ${message}`);
});

function describe(error: unknown): { code: string; message: string } {
  if (error instanceof DocketryError) return error;
  if (error instanceof CommanderError) {
    const message =
      error.code === 'commander.help'
        ? 'No command was given'
        : capitalize(error.message.replace(/^error: /, ''));
    return {
      code: 'usage',
      message:
        error.code === 'commander.excessArguments'
          ? `${message} Put a title of several words in quotes.`
          : message,
    };
  }
  if (systemCode(error)) return { code: 'unreadable', message: messageOf(error) };
  return {
    code: 'internal',
    message: `This is a bug in docketry: ${error instanceof Error ? error.stack : error}`,
  };
}
