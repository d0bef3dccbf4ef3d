// plop cannot load TypeScript on Node 20, so this file loads plopfile.ts for it: the built copy
// while that is current, else the source through tsx, which takes longer.
import { existsSync, readFileSync } from 'node:fs';

const here = (path) => new URL(path, import.meta.url);
const builtFrom = here('dist/plopfile.source');

async function load() {
  if (existsSync(builtFrom) && readFileSync(builtFrom).equals(readFileSync(here('plopfile.ts')))) {
    return import('./dist/plopfile.js');
  }
  (await import('tsx/esm/api')).register();
  return import('./plopfile.ts');
}

export default async function (plop, config) {
  try {
    await (await load()).default(plop, config);
  } catch (error) {
    // plop prints the error but would exit 0.
    process.exitCode = 1;
    throw error;
  }
}
