// A failure at each file-system call of a write, in turn. THOROUGH=1 tries every error at every call, and kills for real.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import * as docketry from '../../src/index.ts';
import { isNoCache } from '../support/copy.ts';
import { ALL, folder, PROJECTS, STANDARD, THOROUGH } from '../support/folder.ts';
import { CHECKOUT, CLI, PROJECT_FLAGS, run } from '../support/processes.ts';

const WRITES = [
  'mkdirSync',
  'openSync',
  'writeFileSync',
  'fsyncSync',
  'renameSync',
  'linkSync',
  'unlinkSync',
  'rmdirSync',
];
const CALLS = THOROUGH
  ? [
      ...WRITES,
      'accessSync',
      'fchmodSync',
      'closeSync',
      'lstatSync',
      'readdirSync',
      'readSync',
      'readFileSync',
    ]
  : WRITES;
const PLAN = [
  { kind: 'issue', title: 'One' },
  { kind: 'task', title: 'Two', depends_on: '#1' },
];

const SCENARIOS = {
  'a create': [
    (workspace) => docketry.createRecord(workspace, 'project', { title: 'New', ...STANDARD, area: 'Health' }),
    ['new', 'project', 'New', ...PROJECT_FLAGS.with(1, 'health')],
  ],
  'a move': [
    (workspace) => docketry.moveRecord(workspace, 'project:shed', 'completed'),
    ['move', 'shed', 'completed'],
  ],
  'a rename with links': [
    (workspace) => docketry.renameRecord(workspace, 'project:gate', { title: 'Door' }),
    ['rename', 'gate', 'Door'],
  ],
  "a folder's rename": [
    (workspace) => docketry.renameRecord(workspace, 'kiro:bell', { title: 'Chime' }),
    ['rename', 'kiro:bell', 'Chime'],
  ],
  'a batch': [(workspace) => docketry.createRecords(workspace, PLAN), ['new', '--from', 'plan.json']],
  'an undo': [(workspace) => docketry.undo(workspace), ['undo']],
};

/** A workspace, what it holds before and after the write, and a way back to the start. */
async function prepare(write) {
  const here = folder({
    'plan.json': JSON.stringify(PLAN),
    '.kiro/specs/bell/requirements.md': '# Bell\n',
    '.kiro/specs/bell/a.png': 'picture',
    'README.md': `[gate](${PROJECTS}/active/career/fence.md)\n`,
  });
  await here.project('Fence');
  await here.project('Shed');
  await here.create('action', 'Oil it', { context: 'home', project: 'fence' });
  await here.rename('fence', 'Gate');
  const copy = folder();
  fs.cpSync(here.root, copy.root, { recursive: true });
  const state = () => ({
    files: here.snapshot(),
    strays: fs
      .readdirSync(here.root, { recursive: true })
      .filter((path) => /\.tmp$|journal$|lock\//.test(path)),
  });
  const before = state();
  const workspace = here.open();
  await write(workspace);
  const after = state();
  expect(after).not.toEqual(before);
  const reset = () => {
    fs.rmSync(here.root, { recursive: true });
    fs.cpSync(copy.root, here.root, { recursive: true });
  };
  /** The next write finishes what was cut short. It changes nothing itself. */
  const recover = () => docketry.updateRecords(workspace, 'action-list:home', { fields: { title: '@home' } });
  return { here, workspace, before, after, state, reset, recover };
}

/** Runs `task` with the Nth call of the writer failing. A dead process makes no later call either. */
async function withFault(position, code, task, calls = CALLS) {
  const originals = Object.fromEntries(calls.map((name) => [name, fs[name]]));
  let count = 0;
  let depth = 0;
  // Mapping each stack to its sources would take most of the time.
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_error, calls) => calls.map((call) => call.getFileName()).join('\n');
  for (const [name, original] of Object.entries(originals)) {
    fs[name] = (...args) => {
      const isWriters = !depth && /changes[\\/](apply|write-files|history)/.test(new Error().stack);
      if (isWriters && (++count === position || (code === 'dead' && count > position))) {
        if (name === 'writeFileSync' && count === position) original(args[0], args[1].subarray(0, 9));
        throw Object.assign(new Error(`${code}: injected, ${name}`), {
          code: code === 'dead' ? 'EIO' : code,
          syscall: name,
        });
      }
      depth++;
      try {
        return original(...args);
      } finally {
        depth--;
      }
    };
  }
  syncBuiltinESMExports();
  const error = await task().then(
    () => undefined,
    (thrown) => thrown,
  );
  Error.prepareStackTrace = prepareStackTrace;
  Object.assign(fs, originals);
  syncBuiltinESMExports();
  return { error, wasReached: count >= position };
}

