import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { CHECKOUT, cli, json } from '../support/processes.ts';

const times = (count, start) => Promise.all(Array.from({ length: count }, (_, index) => start(index)));

test('of eight processes that create one title in different areas, one wins', async () => {
  const here = folder();
  const { areas } = here.open();
  const results = await times(8, (n) =>
    json(here, ['new', 'project', 'Same', '--area', areas[n].name, '--type', 'habit', '--folder', 'active']),
  );
  expect(results.map(({ error }) => error?.code ?? 'won').sort()).toEqual([
    ...Array(7).fill('duplicate'),
    'won',
  ]);
  expect(here.files()).toHaveLength(1);
});

test('twenty creates at once get twenty numbers', async () => {
  const here = folder();
  await times(20, (n) => cli(here, ['new', 'adr', `Decision ${n}`]));
  expect(here.list('adr').map(({ id }) => Number(id))).toEqual(Array.from({ length: 20 }, (_, n) => n + 1));
  expect(here.read('docs/adr/README.md').match(/Decision \d/g)).toHaveLength(20);
});

test('edits of one record at once all land', async () => {
  const here = folder();
  await here.project('P');
  await times(6, (n) => cli(here, ['set', 'project:p', '--note', `note ${n}`]));
  expect(here.show('p').body.match(/note \d/g)).toHaveLength(6);
});

test('a write waits for a live lock, and takes it over when its owner dies', async () => {
  const here = folder();
  const script = `import('./src/changes/lock.ts').then((m) => m.acquireLock(process.argv[1])).then(() => { console.log('held'); setInterval(() => {}, 1000); })`;
  const owner = spawn(
    process.execPath,
    ['--import', 'tsx', '-e', script, here.path('.docketry/state/lock')],
    { cwd: CHECKOUT },
  );
  await once(owner.stdout, 'data');
  const write = here.project('P');
  await new Promise((wake) => setTimeout(wake, 200));
  expect(here.files()).toEqual([]);
  owner.kill('SIGKILL');
  await write;
  expect(here.files()).toHaveLength(1);
  expect(readdirSync(here.path('.docketry/state/lock'))).toEqual([]);
});
