// Builds the command: its launcher, its bundles and their bytecode.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { bundlerOptions } from './bundler.js';

/** One bundle has every command. Those in bundles.json also get one without the others, which starts sooner. */
export async function buildCommand() {
  await build({
    entryPoints: ['src/cli/launch.cjs'],
    outfile: 'dist/cli.cjs',
    bundle: true,
    platform: 'node',
  });
  chmodSync('dist/cli.cjs', 0o755);
  const bundles = JSON.parse(readFileSync('src/cli/bundles.json', 'utf8'));
  const without = (name) =>
    readdirSync('src/cli/commands').filter((file) => bundles[basename(file, '.ts')] !== name);
  const names = [...new Set(Object.values(bundles))];
  return Promise.all([bundle('command', []), ...names.map((name) => bundle(name, without(name)))]);
}

/** A bundle is one function, which src/cli/launch.cjs calls. */
async function bundle(name, leftOut) {
  const result = await build({
    ...bundlerOptions(
      Object.fromEntries(leftOut.map((file) => [`./commands/${file}`, 'module.exports = {};'])),
    ),
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    write: false,
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: "(function(require,bundle,importModule){'use strict';const bundleUrl=require('node:url').pathToFileURL(bundle).href;",
    },
    footer: { js: '})' },
  });
  const code = result.outputFiles[0].text
    .replace(/\bimport\(/g, 'importModule(')
    // Regular expressions keep their letters when bundled, and V8 keeps pure ASCII in half the memory.
    .replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync(`dist/${name}.cjs`, code);
  return result;
}

/** The command caches its bytecode as it is used. These runs make a clone quick from its first command on. */
export function cacheBytecode() {
  const root = mkdtempSync(join(tmpdir(), 'docketry-build-'));
  const runs = [
    'new project Warm --area health --type standard --folder active',
    'new action Step --context phone --project warm',
    'new task Card --description Text --tags one',
    'new task Another',
    'link task:2 depends_on task:1',
    'list --json',
    'list',
    'list task',
    'search warm --json',
    'check',
    'check --json',
    'set task:1 --note Text',
    'move task:1 done',
    'show task:1',
    'next',
    'status',
    'report',
  ];
  for (const args of runs)
    execFileSync(process.execPath, ['dist/cli.cjs', ...args.split(' '), '--root', root]);
  rmSync(root, { recursive: true });
  // It suits only the Node that made it, so it is left out of the package.
  writeFileSync('dist/.npmignore', '*.cache*\n');
}
