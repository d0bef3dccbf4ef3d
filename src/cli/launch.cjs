#!/usr/bin/env node
// Starts the bundled command, from cached bytecode where there is some: compiling the bundle takes longer
// than most commands do.
const { compile } = require('./bytecode.cjs');

const [command, ...args] = process.argv.slice(2);
const bundle = `${__dirname}/command.cjs`;

// Bun and Deno cannot use Node's bytecode.
const isNode = !process.versions.bun && !process.versions.deno;

// Runs that agree in these words use much the same functions.
const usage = [
  command,
  command === 'new' ? args[0] : '',
  ...['--help', '--json', '--dry-run'].filter((flag) => args.includes(flag)),
].join(' ');

// The web server's bytecode would only make the cache longer for every other command to read.
const isSaved = command !== 'serve';

// `import()` does not work inside cached code, so the bundle is handed one.
compile(bundle, { usage, isCached: isNode, isSaved }).runInThisContext()(
  require,
  bundle,
  (path) => import(path),
);
