import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { CHECKOUT, CLI, run } from '../support/processes.ts';

const LIBRARY = pathToFileURL(join(CHECKOUT, 'dist/index.js')).href;

/** Runs a module that has the built library as `docketry`, and returns what it prints. */
async function withLibrary(here, code: string): Promise<string> {
  here.write({
    'script.mjs': `import { createRequire } from 'node:module';
import * as docketry from '${LIBRARY}';
const require = createRequire('${LIBRARY}');
${code}`,
  });
  const { status, stdout, stderr } = await run(process.execPath, ['script.mjs'], { cwd: here.root });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

test('the library loads Handlebars only once it renders a template', async () => {
  const code = `const isLoaded = () => require.resolve('handlebars') in require.cache;
await docketry.listRecords(docketry.openWorkspace(), {});
console.log(isLoaded());
await docketry.createRecord(docketry.openWorkspace(), 'issue', { title: 'Gate' });
console.log(isLoaded());`;
  expect(await withLibrary(folder(), code)).toBe('false\ntrue');
});

test("a helper that the host program registers does not take the place of a template's value", async () => {
  const here = folder();
  const code = `require('handlebars').registerHelper('title', () => 'From the host');
const { record } = await docketry.createRecord(docketry.openWorkspace(), 'adr', { title: 'Gate' });
console.log(record.path);`;
  const text = here.read(await withLibrary(here, code));
  expect(text).toContain('Gate');
  expect(text).not.toContain('From the host');
});

test("yaml's debugging variables add nothing to the output", async () => {
  const here = folder({ 'docketry.yaml': 'version: 1\n' });
  const env = { LOG_TOKENS: '1', LOG_STREAM: '1' };
  const { stdout } = await run(process.execPath, [CLI, 'list', '--json'], { cwd: here.root, env });
  expect(JSON.parse(stdout).ok).toBe(true);
});
