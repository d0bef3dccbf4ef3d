// A ticket's name says which process made it: `PID-STARTED-BOOT_TABLE_RANDOM@HOST`. BOOT identifies the running
// kernel, and TABLE the process table (the PID namespace) that PID belongs to. docketry 0.1.0 writes neither, and
// reads both as part of RANDOM.

import fs, { lstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ABSENT, systemCode, tolerate } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';

const UNANSWERED_TICKET_LIFE_MS = 30_000;
const NO_PROC = [...ABSENT, 'ESRCH', 'EACCES', 'EPERM'];

export interface Identity {
  pid: number;
  started: string;
  /** Empty on any system but Linux. */
  boot: string;
  table: string;
  host: string;
}

const randomWord = (): string => Math.random().toString(36).slice(2);

export function ownIdentity(): Identity {
  const host = hostname().replace(/[^\w.-]/g, '_');
  // In a namespace that has no /proc of its own, `process.pid` is not our id in the /proc that we see.
  const info = processInfo('self');
  if (!info) {
    // Linux without /proc may be a sandbox, whose ids mean nothing to any other process.
    const table = process.platform === 'linux' ? randomWord() : '';
    return { pid: process.pid, started: '0', boot: '', table, host };
  }
  const boot = tolerate(NO_PROC, () => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1')) ?? '';
  const table = String(statSync('/proc/self').dev);
  return { pid: info.pid, started: info.started, boot: boot.replace(/\W/g, ''), table, host };
}

export function newTicketName({ pid, started, boot, table, host }: Identity): string {
  return `${pid}-${started}-${boot}_${table}_${randomWord()}@${host}`;
}

/** Puts a ticket in place, as a socket where it can be one. Returns what must be closed once it is removed. */
export function createTicket(ticket: string, self: Identity): (() => void) | undefined {
  const close = self.boot ? listenAt(ticket) : undefined;
  if (!close) writeFileSync(ticket, '', { flag: 'wx' });
  return close;
}

/** Whether a ticket's owner is alive: by its process id if possible, else by its socket, else by the ticket's age. */
export async function isAlive(ticket: string, self: Identity): Promise<boolean> {
  const verdict = judge(ticket, self);
  return verdict === 'ask' ? ((await isListening(ticket)) ?? isRecent(ticket)) : verdict;
}

/** Like `isAlive`, for a caller that cannot wait for a socket's answer. */
export function seemsAlive(ticket: string, self: Identity): boolean {
  const verdict = judge(ticket, self);
  return verdict === 'ask' ? isRecent(ticket) : verdict;
}

function judge(ticket: string, self: Identity): boolean | 'ask' {
  const [, pid, started, boot = self.boot, table = self.table, host] =
    /^([1-9]\d{0,8})-(\d+)-(?:([a-z\d]*)_([a-z\d]*)_)?\w*@(.*)$/.exec(basename(ticket)) ?? [];
  if (!pid) return false;
  const isSameKernel = boot === self.boot;
  if (isSameKernel && table === self.table && host === self.host) return isRunning(Number(pid), started);
  return isSameKernel && boot ? 'ask' : isRecent(ticket);
}

function isRecent(ticket: string): boolean {
  const madeAt = tolerate(ABSENT, () => lstatSync(ticket).mtimeMs) ?? 0;
  return Math.abs(Date.now() - madeAt) < UNANSWERED_TICKET_LIFE_MS;
}

function isRunning(pid: number, started: string | undefined): boolean {
  const info = processInfo(pid);
  if (info) return !info.isZombie && info.started === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** Linux only. Tells a live owner from a zombie, and by its start time from a later process with the same id. */
function processInfo(pid: number | 'self'): { pid: number; isZombie: boolean; started: string } | undefined {
  const stat = tolerate(NO_PROC, () => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  if (!stat) return undefined;
  const columns = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { pid: Number.parseInt(stat, 10), isZombie: columns[0] === 'Z', started: columns[19] ?? '0' };
}

// Tells whether a lock's owner in another container is alive. Its process id means nothing to us, so its ticket is a
// socket. The kernel accepts a connection however busy the owner is, and refuses once the owner has ended.
// A socket's path may have only 107 bytes, so it is reached through /proc/self/fd.

/** Linux's flag to open a file of any type, only to refer to it. Node has no name for it. */
const O_PATH = 0o10000000;

/** Makes `ticket` a listening socket, and returns a function that closes it. Undefined where sockets do not work. */
function listenAt(ticket: string): (() => void) | undefined {
  // A new socket refuses connections for an instant, and would look dead. So it is named as a ticket once it listens.
  const name = `new-${Math.random().toString(36).slice(2)}`;
  const server = lazy.net().createServer((caller) => caller.destroy());
  // Errors can be ignored: `listening` shows a failure to listen, and a failure to accept does no harm.
  server.on('error', () => {}).unref();
  const folder = fs.openSync(dirname(ticket), 'r');
  try {
    server.listen({ path: `/proc/self/fd/${folder}/${name}`, exclusive: true, backlog: 4096 });
    if (!server.listening) return undefined;
    // Another process may have removed the socket as a dead ticket. The caller then finds no ticket, and tries again.
    tolerate(ABSENT, () => {
      const socket = join(dirname(ticket), name);
      tolerate(['EPERM', 'ENOTSUP'], () => fs.chmodSync(socket, 0o666));
      fs.renameSync(socket, ticket);
    });
    return () => server.close();
  } catch (error) {
    server.close();
    throw error;
  } finally {
    fs.closeSync(folder);
  }
}

/** Whether a process listens at `ticket`. Undefined if it is not a socket, or we may not connect to it. */
async function isListening(ticket: string): Promise<boolean | undefined> {
  const descriptor = tolerate([...ABSENT, 'EACCES', 'EPERM', 'ELOOP'], () =>
    fs.lstatSync(ticket).isSocket() ? fs.openSync(ticket, O_PATH | fs.constants.O_NOFOLLOW) : undefined,
  );
  if (descriptor === undefined) return undefined;
  const call = lazy.net().connect(`/proc/self/fd/${descriptor}`);
  const answer = await new Promise((resolve) => {
    call.on('connect', () => resolve('connected')).on('error', (error) => resolve(systemCode(error)));
  });
  call.destroy();
  fs.closeSync(descriptor);
  // EAGAIN means that the owner is alive, but its queue of connections is full.
  if (answer === 'connected' || answer === 'EAGAIN') return true;
  return answer === 'ECONNREFUSED' ? false : undefined;
}
