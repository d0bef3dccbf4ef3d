// Runs a program with no shell, within a time limit, and leaves none of its processes behind.

import { type ChildProcess, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describeDuration } from '../util/duration.ts';
import { messageOf, systemCode, tolerate } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';

export interface ProgramOptions {
  cwd: string;
  /** In seconds. */
  timeout?: number | undefined;
  env?: NodeJS.ProcessEnv;
  /** Makes the program a filter: this is its standard input, and its standard output is kept apart, whole. */
  input?: string;
  signal?: AbortSignal | undefined;
  /** Called with what it prints, as it prints it. */
  onOutput?: ((text: string) => void) | undefined;
}

export interface Ending {
  /** Null if it could not start, or was stopped. */
  exit: number | null;
  /** Absent if it succeeded. It ends a sentence about the program, as "exited with 2" does. */
  failure?: string;
  isTimedOut: boolean;
  /** A filter's result. */
  stdout: Buffer;
  /** The end of what else it printed. */
  output: string;
}

const IS_WINDOWS = process.platform === 'win32';
const GRACE_MS = 1000;

/** However the program ends, the promise is fulfilled. Only call it for a workspace that the user trusts. */
export async function runProgram(
  [program = '', ...args]: readonly string[],
  { cwd, env, input, signal, onOutput, timeout = LIMITS.commandSeconds }: ProgramOptions,
): Promise<Ending> {
  // On Windows it finds a batch file such as npx.cmd, and quotes the arguments so that cmd.exe leaves them alone.
  const { default: spawn } = await import('cross-spawn');
  const ending: Ending = { exit: null, isTimedOut: false, stdout: Buffer.alloc(0), output: '' };
  const unstarted = (error: unknown): string =>
    systemCode(error) === 'ENOENT'
      ? `could not start: ${program} was not found`
      : `could not start: ${messageOf(error)}`;
  if (signal?.aborted) return { ...ending, failure: 'was cancelled' };
  let child: ChildProcess;
  // Before it starts, or a signal could come in between.
  const forget = whenWeEnd(() => endGroup(child));
  try {
    // Detached, it leads a process group, which can be ended as a whole.
    child = spawn(program, args, { cwd, env, detached: !IS_WINDOWS, windowsHide: true });
  } catch (error) {
    forget();
    return { ...ending, failure: unstarted(error) };
  }

  const timers: NodeJS.Timeout[] = [];
  const stop = (failure: string): void => {
    if (ending.failure) return;
    ending.failure = failure;
    endGroup(child, 'SIGTERM');
    timers.push(setTimeout(endGroup, GRACE_MS, child));
  };
  const cancel = (): void => stop('was cancelled');
  const limit = setTimeout(() => {
    ending.isTimedOut = !ending.failure;
    stop(`was stopped at its time limit of ${describeDuration(timeout)}`);
  }, timeout * 1000);
  signal?.addEventListener('abort', cancel);

  const result: Buffer[] = [];
  let size = 0;
  const keep = (chunk: Buffer): void => {
    size += chunk.length;
    if (size > LIMITS.fileBytes) stop(`printed more than ${LIMITS.fileBytes / 2 ** 20} MiB`);
    else result.push(chunk);
  };
  const hear = (text: string): void => {
    ending.output = (ending.output + text).slice(-LIMITS.commandOutputCharacters);
    onOutput?.(text);
  };
  if (input === undefined) child.stdout?.setEncoding('utf8').on('data', hear);
  else child.stdout?.on('data', keep);
  child.stderr?.setEncoding('utf8').on('data', hear);
  // A program need not read its input.
  child.stdin?.on('error', () => {}).end(input);

  await new Promise((closed) => {
    child.on('close', closed).on('error', (error) => {
      ending.failure ??= unstarted(error);
      closed(undefined);
    });
    child.on('exit', (exit, killedBy) => {
      clearTimeout(limit);
      if (!ending.failure) ending.exit = exit;
      if (exit !== 0) ending.failure ??= killedBy ? `was ended by ${killedBy}` : `exited with ${exit}`;
      endGroup(child);
      // A daemon that has left the group may hold the pipes open for ever. What is in them already is read first.
      timers.push(setTimeout(setImmediate, GRACE_MS, closed));
    });
  });
  for (const timer of [limit, ...timers]) clearTimeout(timer);
  for (const stream of child.stdio) stream?.destroy();
  signal?.removeEventListener('abort', cancel);
  forget();
  return { ...ending, stdout: Buffer.concat(result), output: ending.output.trimEnd() };
}

function endGroup({ pid, exitCode }: ChildProcess, signal: NodeJS.Signals = 'SIGKILL'): void {
  if (pid === undefined) return;
  if (!IS_WINDOWS) tolerate(['ESRCH', 'EPERM'], () => process.kill(-pid, signal));
  // Windows finds children by their parent, and soon gives an ended process's number to another.
  else if (exitCode === null)
    spawnSync(join(process.env.SystemRoot ?? '', 'System32', 'taskkill'), ['/pid', `${pid}`, '/t', '/f']);
}

const running = new Set<() => void>();
const ENDINGS = ['exit', 'SIGINT', 'SIGTERM', 'SIGHUP'];

/** A group of its own does not get the terminal's Ctrl-C. Gives the function that ends the watch. */
function whenWeEnd(end: () => void): () => void {
  if (!running.size) for (const event of ENDINGS) process.prependListener(event as NodeJS.Signals, endAll);
  running.add(end);
  return () => {
    running.delete(end);
    if (!running.size) for (const event of ENDINGS) process.off(event, endAll);
  };
}

function endAll(cause: NodeJS.Signals | number): void {
  for (const end of running) end();
  running.clear();
  for (const event of ENDINGS) process.off(event, endAll);
  // Listening has kept the signal from ending this process.
  if (typeof cause === 'string' && !process.listenerCount(cause)) process.kill(process.pid, cause);
}
