// What every bundle is built with. Reading one bundle is several times quicker than resolving a few hundred modules.
import { readdirSync, readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import { tsImport } from 'tsx/esm/api';
import * as zod from 'zod/mini';

const { pageAssets, readAsset } = await tsImport('../src/insights/report/assets.ts', import.meta.url);
const source = (path) => new URL(`../src/${path}`, import.meta.url);

/** A module that loads the real one when an export is first used. An import keeps only its prototype. */
const onFirstUse = (path) =>
  `module.exports = Object.create(new Proxy({}, { get: (_, name) => require('${path}')[name] }));`;

/** Naming these keeps the rest of zod, which is ten times as much, out of the bundle. */
const zodNames = readdirSync(source(''), { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .flatMap((path) => readFileSync(source(path), 'utf8').match(/(?<=\bz\s*\.)\w+/g) ?? [])
  .filter((name) => name in zod && name !== 'core');

const STAND_INS = {
  // Handlebars uses it for source maps if it is there.
  'source-map': 'module.exports = {};',
  // Most commands need none of these. The Node entry points of the first two add only debugging hooks.
  handlebars: onFirstUse('handlebars/dist/cjs/handlebars.js'),
  yaml: onFirstUse('./node_modules/yaml/browser/index.js'),
  'zod/mini': onFirstUse('zod-in-use'),
  'zod-in-use': `export { ${[...new Set(zodNames)]} } from './node_modules/zod/mini/index.js';`,
  'smol-toml': onFirstUse('./node_modules/smol-toml/dist/index.js'),
  'markdown-it':
    "module.exports = function (...given) { return new (require('./node_modules/markdown-it/index.mjs').default)(...given); };",
  slugify: "module.exports = (...given) => require('slugify/slugify.js')(...given);",
  'node:child_process': onFirstUse('child_process'),
  'node:os': onFirstUse('os'),
  './assets.ts': `const Handlebars = require('handlebars/dist/cjs/handlebars.runtime.js');
    exports.pageTemplate = () => Handlebars.template(${Handlebars.precompile(readAsset('report.hbs'))});
    exports.pageAssets = () => (${JSON.stringify(pageAssets())});`,
};

/** `more` gives further modules' stand-ins, by the path that imports them. */
export function bundlerOptions(more = {}) {
  const sources = { ...STAND_INS, ...more };
  const setup = (bundler) => {
    const filter = new RegExp(`^(${Object.keys(sources).join('|')})$`);
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace: 'stand-in' }));
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: sources[path],
      resolveDir: '.',
    }));
  };
  return {
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    metafile: true,
    external: ['inquirer', '@modelcontextprotocol/server'],
    plugins: [{ name: 'stand-ins', setup }],
  };
}
