// Tells whether a lock's owner in another container is alive. Its process id means nothing to us, so its ticket is a
// socket. The kernel accepts a connection however busy the owner is, and refuses once the owner has ended.
// A socket's path may have only 107 bytes, so it is reached through /proc/self/fd.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ABSENT, systemCode, tolerate } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';

/** Linux's flag to open a file of any type, only to refer to it. Node has no name for it. */
const O_PATH = 0o10000000;

/** Makes `ticket` a listening socket, and returns a function that closes it. Undefined where sockets do not work. */
export function listenAt(ticket: string): (() => void) | undefined {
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
export async function isListening(ticket: string): Promise<boolean | undefined> {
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
