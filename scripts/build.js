import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { tsImport } from 'tsx/esm/api';
import { buildClient, buildReport } from './build-client.js';
import { buildCommand, cacheBytecode } from './build-command.js';
import { BUNDLER_OPTIONS } from './bundler.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
// The build loads kinds, and must not see the personal templates of whoever runs it.
process.env.XDG_CONFIG_HOME = resolve('dist');

const library = await build({
  ...BUNDLER_OPTIONS,
  // These load quickly enough from node_modules, or are seldom needed, so only the command bundles them.
  external: [
    '@dagrejs/dagre',
    'node-plop',
    'csv-parse',
    'toml-eslint-parser',
    'pluralize',
    'handlebars',
    'markdown-it',
    'slugify',
    'smol-toml',
  ],
  entryPoints: { index: 'src/index.ts', plopfile: 'plopfile.ts' },
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  banner: { js: "import{createRequire}from'node:module';const require=createRequire(import.meta.url);" },
});
// plopfile.js compares the two to see whether the built plopfile is still current.
copyFileSync('plopfile.ts', 'dist/plopfile.source');

const command = await buildCommand();
const client = await buildClient();
const report = await buildReport();
await parseKinds();
cacheBytecode();

writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licensesOf([library, command, client, report]));
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});

/** Saves each built-in kind.yaml as JSON. Loading it from source first stops the build on a mistake. */
async function parseKinds() {
  const { builtForm, builtInKindNames, loadKind } = await tsImport(
    '../src/kinds/catalog.ts',
    import.meta.url,
  );
  const workspace = { root: resolve('dist'), areas: [], kindSettings: {}, allowed: [] };
  mkdirSync('dist/kinds');
  for (const name of builtInKindNames()) {
    const { text } = loadKind(workspace, name).source('kind.yaml');
    writeFileSync(`dist/kinds/${name}.json`, JSON.stringify(builtForm(text)));
  }
}

function licensesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  return [...folders]
    .sort()
    .map((folder) => `${folder.split('node_modules/').at(-1)}\n\n${licenseOf(folder)}`)
    .join('\n\n');
}

/** Some packages, such as title-case, name their licence only in package.json. */
function licenseOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(`${folder}/${file}`, 'utf8');
  const { license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return `${license} licence. Copyright (c) ${author.name ?? author}\n`;
}
