import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commit } from '../../src/changes/commit.ts';
import { isAlive, ownIdentity } from '../../src/changes/ticket.ts';
import { folder } from '../support/folder.ts';
import { CHECKOUT, CLI, run } from '../support/processes.ts';

const LOCK = '.docketry/state/lock';
const LONG_AGO = new Date(Date.now() - 3_600_000);

const ticketsIn = (here) => readdirSync(here.path(LOCK)).map((name) => here.path(`${LOCK}/${name}`));

test.runIf(process.platform === 'linux')('the tickets of 0.1.0 are understood', async () => {
  const started = readFileSync('/proc/self/stat', 'latin1').split(') ').at(-1).split(' ')[19];
  const here = folder();
  const ask = (name, time = new Date()) => {
    here.write({ [name]: '' });
    utimesSync(here.path(name), time, time);
    return isAlive(here.path(name), ownIdentity());
  };
  expect(await ask(`${process.pid}-${started}-abc@${hostname()}`, LONG_AGO)).toBe(true);
  expect(await ask(`${process.pid}-1-abc@${hostname()}`)).toBe(false);
  expect(await ask('7-1-abc@another-machine')).toBe(true);
  expect(await ask('7-1-abc@another-machine', LONG_AGO)).toBe(false);
});

test('a ticket from another namespace that is no socket holds until it expires', async () => {
  const self = ownIdentity();
  const name = `999999999-1-${self.boot}_other_abc@${self.host}`;
  const here = folder({ [name]: '' });
  expect(await isAlive(here.path(name), self)).toBe(true);
  utimesSync(here.path(name), LONG_AGO, LONG_AGO);
  expect(await isAlive(here.path(name), self)).toBe(false);
});

test('a writer whose ticket expired while it planned writes nothing', async () => {
  const here = folder();
  await here.create('task', 'Paint');
  const write = commit(here.open(), {}, (draft) => {
    draft.create('late.md', 'text\n');
    for (const ticket of ticketsIn(here)) rmSync(ticket);
    return { summary: 'late', result: {} };
  });
  await expect(write).rejects.toMatchObject({ code: 'locked' });
  expect(here.has('late.md')).toBe(false);
});

const WITH_PROC = ['-pf', '--kill-child', '--mount-proc'];
const WITHOUT_PROC = ['-pf', '--kill-child'];

describe.runIf(spawnSync('unshare', [...WITH_PROC, 'true']).status === 0)('across PID namespaces', () => {
  test.each([
    ['with', WITH_PROC],
    ['without', WITHOUT_PROC],
  ])('a busy holder %s its own /proc keeps the lock however long, until it is killed', async (_, flags) => {
    // A path too long for a socket's address.
    const here = folder();
    const lock = here.path(`${'deep/'.repeat(25)}lock`);
    const script = `import('./src/changes/lock.ts').then((m) => m.acquireLock(process.argv[1])).then(() => {
      require('node:fs').writeSync(1, 'held');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    })`;
    const holder = spawn('unshare', [...flags, process.execPath, '--import', 'tsx', '-e', script, lock], {
      cwd: CHECKOUT,
    });
    onTestFinished(() => holder.kill('SIGKILL'));
    await once(holder.stdout, 'data');
    const ticket = `${lock}/${readdirSync(lock)[0]}`;
    utimesSync(ticket, LONG_AGO, LONG_AGO);
    // More calls than the kernel will queue for a process that takes none.
    const self = ownIdentity();
    let calls = 0;
    while (calls < 4200 && (await isAlive(ticket, self))) calls++;
    expect(calls).toBe(4200);

    holder.kill('SIGKILL');
    const isAliveThoughNew = () => {
      utimesSync(ticket, new Date(), new Date());
      return isAlive(ticket, self);
    };
    await expect.poll(isAliveThoughNew, { timeout: 20_000 }).toBe(false);
  });

  test('writers inside and outside lose no card and share no id', async () => {
    const here = folder();
    const sandboxes = [['env'], ['unshare', ...WITH_PROC], ['unshare', ...WITHOUT_PROC]];
    const results = await Promise.all(
      Array.from({ length: 12 }, (_, n) => {
        const [program, ...flags] = sandboxes[n % 3];
        return run(program, [...flags, process.execPath, CLI, 'new', 'task', `Card ${n}`], {
          cwd: here.root,
        });
      }),
    );
    expect(results.filter(({ status }) => status)).toEqual([]);
    expect(new Set(here.list('task').map(({ id }) => id)).size).toBe(12);
    expect(ticketsIn(here)).toEqual([]);
  });
});
