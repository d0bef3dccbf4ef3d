// The commands that follow a write, and what the reply says of them.

import { quoted } from '../util/words.ts';
import { runProgram } from '../workspace/run-program.ts';
import { commandLine } from '../workspace/trust.ts';
import type { Command, Workspace } from '../workspace/workspace.ts';

/** One of the workspace's commands, with its arguments filled in. */
export interface QueuedCommand extends Command {
  name: string;
}

export interface CommandRun {
  /** Its name in docketry.yaml. */
  command: string;
  args: string[];
  /** A dry run's are `planned`. After one that did not succeed, the rest are `skipped`. */
  outcome: 'done' | 'failed' | 'timed-out' | 'skipped' | 'planned';
  /** Null if it did not run to its own end. */
  exit: number | null;
  /** The end of what it printed. */
  output: string;
}

export interface CommandOptions {
  dryRun?: boolean | undefined;
  signal?: AbortSignal | undefined;
  /** Called with each command's line and what it prints, as it runs. */
  onOutput?: ((text: string) => void) | undefined;
}

/** Runs them in turn. The write has been made by now, so a failure is reported and not thrown. */
export async function runCommands(
  { root }: Workspace,
  queued: readonly QueuedCommand[],
  { dryRun, signal, onOutput }: CommandOptions,
): Promise<{ commands: CommandRun[]; news: string[] }> {
  const commands: CommandRun[] = [];
  const news: string[] = [];
  for (const { name, args, timeout } of queued) {
    const label = `${quoted(name)} (${commandLine(args)})`;
    const run = { command: name, args: [...args], exit: null, output: '' };
    if (dryRun || commands.some(hasFailed)) {
      commands.push({ ...run, outcome: dryRun ? 'planned' : 'skipped' });
      news.push(`${dryRun ? 'Would run' : 'Did not run'} ${label}`);
      continue;
    }
    onOutput?.(`$ ${commandLine(args)}\n`);
    const { exit, failure, isTimedOut, output } = await runProgram(args, {
      cwd: root,
      timeout,
      signal,
      onOutput,
    });
    commands.push({ ...run, exit, output, outcome: isTimedOut ? 'timed-out' : failure ? 'failed' : 'done' });
    if (!failure) news.push(`Ran ${label}, which exited with 0`);
    else
      news.push(
        `The files were written, but ${label} ${failure}${output && !onOutput ? `:\n${output}` : ''}`,
      );
  }
  return { commands, news: [...news, 'Undo takes back the files, and not what a command does'] };
}

export const hasFailed = ({ outcome }: CommandRun): boolean =>
  outcome === 'failed' || outcome === 'timed-out';
