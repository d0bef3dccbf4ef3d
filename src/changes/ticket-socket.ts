// A process in another PID namespace cannot be looked up by its id, but a socket that it listens on can be
// called. The kernel answers however busy the process is, and refuses from the moment that it has ended.
// A socket's path may have only 107 bytes, so it is reached through /proc/self/fd.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ABSENT, systemCode, tolerate } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';

/** Linux's flag to open a file of any type, only to refer to it. Node has no name for it. */
const O_PATH = 0o10000000;

/** Makes `ticket` a listening socket, and returns how to close it. Undefined where sockets are not to be had. */
export function listenAt(ticket: string): (() => void) | undefined {
  // A socket refuses calls for an instant after it appears, so it gets the ticket's name only once it listens.
  const name = `new-${Math.random().toString(36).slice(2)}`;
  const server = lazy.net().createServer((caller) => caller.destroy());
  // A failure to listen shows in `listening`, and one to accept a call does no harm.
  server.on('error', () => {}).unref();
  const folder = fs.openSync(dirname(ticket), 'r');
  try {
    server.listen({ path: `/proc/self/fd/${folder}/${name}`, exclusive: true, backlog: 4096 });
    if (!server.listening) return undefined;
    // A rival may have swept it away. There is then no ticket, and the caller tries again.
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

/** Whether a process listens at `ticket`. Undefined if that is no socket, or we may not call it. */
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
  // EAGAIN means that the owner is too busy to take the calls that are waiting.
  if (answer === 'connected' || answer === 'EAGAIN') return true;
  return answer === 'ECONNREFUSED' ? false : undefined;
}
