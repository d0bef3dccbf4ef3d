import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { openFor, workspaceOpener } from '../../api/open-workspace.ts';
import { resolveActor } from '../../changes/actor.ts';
import { DocketryError, messageOf, systemCode } from '../../util/errors.ts';
import type { WorkspaceOptions } from '../../workspace/locate.ts';
import { pictureAddress } from './files.ts';
import { HOST } from './guards.ts';
import { LiveWorkspace } from './live-workspace.ts';
import { buildRoutes, type RouteOptions } from './routes.ts';
import { Secret } from './secret.ts';

/** The same port from run to run, so that bookmarks last. A second server takes the next. */
const USUAL_PORTS = Array.from({ length: 20 }, (_, index) => 4747 + index);

export interface ServerOptions extends WorkspaceOptions, RouteOptions {
  port?: number | undefined;
}

export interface RunningServer {
  root: string;
  /** The page's address, with the secret. */
  url: string;
  /** An address that leads to `url`, once. */
  singleUseUrl(): string;
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { port, readOnly = false, warn } = options;
  const first = openFor(options);
  // If the folder or its settings are deleted, the server must not go on to find another workspace.
  const open = workspaceOpener(first.configFile ? options : { ...options, root: first.root });
  const secret = new Secret();
  const viewer = {
    actor: resolveActor(first, options),
    isReadOnly: readOnly,
    pictureAddress: (path: string) => pictureAddress(secret, path),
  };
  const live = new LiveWorkspace(open, viewer, warn);
  const server = createServer();
  const close = async (): Promise<void> => {
    server.close();
    await live.close();
    server.closeAllConnections();
  };
  try {
    const { fetch } = buildRoutes(live, secret, options);
    server.on('request', getRequestListener(fetch, { overrideGlobalObjects: false }));
    const origin = `http://${HOST}:${await listen(server, port === undefined ? [...USUAL_PORTS, 0] : [port])}`;
    return {
      root: first.root,
      url: `${origin}/?token=${secret.token}`,
      singleUseUrl: () => `${origin}/?ticket=${secret.issueTicket()}`,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Takes the first of the ports that is free, and gives its number. */
async function listen(server: Server, [port = 0, ...others]: number[]): Promise<number> {
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (cause) {
    if (others.length) return listen(server, others);
    const isTaken = systemCode(cause) === 'EADDRINUSE';
    throw new DocketryError(
      isTaken ? 'conflict' : 'permission-denied',
      `Port ${port} ${isTaken ? 'is in use' : `cannot be used (${messageOf(cause)})`}. Choose another, or leave --port out to take a free one`,
      { cause },
    );
  }
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}
