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

// A cache takes longer to read the more it holds. So the main job has one of its own, and so do the large commands.
const name = ['new', 'adopt', 'mcp', 'serve'].includes(command) ? command : 'command';

// `import()` does not work inside cached code, so the bundle is handed one.
compile(bundle, { name, usage, isCached: isNode }).runInThisContext()(
  require,
  bundle,
  (path) => import(path),
);
