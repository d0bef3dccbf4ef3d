import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// A global install from a git URL runs this script without the development dependencies.
if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) {
  execSync('npm ci --ignore-scripts --include=dev --global=false --location=project --prefix .', {
    cwd: new URL('..', import.meta.url),
    stdio: ['ignore', process.stderr, process.stderr],
  });
}
await import('./build.js');
