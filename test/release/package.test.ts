import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isNoCache } from '../support/copy.ts';
import { folder, PROJECTS } from '../support/folder.ts';
import { CHECKOUT, PROJECT_FLAGS, run } from '../support/processes.ts';

const env = { HOME: process.env.TEST_REAL_HOME, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };

test('the packed package holds only what runs, and works once installed', { timeout: 180_000 }, async () => {
  // Packed from a copy with no scripts: `prepare` would rebuild dist under the other tests.
  const source = folder();
  for (const name of [
    'package.json',
    'README.md',
    'LICENSE',
    'assets',
    'dist',
    'templates',
    'schemas',
    'src',
    'docs',
  ])
    cpSync(join(CHECKOUT, name), source.path(name), { recursive: true, filter: isNoCache });
  source.write({ 'dist/command-local.cache': 'bytecode' });
  source.write({
    'package.json': JSON.stringify({ ...JSON.parse(source.read('package.json')), scripts: {} }),
  });
  const [packed] = JSON.parse((await run('npm', ['pack', '--json'], { cwd: source.root, env })).stdout);
  expect([...new Set(packed.files.map(({ path }) => path.split('/')[0]))].sort()).toEqual([
    'LICENSE',
    'README.md',
    'assets',
    'dist',
    'package.json',
    'schemas',
    'templates',
  ]);
  expect(packed.files.filter(({ path }) => !isNoCache(path))).toEqual([]);

  const user = folder({
    'package.json': '{ "type": "module" }',
    'plopfile.js': "export default async (plop) => { await plop.load('docketry'); };",
    'library.ts': `import { createRecord, openWorkspace } from 'docketry';
const { record } = await createRecord(openWorkspace(), 'project', { title: 'By library', area: 'career', type: 'habit', folder: 'active' });
export const path = record.path.toUpperCase();`,
  });
  const inProject = async (command, args, options = {}) => {
    const { status, stdout, stderr } = await run(command, args, { cwd: user.root, ...options });
    expect(status, stdout + stderr).toBe(0);
  };
  await inProject(
    'npm',
    ['install', '--prefer-offline', '--no-audit', '--no-fund', source.path(packed.filename)],
    { env },
  );
  await inProject(user.path('node_modules/.bin/docketry'), [
    'new',
    'project',
    'By command',
    ...PROJECT_FLAGS,
  ]);
  await inProject(user.path('node_modules/.bin/plop'), [
    'project',
    'By plop',
    'Career',
    'standard',
    'active',
  ]);
  await inProject(join(CHECKOUT, 'node_modules/.bin/tsc'), [
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'library.ts',
  ]);
  await inProject(process.execPath, ['library.js']);
  await inProject(user.path('node_modules/.bin/docketry'), ['link', 'by-plop', 'depends_on', 'by-command']);
  await inProject(user.path('node_modules/.bin/docketry'), ['report', 'by-plop']);
  await inProject(user.path('node_modules/.bin/docketry'), ['report']);
  expect(user.read('project_status.html')).toContain('<svg');
  for (const name of ['by-command', 'by-plop', 'by-library'])
    expect(user.has(`${PROJECTS}/active/career/${name}.md`)).toBe(true);
});
