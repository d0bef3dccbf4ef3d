import {
  chmodSync,
  chownSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { freshInstall } from '../support/copy.ts';
import { folder } from '../support/folder.ts';
import { run } from '../support/processes.ts';

const IS_ROOT = process.getuid?.() === 0;

/** Says on standard error what became of the cache, and runs BEFORE first. */
const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    require('node:fs').writeSync(2, !options.cachedData ? 'none' : this.cachedDataRejected ? 'rejected' : 'used');
  }
};
eval(process.env.BEFORE);`;

function installed() {
  const install = freshInstall();
  const [here, home] = [folder(), folder()];
  install.write({ 'spy.cjs': SPY });
  const cachesIn = (path) =>
    (existsSync(path) ? readdirSync(path) : []).flatMap((name) =>
      name.includes('.cache') ? `${path}/${name}` : [],
    );
  return {
    install,
    here,
    home,
    inPackage: () => cachesIn(install.path('dist')),
    inHome: () => cachesIn(home.path('.cache/docketry')),
    async start({ args = ['list'], before = '', flags = [] } = {}) {
      const { status, stdout, stderr } = await run(
        process.execPath,
        [...flags, '-r', install.path('spy.cjs'), install.path('dist/cli.cjs'), ...args, '--json'],
        { cwd: here.root, env: { HOME: home.root, XDG_CACHE_HOME: '', BEFORE: before } },
      );
      expect([status, JSON.parse(stdout).ok], stderr).toEqual([0, true]);
      return stderr;
    },
  };
}

test.each(['list', 'kinds'])(
  'first runs of %s at once leave one cache, which the next run uses',
  async (name) => {
    const { start, inPackage, inHome } = installed();
    const args = [name];
    expect(await Promise.all([1, 2, 3].map(() => start({ args })))).toContain('none');
    expect([inPackage().length, inHome()]).toEqual([1, []]);
    const { ino } = statSync(inPackage()[0]);
    expect(await start({ args })).toBe('used');
    expect(statSync(inPackage()[0]).ino).toBe(ino);
  },
);

test('another command adds its own functions', async () => {
  const { start, inPackage } = installed();
  await start({ args: ['history'] });
  const { size } = statSync(inPackage()[0]);
  expect(await start({ args: ['init'] })).toBe('used');
  expect(statSync(inPackage()[0]).size).toBeGreaterThan(size);
});

test('new keeps a cache of its own', async () => {
  const { start, inPackage } = installed();
  await start();
  expect(await start({ args: ['new', 'adr', 'Tea'] })).toBe('none');
  expect(inPackage()).toHaveLength(2);
});

test('bytecode from another runtime or another bundle never reaches V8', async () => {
  const { start, install, inPackage } = installed();
  await start();
  const [first] = inPackage();
  const pretend = (key, value) => ({
    before: `Object.defineProperty(process, '${key}', { value: '${value}' })`,
  });
  const others = [pretend('version', 'v20.0.0'), pretend('arch', 'mips'), { flags: ['--no-lazy'] }];
  expect(await Promise.all(others.map(start))).toEqual(['none', 'none', 'none']);
  // Not even under the right name.
  for (const file of inPackage()) writeFileSync(file, readFileSync(first));
  expect([await start(others[0]), await start()]).toEqual(['none', 'used']);
  // V8 itself compares only the length.
  install.write({
    'dist/command.cjs': install.read('dist/command.cjs').replace("'use strict'", '"use strict"'),
  });
  expect(await start()).toBe('none');
});

test('a damaged cache never reaches V8, and is made again', async () => {
  const { start, inPackage } = installed();
  await start();
  const [file] = inPackage();
  const damages = [
    (bytes) => bytes.subarray(0, 0),
    (bytes) => bytes.subarray(0, -1000),
    (bytes) => bytes.fill(0, 5000),
    (bytes) => bytes.fill(0xff, 5000, 5064),
  ];
  for (const damage of damages) {
    writeFileSync(file, damage(readFileSync(file)));
    expect(await start()).toBe('none');
  }
  expect(await start()).toBe('used');
});

test.runIf(process.platform === 'linux')(
  'a read-only package uses the home, and with neither the command still runs',
  async () => {
    const { start, install, here, home, inPackage, inHome } = installed();
    // Root may write anywhere, so the command runs as nobody.
    const before = IS_ROOT ? 'process.setuid(65534)' : '';
    await run('chmod', ['-R', 'a+rX', install.root, here.root]);
    if (IS_ROOT) chownSync(home.root, 65534, 65534);
    try {
      for (const path of [install.path('dist'), home.root]) chmodSync(path, 0o555);
      expect([await start({ before }), inHome()]).toEqual(['none', []]);
      chmodSync(home.root, 0o755);
      expect([await start({ before }), await start({ before })]).toEqual(['none', 'used']);
      expect([inPackage(), inHome().length]).toEqual([[], 1]);
    } finally {
      chmodSync(install.path('dist'), 0o755);
    }
    if (IS_ROOT) expect(await start(), "root runs nobody's bytecode").toBe('none');
  },
);

test('on Bun it keeps no cache', async () => {
  const { start, inPackage } = installed();
  const before = "process.versions.bun = '1'";
  expect([await start({ before }), inPackage()]).toEqual(['none', []]);
});
