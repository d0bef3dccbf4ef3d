import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A program on PATH that some tests need. Without it they are skipped, unless DOCKETRY_TEST_ALL is set, and this says so. */
export function findProgram(...names) {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = paths.find((path) => existsSync(path));
  if (found) return found;
  if (process.env.DOCKETRY_TEST_ALL) throw new Error(`${names[0]} is not on PATH`);
  process.stderr.write(`Skipping the tests that need ${names[0]}: it is not on PATH.\n`);
  return undefined;
}
