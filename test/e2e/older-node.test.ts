import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('every package that the command requires can be loaded by a Node that cannot require an ES module', () => {
  const names = [...readFileSync('dist/command.cjs', 'utf8').matchAll(/\brequire\("(?!node:)([^"]+)"\)/g)];
  expect(names.length).toBeGreaterThan(0);
  const flags = ['--no-experimental-require-module'].filter((flag) =>
    process.allowedNodeEnvironmentFlags.has(flag),
  );
  execFileSync(process.execPath, [...flags, '-e', names.map(([call]) => call).join(';')], { stdio: 'pipe' });
});