const KILLER = `const fs = require('node:fs');
let count = 0;
for (const name of ${JSON.stringify(WRITES.filter((name) => name !== 'openSync'))}) {
  const original = fs[name];
  fs[name] = (...args) => (++count === Number(process.env.KILL_AT) ? process.kill(process.pid, 'SIGKILL') : original(...args));
}`;

describe.each(Object.entries(SCENARIOS))('%s', (name, [write, args]) => {
  test('is wholly old or wholly new after a full disk, a denial or a death at any call', {
    timeout: 600_000,
  }, async () => {
    const { workspace, before, after, state, reset, recover } = await prepare(write);
    let position = 0;
    for (let wasReached = true; wasReached; ) {
      position++;
      for (const code of THOROUGH
        ? ['ENOSPC', 'EACCES', 'dead']
        : [position % 2 ? 'ENOSPC' : 'EACCES', 'dead']) {
        reset();
        const outcome = await withFault(position, code, () => write(workspace));
        wasReached = outcome.wasReached;
        if (code === 'dead') await recover();
        if (outcome.error)
          expect(outcome.error, `${code} at ${position}`).toBeInstanceOf(docketry.DocketryError);
        expect(state(), `${code} at ${position}: ${outcome.error?.message}`).toEqual(
          outcome.error ? before : after,
        );
      }
    }
    expect(position).toBeGreaterThan(10);
  });

  if (!THOROUGH && name !== 'a rename with links') return;
  test.runIf(ALL)('survives kill -9', { timeout: 600_000 }, async () => {
    const { here, before, after, state, reset, recover } = await prepare(write);
    const killer = folder({ 'kill.cjs': KILLER }).path('kill.cjs');
    let kills = 0;
    for (let position = 1; ; position += THOROUGH ? 1 : 3) {
      reset();
      const { signal } = await run(process.execPath, ['-r', killer, CLI, ...args], {
        cwd: here.root,
        env: { KILL_AT: String(position) },
      });
      await recover();
      expect([before, after], `killed at ${position}`).toContainEqual(state());
      if (!signal) break;
      kills++;
    }
    expect(kills).toBeGreaterThan(4);
  });
});

test.each([
  ['EACCES', /^Permission denied creating project at .*new\.md$/],
  ['ENOSPC', /^Failed to create project file: ENOSPC/],
])('%s on a create has the agreed message', async (code, message) => {
  const workspace = folder().open();
  const { error } = await withFault(3, code, () =>
    docketry.createRecord(workspace, 'project', { title: 'New', ...STANDARD }),
  );
  expect(error.message).toMatch(message);
});

test('a folder that really cannot be written is refused, and can still be read', async () => {
  const here = folder();
  await here.project('Gate');
  // Root may write anywhere, so a copy of the command runs as nobody.
  const asNobody = folder({ 'drop.cjs': 'if (process.getuid() === 0) process.seteuid(65534);' });
  for (const name of ['package.json', 'dist', 'templates'])
    fs.cpSync(join(CHECKOUT, name), asNobody.path(`package/${name}`), { recursive: true, filter: isNoCache });
  await run('chmod', ['-R', 'a+rX', here.root, asNobody.root]);
  await run('chmod', ['-R', 'a-w', here.root]);
  const command = (...args) =>
    run(
      process.execPath,
      ['-r', asNobody.path('drop.cjs'), asNobody.path('package/dist/cli.cjs'), ...args, '--root', here.root],
      {},
    );
  const [listed, refused] = [await command('list'), await command('new', 'project', 'New', ...PROJECT_FLAGS)];
  await run('chmod', ['-R', 'u+w', here.root]);
  expect(listed).toMatchObject({ status: 0, stdout: expect.stringContaining('Gate') });
  expect(refused).toMatchObject({
    status: 1,
    stderr: `error: Permission denied creating project at ${here.path(`${PROJECTS}/active/career/new.md`)}\n`,
  });
});

test('on Windows, a rename over a file that is briefly open is tried again', async () => {
  const here = folder();
  await here.project('Gate');
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const { error } = await withFault(2, 'EBUSY', () => here.set('gate', { due: '2031-01-01' }), [
    'renameSync',
  ]);
  expect([error, here.show('gate').fields.due]).toEqual([undefined, '2031-01-01']);
});
