// A ticket's name says which process made it: `PID-STARTED-BOOT_TABLE_RANDOM@HOST`. BOOT identifies the running
// kernel, and TABLE the process table (the PID namespace) that PID belongs to. docketry 0.1.0 writes neither, and
// reads both as part of RANDOM.
import { lstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename } from 'node:path';
import { ABSENT, systemCode, tolerate } from '../util/errors.ts';
import { isListening, listenAt } from './ticket-socket.ts';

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
