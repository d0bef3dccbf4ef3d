#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build left beside it. Compiling the bundle
// takes longer than most commands do. V8 rejects bytecode from another version and compiles instead.
const fs = require('node:fs');
const { Script } = require('node:vm');
const bundles = require('./bundles.json');

const command = process.argv[2];
const name = Object.hasOwn(bundles, command) ? bundles[command] : 'command';
const [bundle, cache] = [`${__dirname}/${name}.cjs`, `${__dirname}/${name}.cache`];

const script = new Script(fs.readFileSync(bundle, 'latin1'), {
  // The name is saved with the bytecode, so a full path would be that of the build.
  filename: `docketry/${name}.cjs`,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});

// These read every record and then end, too soon for a larger young heap, for inlining or for compiling
// a running loop to pay. A newer V8 may not know the flags, and would say so on standard error.
// The build sets none, since bytecode is accepted only under the flags that it was saved with.
const readsAll = !['new', 'command'].includes(name);
if (readsAll && require.main === module && Number.parseInt(process.versions.v8, 10) <= 14) {
  require('node:v8').setFlagsFromString('--semi-space-growth-factor=1 --no-turbo-inlining --no-use-osr');
}

// `import()` does not work inside cached code, so the bundle is handed one.
script.runInThisContext()(require, bundle, (path) => import(path));

// For the build, which saves what a run has compiled.
module.exports = { script, cache };
