import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './folder.ts';
import { CHECKOUT } from './processes.ts';

/** For copying `dist`, where cache files come and go while other tests run the command. */
export const isNoCache = (path) => !/\.cache(\.\w+)?$/.test(path);

/** A copy of the built command that has never run. */
export function freshInstall() {
  const install = folder();
  const filter = (path) => isNoCache(path) && !path.endsWith(join('dist', 'types'));
  for (const name of ['package.json', 'dist', 'templates'])
    cpSync(join(CHECKOUT, name), install.path(name), { recursive: true, filter });
  return install;
}
