#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build left beside it. Compiling the bundle
// takes longer than most commands do. V8 rejects bytecode from another version and compiles instead.
const fs = require('node:fs');
const { Script } = require('node:vm');

const command = process.argv[2];
const bundle = `${__dirname}/command.cjs`;
const readsAll = ['list', 'search', 'check', 'status', 'next', 'report'].includes(command);
// Loading bytecode takes time too, so a command starts from a cache of little more than it needs.
const group = ['new', 'check', 'report'].includes(command) ? command : readsAll ? 'read' : 'command';
const cache = `${__dirname}/${group}.cache`;

const script = new Script(fs.readFileSync(bundle, 'latin1'), {
  filename: bundle,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});

// These read every record and then end, too soon for a larger young heap or for inlining to pay for
// the memory that they take. A newer V8 may not know the flags, and would say so on standard error.
// The build sets none, since bytecode is accepted only under the flags that it was saved with.
if (readsAll && require.main === module && Number.parseInt(process.versions.v8, 10) <= 14) {
  require('node:v8').setFlagsFromString('--semi-space-growth-factor=1 --no-turbo-inlining');
}

// `import()` does not work inside cached code, so the bundle is handed one.
script.runInThisContext()(require, bundle, (name) => import(name));

// For the build, which saves what a run has compiled.
module.exports = { script, cache };
