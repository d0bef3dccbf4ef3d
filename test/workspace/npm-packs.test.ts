import { mkdirSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate } from '../../src/index.ts';
import { folder } from '../support/folder.ts';
import { run } from '../support/processes.ts';

test('check names what npm pack would drop, and under the name that it advises the file arrives', async () => {
  const dotfiles = ['.gitignore', '.npmrc', 'docs/.npmignore'];
  const pack = folder({
    'package.json': '{ "name": "kinds", "version": "1.0.0" }',
    'docketry.yaml': 'packs: [.]\n',
    'templates/app/kind.yaml': 'description: An app\nfiles: [{ path: app, template: files }]\n',
    'templates/app/files/.env': 'PORT=1\n',
    ...Object.fromEntries(dotfiles.map((name) => [`templates/app/files/${name}`, '.env\n'])),
  });
  const findings = pack.check();
  expect(findings).toMatchObject(
    dotfiles.map((name) => ({ path: `templates/app/files/${name}`, rule: 'unpacked-file' })),
  );
  for (const { path } of findings) renameSync(pack.path(path), pack.path(`${path}.hbs`));
  expect(pack.check()).toEqual([]);

  const here = folder({ 'docketry.yaml': 'packs: [kinds]\n' });
  const installed = here.path('node_modules/kinds');
  mkdirSync(installed, { recursive: true });
  await run('npm', ['pack', '--offline', '--no-update-notifier'], { cwd: pack.root });
  await run('tar', ['xzf', pack.path('kinds-1.0.0.tgz'), '--strip-components=1'], { cwd: installed });
  await generate(here.open(), 'app', {});
  expect([...dotfiles, '.env'].map((name) => here.read(`app/${name}`))).toEqual([
    '.env\n',
    '.env\n',
    '.env\n',
    'PORT=1\n',
  ]);
});
