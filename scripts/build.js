import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import Handlebars from 'handlebars';
import { tsImport } from 'tsx/esm/api';
import { parse } from 'yaml';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const PAGE = readFileSync('assets/report.hbs', 'utf8').replaceAll('\r\n', '\n');

/** A module that loads the real one when an export is first used. An import keeps only its prototype. */
const onFirstUse = (path) =>
  `module.exports = Object.create(new Proxy({}, { get: (_, name) => require('${path}')[name] }));`;

const STAND_INS = {
  // Handlebars uses it for source maps if it is there.
  'source-map': 'module.exports = {};',
  // Most reading commands need none of these. The Node entry points of the first two add only debugging hooks.
  handlebars: onFirstUse('handlebars/dist/cjs/handlebars.js'),
  yaml: onFirstUse('./node_modules/yaml/browser/index.js'),
  'node:child_process': onFirstUse('child_process'),
  'node:os': onFirstUse('os'),
  // The first `import()` in a process starts Node's module loader, which `require` does not need.
  'node:crypto': onFirstUse('crypto'),
  './template.ts': `const Handlebars = require('handlebars/dist/cjs/handlebars.runtime.js');
    exports.pageTemplate = () => Handlebars.template(${Handlebars.precompile(PAGE)});`,
};
const standIns = {
  name: 'stand-ins',
  setup(bundler) {
    const filter = new RegExp(`^(${Object.keys(STAND_INS).join('|')})$`);
    bundler.onResolve({ filter, namespace: 'file' }, ({ path }) => ({ path, namespace: 'stand-in' }));
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: '.',
    }));
  },
};

// Reading one bundle is several times quicker than resolving a few hundred modules.
const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: true,
  metafile: true,
  external: ['inquirer', '@modelcontextprotocol/server', 'markdown-it'],
  plugins: [standIns],
};

const library = await build({
  ...shared,
  entryPoints: { index: 'src/index.ts', plopfile: 'plopfile.ts' },
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  banner: { js: "import{createRequire}from'node:module';const require=createRequire(import.meta.url);" },
});
// plopfile.js compares the two to see whether the built plopfile is still current.
copyFileSync('plopfile.ts', 'dist/plopfile.source');

// The command is one function, which src/cli/launch.cjs calls.
const command = await build({
  ...shared,
  entryPoints: ['src/cli/main.ts'],
  format: 'cjs',
  write: false,
  define: { 'import.meta.url': 'bundleUrl' },
  banner: {
    js: "(function(require,bundle,importModule){'use strict';const bundleUrl=require('node:url').pathToFileURL(bundle).href;",
  },
  footer: { js: '})' },
});
const code = command.outputFiles[0].text
  .replace(/\bimport\(/g, 'importModule(')
  // Regular expressions keep their letters when bundled, and V8 keeps pure ASCII in half the memory.
  .replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
writeFileSync('dist/command.cjs', code);
copyFileSync('src/cli/launch.cjs', 'dist/cli.cjs');
chmodSync('dist/cli.cjs', 0o755);
await parseKinds();
cacheBytecode();

writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licensesOf([library, command]));
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});

/** Saves each built-in kind.yaml as JSON. Loading it from source first stops the build on a mistake. */
async function parseKinds() {
  const { builtInKindNames, loadKind } = await tsImport('../src/kinds/catalog.ts', import.meta.url);
  const workspace = { root: resolve('dist'), areas: [], kindSettings: {}, allowed: [] };
  mkdirSync('dist/kinds');
  for (const name of builtInKindNames()) {
    const { text } = loadKind(workspace, name).source('kind.yaml');
    writeFileSync(`dist/kinds/${name}.json`, JSON.stringify({ text, spec: parse(text) }));
  }
}

/** V8 compiles a function when it is first called, so each run adds to the cache what it needed. */
function cacheBytecode() {
  const root = mkdtempSync(join(tmpdir(), 'docketry-build-'));
  const run = `process.argv.splice(1, 0, 'docketry');
    process.execArgv = [];
    const { script, cache } = require('./dist/cli.cjs');
    process.on('exit', () => require('node:fs').writeFileSync(cache, script.createCachedData()));`;
  const runs = [
    'new project Warm --area health --type standard --folder active',
    'new action Step --context phone --project warm',
    'new task Card --description Text',
    'new task Another',
    'link task:2 depends_on task:1',
    'list --json',
    'list',
    'search warm --json',
    'check',
    'set task:1 --note Text',
    'move task:1 done',
    'show task:1',
    'next',
    'status',
    'report',
  ];
  for (const args of runs) execFileSync(process.execPath, ['-e', run, ...args.split(' '), '--root', root]);
  rmSync(root, { recursive: true });
}

function licensesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  return [...folders]
    .sort()
    .map((folder) => {
      const license = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
      return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${license}`, 'utf8')}`;
    })
    .join('\n\n');
}
