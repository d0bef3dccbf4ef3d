import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { CHECKOUT, CLI, cli, DOWN, ENTER, json, server, terminal } from '../support/processes.ts';

const env = { DOCKETRY_TRUST: '1' };

/** A plopfile that prints in every way, reads from the current folder, and loads docketry. */
function project() {
  const here = folder({
    'docketry.yaml': 'version: 1\nplopfile: plopfile.mjs\n',
    'src/shop/.keep': '',
    'src/blog/.keep': '',
    'plopfile.mjs': `import { execFileSync } from 'node:child_process';
      import { readdirSync } from 'node:fs';
      console.log('Loading');
      export default async (plop) => {
        await plop.load('docketry');
        plop.setGenerator('ui part', {
          description: 'A part',
          prompts: [
            { name: 'partName', message: 'Called what?' },
            { name: 'area', type: 'list', message: 'Where?', choices: readdirSync('src') },
            { name: 'tests', type: 'confirm', message: 'Tests?' },
            { name: 'version', message: 'Which version?', default: '1' },
            { name: 'extras', type: 'checkbox', message: 'Extras?', choices: [{ name: '+', checked: true }] },
          ],
          actions: [
            { type: 'add', path: 'src/{{area}}/{{partName}}', template: '{{tests}} {{version}}{{extras}}' },
            function install() {
              process.stdout.write('Installing');
              execFileSync(process.execPath, ['-p', '"Installed"'], { stdio: 'inherit' });
            },
          ],
        });
      };`,
  });
  mkdirSync(here.path('node_modules'));
  symlinkSync(CHECKOUT, here.path('node_modules/docketry'));
  return here;
}

test('the command takes answers by position and by name, and keeps its JSON clean', async () => {
  const here = project();
  const make = (...args) => cli(here, ['new', 'ui part', '--json', ...args], { env });
  const [first, , , refused] = await Promise.all([
    make('a', '1', 'n', '2'),
    make('_', 'blog', '--part-name', 'b', '--no-tests'),
    make('--', '--partName', 'c', '--area=blog', '--version', '3'),
    make('d', 'blog', '--part-name', 'e'),
  ]);
  expect(JSON.parse(first.stdout)).toMatchObject({ ok: true, customActions: ['action 2 (install)'] });
  expect(first.stderr).toBe('Loading\nInstallingInstalled\n');
  expect(['shop/a', 'blog/b', 'blog/c'].map((path) => here.read(`src/${path}`))).toEqual([
    'false 2+',
    'false 1+',
    'true 3+',
  ]);
  expect(refused).toMatchObject({ status: 2, stdout: expect.stringContaining('given twice') });
});

test('a terminal is asked the rest, in the words of the plopfile', async () => {
  const here = project();
  const { answer, exit } = terminal([CLI, 'new', 'ui part', 'a'], { cwd: here.root, env });
  await answer('Where?', DOWN + ENTER);
  await answer('Tests?', ENTER);
  await answer('Which version?', ENTER);
  await answer('Extras?', ENTER);
  expect((await exit).screen).toContain('Undo covers only the files listed');
  expect(here.read('src/shop/a')).toBe('true 1+');
});

test('kinds and completion have its generators, but only with trust', async () => {
  const here = project();
  const [trusted, untrusted, names, choices, list] = await Promise.all([
    json(folder(), ['kinds', '--root', here.root], { env }),
    json(here, ['kinds']),
    cli(here, ['__complete', '--', 'new', 'ui '], { env }),
    cli(here, ['__complete', '--', 'new', 'ui part', '--area', ''], { env }),
    cli(here, ['list'], { env }),
  ]);
  const theirs = ({ kinds }) => kinds.filter(({ origin }) => origin === 'plopfile').map(({ name }) => name);
  expect([theirs(trusted), theirs(untrusted)]).toEqual([['ui part'], []]);
  expect(untrusted.warnings[0].message).toContain('docketry trust');
  expect([names.stdout, choices.stdout]).toEqual(['ui part\tA part\n', 'blog\nshop\n']);
  expect(list.stdout + list.stderr).not.toContain('Loading');
});

test('an agent gets a tool for each generator, and nothing that it prints', async () => {
  const here = project();
  const { client, tools, call, log } = await server(['--root', here.root], { env });
  const errors = [];
  client.onerror = (error) => errors.push(error);
  expect((await tools()).find(({ name }) => name === 'create_ui_part').inputSchema).toMatchObject({
    properties: { area: { enum: ['blog', 'shop'] }, tests: { type: 'boolean' } },
    required: ['partName', 'area'],
  });
  const answers = { partName: 'a', area: 'blog', tests: false };
  expect((await call('create_ui_part', { ...answers, dry_run: true })).text).toContain('cannot be previewed');
  await call('create_ui_part', { ...answers, dest: 'web', extras: [] });
  await call('create_record', { kind: 'ui part', fields: answers });
  expect([here.read('web/src/blog/a'), here.read('src/blog/a')]).toEqual(['false 1', 'false 1+']);
  expect(errors).toEqual([]);
  expect(log()).toContain('Installed');
});
