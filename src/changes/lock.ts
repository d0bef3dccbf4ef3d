// Each contender puts a ticket in the lock folder and then lists it: whoever sees only their own
// ticket holds the lock. A ticket's name is never reused, so removing a dead owner's is race-free.
import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { ABSENT, DocketryError, systemCode, tolerate } from '../errors.ts';

const WAIT_MS = 60_000;
const FOREIGN_TICKET_LIFE_MS = 30_000;

/** Our own tickets that could not be removed. A server must not go on to wait for itself. */
const abandoned = new Set<string>();

export async function acquireLock(folder: string): Promise<() => void> {
  const host = hostname().replace(/[^\w.-]/g, '_');
  const name = `${process.pid}-${processInfo(process.pid)?.started ?? 0}-${Math.random().toString(36).slice(2)}@${host}`;
  const ticket = join(folder, name);
  const release = (): void => {
    abandoned.add(name);
    const remove = (): void => tolerate(ABSENT, () => unlinkSync(ticket));
    // Other processes wait for as long as it stays, so it is worth a second try.
    try {
      remove();
    } catch {
      remove();
    }
    abandoned.delete(name);
  };
  const liveRivals = (): string[] =>
    readdirSync(folder).filter((other) => {
      if (other === name) return false;
      if (!abandoned.has(other) && isAlive(join(folder, other), other, host)) return true;
      rmSync(join(folder, other), { force: true, recursive: true });
      return false;
    });

  mkdirSync(folder, { recursive: true });
  const deadline = Date.now() + WAIT_MS;
  for (let attempt = 1; ; attempt++) {
    let [rival] = liveRivals();
    if (!rival) {
      try {
        writeFileSync(ticket, '', { flag: 'wx' });
        [rival] = liveRivals();
        if (!rival) return release;
      } catch (error) {
        release();
        throw error;
      }
      release();
    }
    if (Date.now() > deadline) {
      throw new DocketryError(
        'locked',
        `Process ${Number.parseInt(rival, 10)} has kept the workspace locked for ${WAIT_MS / 1000} seconds. ` +
          `If it is not docketry, delete ${join(folder, rival)}`,
      );
    }
    await new Promise((wake) => setTimeout(wake, Math.random() * Math.min(attempt * 5, 100)));
  }
}

function isAlive(path: string, ticket: string, host: string): boolean {
  const [, pid, started, owner] = /^([1-9]\d{0,8})-(\d+)-\w*@(.*)$/.exec(ticket) ?? [];
  if (!pid) return false;
  if (owner !== host) {
    // Another machine's process cannot be asked, so its ticket expires.
    const madeAt = tolerate(ABSENT, () => lstatSync(path).mtimeMs) ?? 0;
    return Math.abs(Date.now() - madeAt) < FOREIGN_TICKET_LIFE_MS;
  }
  const info = processInfo(Number(pid));
  if (info) return !info.isZombie && info.started === started;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** On Linux, what tells the owner from a killed process not yet reaped, or from a later one with its id. */
function processInfo(pid: number): { isZombie: boolean; started: string | undefined } | undefined {
  const stat = tolerate([...ABSENT, 'ESRCH', 'EACCES', 'EPERM'], () =>
    readFileSync(`/proc/${pid}/stat`, 'latin1'),
  );
  const columns = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return columns && { isZombie: columns[0] === 'Z', started: columns[19] };
}
