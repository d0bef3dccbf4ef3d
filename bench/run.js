// Whole processes, side by side. `npm run bench -- read` runs one suite.
import { rmSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { scratch } from './fixtures.js';

const SUITES = [
  'create',
  'regenerate',
  'read',
  'plan',
  'board',
  'overview',
  'branches',
  'scale',
  'adopt',
  'mcp',
  'backlog',
  'serve',
];

try {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
  const unknown = chosen.find((name) => !SUITES.includes(name));
  if (unknown) throw new Error(`Unknown suite '${unknown}'. Suites: ${SUITES.join(', ')}`);
  console.log(
    `Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model}. Median ratios:`,
  );
  for (const name of chosen) await (await import(`./${name}.js`)).default();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
