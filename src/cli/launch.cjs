#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build left beside it. Compiling the bundle
// takes longer than most commands do. V8 rejects bytecode from another version and compiles instead.
const fs = require('node:fs');
const { Script } = require('node:vm');

const bundle = `${__dirname}/command.cjs`;
// Loading bytecode takes time too, so the commonest command has a cache of only what it needs.
const cache = `${__dirname}/${process.argv[2] === 'new' ? 'new' : 'command'}.cache`;

const script = new Script(fs.readFileSync(bundle, 'latin1'), {
  filename: bundle,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});
// `import()` does not work inside cached code, so the bundle is handed one.
script.runInThisContext()(require, bundle, (name) => import(name));

// For the build, which saves what a run has compiled.
module.exports = { script, cache };
