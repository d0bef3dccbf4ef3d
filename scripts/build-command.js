// Builds the command: its launcher, its bundle and the bundle's bytecode.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { BUNDLER_OPTIONS } from './bundler.js';

export async function buildCommand() {
  await build({
    entryPoints: ['src/cli/launch.cjs'],
    outfile: 'dist/cli.cjs',
    bundle: true,
    platform: 'node',
  });
  chmodSync('dist/cli.cjs', 0o755);
  return bundleCommand();
}

/** The bundle is one function, which src/cli/launch.cjs calls. */
async function bundleCommand() {
  const result = await build({
    ...BUNDLER_OPTIONS,
    // Few commands need these, and every command must read the whole bundle. Each must load with `require`, or be
    // imported with `await`: before Node 20.19 and 22.12, `require` cannot load an ES module.
    external: [
      'inquirer',
      'node-plop',
      'tinyglobby',
      'isbinaryfile',
      'cross-spawn',
      'toml-eslint-parser',
      'csv-parse',
      'pluralize',
      'smol-toml',
      '@modelcontextprotocol/server',
      'hono',
      '@hono/node-server',
    ],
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
    // `import()` does not work inside cached code, so the launcher passes a function that does.
    .replace(/\bimport\(/g, 'importModule(')
    // Regular expressions keep their letters when bundled, and V8 keeps pure ASCII in half the memory.
    .replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync('dist/command.cjs', code);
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
