// A process that wants the lock puts a file, its ticket, in the lock folder and then lists the folder. It holds the
// lock if it sees only its own ticket. Names are never reused, so removing a dead process's ticket cannot remove a
// live one by mistake.
import { readdirSync, rmSync, unlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { ABSENT, DocketryError, systemCode, tolerate } from '../util/errors.ts';
import { readFolder } from '../workspace/disk.ts';
import { makeFolder } from './folders.ts';
import { createTicket, type Identity, isAlive, newTicketName, ownIdentity, seemsAlive } from './ticket.ts';

const WAIT_MS = 60_000;

/** Our own tickets that could not be removed. Without this list, a long-running server would wait for itself. */
const abandoned = new Set<string>();

/** Our ticket in each lock folder that we hold. */
const held = new Map<string, string>();

export async function acquireLock(folder: string): Promise<() => void> {
  const self = ownIdentity();
  makeFolder(folder);
  const deadline = Date.now() + WAIT_MS;
  for (let attempt = 1; ; attempt++) {
    const rival = await findLiveRival(folder, self);
    const release = rival ? undefined : tryToLock(folder, self);
    if (release) return release;
    if (Date.now() > deadline) {
      const holder = rival ? `Process ${Number.parseInt(rival, 10)}` : 'Another process';
      throw new DocketryError(
        'locked',
        `${holder} has kept the workspace locked for ${WAIT_MS / 1000} seconds. ` +
          `If it is not docketry, delete ${join(folder, rival ?? '')}`,
      );
    }
    await new Promise((wake) => setTimeout(wake, Math.random() * Math.min(attempt * 5, 100)));
  }
}

/**
 * A process that cannot tell whether we are alive, such as one on another machine, takes the lock once our ticket is
 * old. Call this between planning and writing: it resets the ticket's age, or refuses if the lock is lost.
 */
export function renewLock(folder: string): void {
  const ticket = held.get(folder);
  try {
    if (ticket) utimesSync(ticket, new Date(), new Date());
  } catch (cause) {
    // Some network drives cannot set a time, which does not mean that the ticket is gone.
    if (systemCode(cause) !== 'ENOENT') return;
    const message = 'Another process has taken over the lock, so nothing was changed. Try again';
    throw new DocketryError('locked', message, { cause });
  }
}

/** Whether a write may be under way. It takes no lock, and removes no ticket. */
export function seemsHeld(folder: string): boolean {
  const self = ownIdentity();
  return readFolder(folder).some(({ name }) => seemsAlive(join(folder, name), self));
}

/** The ticket of another process that is still alive. Tickets of dead processes are removed along the way. */
async function findLiveRival(folder: string, self: Identity): Promise<string | undefined> {
  for (const name of readdirSync(folder)) {
    const ticket = join(folder, name);
    if (!abandoned.has(ticket) && (await isAlive(ticket, self))) return name;
    rmSync(ticket, { force: true, recursive: true });
  }
  return undefined;
}

function tryToLock(folder: string, self: Identity): (() => void) | undefined {
  const name = newTicketName(self);
  const ticket = join(folder, name);
  let close: (() => void) | undefined;
  const release = (): void => {
    if (held.get(folder) === ticket) held.delete(folder);
    abandoned.add(ticket);
    close?.();
    const remove = (): void => tolerate(ABSENT, () => unlinkSync(ticket));
    // Other processes wait until the ticket is gone, so a failed removal is worth a second try.
    try {
      remove();
    } catch {
      remove();
    }
    abandoned.delete(ticket);
  };
  try {
    close = createTicket(ticket, self);
    const names = readdirSync(folder);
    if (names.length === 1 && names[0] === name) held.set(folder, ticket);
  } finally {
    if (held.get(folder) !== ticket) release();
  }
  return held.get(folder) === ticket ? release : undefined;
}
