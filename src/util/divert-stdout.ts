// A plopfile is free to print, and to start programs that do. Where standard output is for a program to read, all of
// that must go to standard error. Node cannot redirect a descriptor, so each way of reaching it is changed.

import { createRequire, syncBuiltinESMExports } from 'node:module';

let reservation: { keepsStdin: boolean } | undefined;
let reserved: NodeJS.WriteStream | undefined;

/** For a front end whose output a program reads. It costs nothing unless a plopfile is loaded. */
export function reserveStdout({ keepsStdin = false } = {}): void {
  reservation = { keepsStdin };
}

/** For docketry's own output. */
export const realStdout = (): NodeJS.WriteStream => reserved ?? process.stdout;

/** If it is reserved. For the rest of the process, since a program may print long after the action that started it. */
export function divertStdout(): void {
  if (!reservation || reserved) return;
  const { keepsStdin } = reservation;
  reserved = process.stdout;
  Object.defineProperty(process, 'stdout', { configurable: true, get: () => process.stderr });

  const diverted = (stream: unknown, descriptor: number): unknown => {
    const target = stream === 'inherit' ? descriptor : stream;
    if (target === 1) return 2;
    return keepsStdin && (target === 0 || target === process.stdin) ? 'ignore' : stream;
  };
  const withStdio = (argument: unknown): unknown => {
    const { stdio } = Object(argument);
    const streams = stdio === 'inherit' ? [stdio, stdio, stdio] : stdio;
    return Array.isArray(streams) ? { ...Object(argument), stdio: streams.map(diverted) } : argument;
  };
  const children = createRequire(import.meta.url)('node:child_process');
  for (const name of ['spawn', 'spawnSync', 'execSync', 'execFileSync']) {
    const start = children[name];
    children[name] = (...args: unknown[]) => start(...args.map(withStdio));
  }
  syncBuiltinESMExports();
}
