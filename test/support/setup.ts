import fs, { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, vi } from 'vitest';

// No test may see the developer's own configuration. npm alone keeps the real home, for its cache.
process.env.TEST_REAL_HOME ??= process.env.HOME;
const home = mkdtempSync(join(tmpdir(), 'docketry-home-'));
process.env.HOME = process.env.USERPROFILE = home;
process.env.XDG_CONFIG_HOME = join(home, '.config');
for (const name of [
  'EXECUTION_SYSTEM_MCP_CONFIG',
  'DOCKETRY_ACTOR',
  'DOCKETRY_ALLOW',
  'DOCKETRY_TRUST',
  'XDG_CACHE_HOME',
  'FORCE_COLOR',
  'NO_COLOR',
  'VISUAL',
  'EDITOR',
]) {
  delete process.env[name];
}

// Otherwise each write would start git to ask for a name.
process.env.GIT_AUTHOR_NAME = 'test';

// git would start a second process after each commit, to see whether it should tidy up.
writeFileSync(join(home, '.gitconfig'), '[maintenance]\n\tauto = false\n[gc]\n\tauto = 0\n');

// No test cuts the power, so none need wait for the disk. `flush.test.ts` watches the calls themselves.
fs.fsyncSync = () => {};

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
afterAll(() => rmSync(home, { recursive: true, force: true }));
