import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { CHECKOUT, cli } from '../support/processes.ts';

const bundles = JSON.parse(readFileSync(join(CHECKOUT, 'src/cli/bundles.json'), 'utf8'));
const ARGUMENTS = { new: ['meeting', 'Review', '--dry-run'], search: ['gate'], report: ['--dry-run'] };

// A flag before the command's name starts the bundle that has every command.
test.each(Object.keys(bundles))(
  '%s gives the same from its own bundle as from the whole one',
  async (name) => {
    const here = folder();
    cpSync(join(CHECKOUT, 'test/fixtures/format-1'), here.root, { recursive: true });
    const args = [name, ...(ARGUMENTS[name] ?? [])];
    const [own, whole, help] = await Promise.all(
      [
        [...args, '--json'],
        ['--json', ...args],
        [name, '--help'],
      ].map((given) => cli(here, given)),
    );
    expect(own).toEqual(whole);
    expect(JSON.parse(own.stdout).ok).toBe(true);
    expect(help.stdout).toContain(`Usage: docketry ${name}`);
  },
);
