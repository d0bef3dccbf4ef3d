// The only files that are served: the page's own, and pictures that a record shows.
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { WEB_CLIENT } from '../../package.ts';
import { DocketryError } from '../../util/errors.ts';
import { own } from '../../util/value.ts';
import { confine } from '../../workspace/confine.ts';
import { readFileBytes } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isSame, type Secret } from './secret.ts';

export interface Served {
  type: string;
  bytes: Uint8Array<ArrayBuffer>;
}

const PICTURES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.avif': 'image/avif',
  '.svg': 'image/svg+xml',
};

const CLIENT_TYPES: Record<string, string> = {
  ...PICTURES,
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
};

const pictureType = (path: string): string | undefined => own(PICTURES, extname(path).toLowerCase());

/** By name. They are read once, so no request can name a path, and an upgrade does not change a running server. */
export function readClient(): Map<string, Served> {
  const read = (name: string): Served => ({
    type: CLIENT_TYPES[extname(name)] ?? 'text/plain',
    bytes: new Uint8Array(readFileSync(join(WEB_CLIENT, name))),
  });
  return new Map(readdirSync(WEB_CLIENT).map((name) => [name, read(name)]));
}

/** The address is signed, so only a picture that was found in a record can be asked for. */
export function pictureAddress(secret: Secret, path: string): string | undefined {
  if (!pictureType(path) || path.startsWith('../') || path.includes('\0')) return undefined;
  return `/picture?${new URLSearchParams({ path, pass: secret.sign(`picture ${path}`) })}`;
}

export function readPicture(
  workspace: Workspace,
  secret: Secret,
  { path = '', pass }: Record<string, string>,
): Served {
  // A symbolic link may lead out of the workspace, or to a file that is no picture.
  const real = isSame(pass, secret.sign(`picture ${path}`)) && confine({ ...workspace, allowed: [] }, path);
  const type = real && pictureType(real);
  const bytes = real && type && readFileBytes(real);
  if (!type || !bytes) throw new DocketryError('not-found', 'No record shows such a picture');
  return { type, bytes: new Uint8Array(bytes) };
}
