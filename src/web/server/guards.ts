// Who may ask. Any web page can make a browser send requests to this computer, and any of its users can reach the port.
import type { HttpBindings } from '@hono/node-server';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import type { Refusal } from '../protocol/replies.ts';
import { isSame, type Secret } from './secret.ts';

export interface Env {
  Bindings: HttpBindings;
}

export const HOST = '127.0.0.1';

const NO_SECRET =
  'Open the address that docketry serve printed. It holds a secret, which is new for each run.';

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

const isApi = ({ req }: Context): boolean => req.path.startsWith('/api/');

/** The page reads a refusal as JSON. A person who has come by the address reads it as text. */
export function refuse(
  context: Context,
  status: 400 | 403 | 404 | 409 | 413 | 500,
  error: Refusal,
): Response {
  return isApi(context) ? context.json({ ok: false, error }, status) : context.text(error.message, status);
}

export const forbid = (context: Context, message: string): Response =>
  refuse(context, 403, { code: 'forbidden', message });

export const safeHeaders: MiddlewareHandler<Env> = (context, next) => {
  for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
  return next();
};

/** Another Host is a foreign name that was made to point here. Another Origin is a foreign page. */
export const sameOrigin: MiddlewareHandler<Env> = async (context, next) => {
  const { headers, socket } = context.env.incoming;
  const hosts = [HOST, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(headers.host ?? '')) return forbid(context, `This server answers only to ${hosts[0]}`);
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    return forbid(context, 'This server answers only its own page');
  return next();
};

/**
 * Records are given only for the token itself, which the page sends as a header. The page's own files come for a
 * cookie, so that a bookmark opens. That cookie is a lesser pass, because a browser shows it to every port of a host.
 */
export const knowsSecret =
  (secret: Secret): MiddlewareHandler<Env> =>
  async (context, next) => {
    const { req, env } = context;
    if (isApi(context))
      return isSame(req.header('authorization'), `Bearer ${secret.token}`)
        ? next()
        : forbid(context, NO_SECRET);
    if (secret.redeem(req.query('ticket'))) return context.redirect(`/?token=${secret.token}`, 303);
    const [name, pass] = [`docketry-${env.incoming.socket.localPort}`, secret.sign('page')];
    if (isSame(req.query('token'), secret.token))
      setCookie(context, name, pass, { httpOnly: true, sameSite: 'Lax' });
    else if (req.query('token') !== undefined || !isSame(getCookie(context, name), pass))
      return forbid(context, NO_SECRET);
    return next();
  };
