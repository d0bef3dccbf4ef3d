#!/usr/bin/env node
// Starts the bundled command, from cached bytecode where there is some: compiling the bundle takes longer
// than most commands do.
const { compile } = require('./bytecode.cjs');
const bundles = require('./bundles.json');

const [command, ...args] = process.argv.slice(2);
const name = Object.hasOwn(bundles, command) ? bundles[command] : 'command';
const bundle = `${__dirname}/${name}.cjs`;

// Bun and Deno give a version of V8 too, but have neither Node's flags nor its bytecode.
const isNode = !process.versions.bun && !process.versions.deno;

// These read every record and then end, too soon for a larger young heap, for inlining or for compiling
// a running loop to pay. A newer V8 may not know the flags, and would say so on standard error.
// They are set first, since bytecode is accepted only under the flags that it was saved with.
const readsAll = !['new', 'command'].includes(name);
if (isNode && readsAll && Number.parseInt(process.versions.v8, 10) <= 14) {
  require('node:v8').setFlagsFromString('--semi-space-growth-factor=1 --no-turbo-inlining --no-use-osr');
}

// Runs that agree in these words use much the same functions.
const usage = [
  command,
  command === 'new' ? args[0] : '',
  ...['--help', '--json', '--dry-run'].filter((flag) => args.includes(flag)),
].join(' ');

// `import()` does not work inside cached code, so the bundle is handed one.
compile(bundle, { usage, isCached: isNode }).runInThisContext()(require, bundle, (path) => import(path));
