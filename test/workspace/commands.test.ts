import { beforeEach, describe, expect, test, vi } from 'vitest';
import { generate, trustWorkspace } from '../../src/index.ts';
import { folder } from '../support/folder.ts';
import { CLI, run } from '../support/processes.ts';

const sh = (script, ...args) => ['sh', '-c', script, 'sh', ...args];
const UPPER = ['tr', 'a-z', 'A-Z'];
const ONE_FILE = [{ path: 'src/{{kebabCase name}}.ts', template: 'part.hbs' }];

function shop(commands, kind, files = {}) {
  const here = folder({
    'docketry.yaml': JSON.stringify({ version: 1, commands }),
    '.docketry/templates/part/kind.yaml': JSON.stringify({
      description: 'A part',
      fields: { name: { type: 'text', required: true } },
      files: ONE_FILE,
      ...kind,
    }),
    '.docketry/templates/part/part.hbs': 'export {{name}};\n',
    ...files,
  });
  return { ...here, part: (name = 'door', options = {}) => generate(here.open(), 'part', { name }, options) };
}

/** A process that nobody has waited for yet is still listed, as a zombie. */
const isRunning = async (pid) =>
  /^[^Z]/.test((await run('ps', ['-o', 'stat=', '-p', pid.trim()])).stdout.trim());

beforeEach(() => {
  vi.stubEnv('DOCKETRY_TRUST', '1');
});

describe('format', () => {
  test('each text file that is written goes through it, in a preview too, and undo takes all back', async () => {
    const picture = Buffer.from([0x89, 0x50, 0, 0x61]);
    const here = shop(
      { upper: UPPER },
      {
        format: 'upper',
        files: [
          ...ONE_FILE,
          { path: 'index.ts', insert: 'use {{name}};' },
          { path: 'logo.png', template: 'logo.png' },
          { path: 'kept.ts', template: 'part.hbs', keep: true },
        ],
      },
      { 'index.ts': 'first;\r\n', 'kept.ts': 'mine\n', '.docketry/templates/part/logo.png': picture },
    );
    const before = here.snapshot();
    expect((await here.part('door', { dryRun: true })).changes[0].after).toBe('EXPORT DOOR;\n');
    expect(here.snapshot()).toEqual(before);

    await here.part();
    expect(here.read('src/door.ts')).toBe('EXPORT DOOR;\n');
    expect(here.read('index.ts')).toBe('FIRST;\r\nUSE DOOR;\r\n');
    expect(here.bytes('logo.png')).toEqual(picture);
    expect(here.read('kept.ts')).toBe('mine\n');
    await here.undo();
    expect(here.snapshot()).toEqual(before);
  });

  test.each([
    [
      'fails',
      sh('echo "line 1: no good" >&2; exit 3'),
      /src\/door.ts, 'tidy' exited with 3:\nline 1: no good/,
    ],
    ['fails on standard output', sh('echo no good; exit 1'), /exited with 1:\nno good/],
    ['is not installed', ['docketry-no-such-program'], /docketry-no-such-program was not found/],
    ['prints bytes', sh('printf "\\377"'), /not UTF-8/],
    ['never stops printing', ['yes'], /more than 16 MiB/],
    ['is too slow', { args: ['sleep', '60'], timeout: 0.05 }, /time limit/],
  ])('one that %s refuses the write', async (_name, tidy, message) => {
    const here = shop({ tidy }, { format: 'tidy' });
    const before = here.snapshot();
    await expect(here.part()).rejects.toThrow(message);
    expect(here.snapshot()).toEqual(before);
    expect(here.has('.docketry/state')).toBe(false);
  });

  test('one that prints nothing does not empty the file', async () => {
    const here = shop({ tidy: ['true'] }, { format: 'tidy' });
    expect((await here.part()).notices).toEqual([expect.stringContaining('src/door.ts is not formatted')]);
    expect(here.read('src/door.ts')).toBe('export door;\n');
  });

  test('a path is one argument, and never a flag', async () => {
    const here = shop(
      { tidy: sh('printf "%s|" "$@"', '{{path}}', '--for={{kebabCase path}}') },
      { format: 'tidy', files: [{ path: '{{name}}', template: 'part.hbs' }] },
    );
    await here.part('--write me');
    expect(here.read('--write me')).toBe('./--write me|--for=write-me|');
  });
});

describe('run', () => {
  test('a dry run lists the commands, and a write runs them afterwards, in the root', async () => {
    const here = shop(
      { copy: ['cp', 'src/{{name}}.ts', 'copy.ts'], say: ['echo', 'hi'] },
      { run: ['copy', 'say'] },
    );
    const preview = await here.part('door', { dryRun: true });
    expect(preview.commands.map(({ outcome }) => outcome)).toEqual(['planned', 'planned']);
    expect(preview.news[0]).toBe("Would run 'copy' (cp src/door.ts copy.ts)");
    expect(here.has('copy.ts')).toBe(false);

    const { commands, news } = await here.part();
    expect(commands[1]).toEqual({
      command: 'say',
      args: ['echo', 'hi'],
      outcome: 'done',
      exit: 0,
      output: 'hi',
    });
    expect(news.at(-1)).toMatch(/^Undo takes back the files, and not/);
    await here.undo();
    expect([here.has('src/door.ts'), here.has('copy.ts')]).toEqual([false, true]);
  });

  test('after a failure the files stay, and the rest is skipped', async () => {
    const here = shop({ bad: sh('echo oh >&2; exit 7'), next: ['touch', 'next'] }, { run: ['bad', 'next'] });
    const { commands, news } = await here.part();
    expect(commands).toMatchObject([{ outcome: 'failed', exit: 7 }, { outcome: 'skipped' }]);
    expect(news[0]).toMatch(/^The files were written, but 'bad' .* exited with 7:\noh$/);
    expect([here.has('src/door.ts'), here.has('next')]).toEqual([true, false]);
  });

  test('an answer stays one argument, and one that would be a flag is refused', async () => {
    const here = shop({ say: sh('printf "%s|" "$@"', '{{name}}', '--name={{name}}') }, { run: ['say'] });
    const odd = `a "b" $(touch c); 'd' * {{e}}`;
    expect((await here.part(odd)).commands[0].output).toBe(`${odd}|--name=${odd}|`);
    await expect(here.part('--global')).rejects.toMatchObject({
      code: 'invalid-value',
      message: expect.stringMatching(/for a flag/),
    });
    expect(here.has('src/global.ts')).toBe(false);
  });

  test('a list gives an argument for each item, and the destination can be named', async () => {
    const here = shop(
      { add: sh('printf "%s|" "$@"', '{{dest}}', '{{packages}}') },
      { run: ['add'], fields: { name: { type: 'text' }, packages: { type: 'list' } } },
    );
    const argsFor = async (packages, dest?) =>
      (
        await generate(here.open(), 'part', { name: 'a', packages }, { dest, dryRun: true })
      ).commands[0].args.slice(4);
    expect(await argsFor(['zod', 'a b'], 'web')).toEqual(['web', 'zod', 'a b']);
    expect(await argsFor(undefined)).toEqual(['.']);
    await expect(argsFor(['zod', '-g'])).rejects.toThrow(/for a flag/);
  });

  test('a command may write with docketry, since the lock is free', async () => {
    const here = shop({ note: [process.execPath, CLI, 'new', 'adr', 'Add {{name}}'] }, { run: ['note'] });
    await here.part();
    expect(here.titles('adr')).toEqual(['Add door']);
  });

  test.each([
    ['ends', sh('sleep 60 & echo $!'), 'done'],
    ['runs out of time', { args: sh('sleep 60 & echo $!; wait'), timeout: 0.5 }, 'timed-out'],
    ['will not stop', { args: sh('trap "" TERM; sleep 60 & echo $!; wait'), timeout: 0.5 }, 'timed-out'],
  ])('when one %s, so do its children', async (_name, start, outcome) => {
    const { commands } = await shop({ start }, { run: ['start'] }).part();
    expect(commands[0]).toMatchObject({ outcome, output: expect.stringMatching(/^\d+/) });
    await expect.poll(() => isRunning(commands[0].output.split('\n')[0])).toBe(false);
  });

  test('cancelling stops it', async () => {
    const here = shop({ start: ['sleep', '60'] }, { run: ['start'] });
    const stop = new AbortController();
    const { news } = await here.part('door', {
      signal: stop.signal,
      onOutput: () => setTimeout(() => stop.abort(), 50),
    });
    expect(news[0]).toMatch(/was cancelled/);
  });

  test('Ctrl-C ends it with docketry', async () => {
    const here = shop({ start: sh('sleep 60 & echo $! > pid; kill -INT $PPID; wait') }, { run: ['start'] });
    const { signal } = await run(process.execPath, [CLI, 'new', 'part', 'door'], { cwd: here.root });
    expect(signal).toBe('SIGINT');
    await expect.poll(() => isRunning(here.read('pid'))).toBe(false);
  });
});

test.each([
  [{}, /'part' needs the command 'go'/],
  [{ go: 'npm install' }, /docketry.yaml:1.*list of arguments/],
  [{ go: [] }, /docketry.yaml:1/],
  [{ go: ['{{name}}'] }, /name its program outright/],
  [{ go: ['echo', '{{nmae}}'] }, /The command 'go' in docketry.yaml.*nmae/],
])('the commands %j are refused before the write', async (commands, message) => {
  const here = shop(commands, { run: ['go'] });
  await expect(async () => here.part()).rejects.toThrow(message);
  expect(here.has('src')).toBe(false);
});

describe('trust', () => {
  const MARK = { mark: ['touch', 'ran'] };
  const UNTRUSTED = { code: 'untrusted' };
  beforeEach(() => {
    vi.stubEnv('DOCKETRY_TRUST', '0');
  });

  test.each([{ run: ['mark'] }, { format: 'mark' }])('%j needs it, until it is revoked', async (kind) => {
    const here = shop(MARK, kind);
    const before = here.snapshot();
    await expect(here.part()).rejects.toMatchObject(UNTRUSTED);
    trustWorkspace(here.open(), { dryRun: true });
    await expect(here.part('door', { askTrust: async () => false })).rejects.toMatchObject(UNTRUSTED);
    expect(trustWorkspace(here.open())).toMatchObject({
      trusted: true,
      commands: { mark: { args: MARK.mark } },
    });
    expect(here.snapshot()).toEqual(before);
    await here.part();
    expect(here.has('ran')).toBe(true);
    trustWorkspace(here.open(), { revoke: true });
    await expect(here.part('gate')).rejects.toMatchObject(UNTRUSTED);
  });

  test('what runs nothing needs none', async () => {
    const here = shop(MARK, { run: ['mark'] });
    await here.part('door', { dryRun: true });
    await here.create('adr', 'Plain');
    here.list();
    here.check();
    expect(here.has('ran')).toBe(false);
  });

  test.each([
    ['an argument', { commands: { mark: ['touch', 'other'] } }, {}],
    ['another command', { commands: { ...MARK, more: ['true'] } }, {}],
    ['the plopfile', { plopfile: 'other.js' }, {}],
    ['its code', {}, { 'plopfile.js': '// edited\n' }],
  ])('a change to %s needs it again', async (_name, change, files) => {
    const settings = { version: 1, commands: MARK, plopfile: 'plopfile.js' };
    const here = shop(
      MARK,
      { run: ['mark'] },
      { 'docketry.yaml': JSON.stringify(settings), 'plopfile.js': '' },
    );
    trustWorkspace(here.open());
    here.write({ 'docketry.yaml': JSON.stringify({ areas: ['Home'], ...settings }, null, 2) });
    await here.part();
    here.write({ 'docketry.yaml': JSON.stringify({ ...settings, ...change }), ...files });
    await expect(here.part('gate')).rejects.toMatchObject(UNTRUSTED);
  });

  test('a worktree shares it, and a clone or a folder that only points at the clone does not', async () => {
    const here = shop(MARK, { run: ['mark'] });
    here.git('init');
    here.git('add', '.');
    here.git('commit', '-m', 'Start');
    trustWorkspace(here.open());
    const [worktree, clone] = [folder(), folder()];
    here.git('worktree', 'add', worktree.root);
    here.git('clone', '.', clone.root);
    const pointers = [`gitdir: ${here.path('.git')}\n`, worktree.read('.git')];
    const copies = pointers.map((pointer) => shop(MARK, { run: ['mark'] }, { '.git': pointer }));
    const isTrusted = (one) => trustWorkspace(one.open(), { dryRun: true }).trusted;
    expect([worktree, clone, ...copies].map(isTrusted)).toEqual([true, false, false, false]);

    worktree.write({ 'docketry.yaml': 'commands: { mark: [ls] }\n' });
    expect(isTrusted(worktree)).toBe(false);
    trustWorkspace(worktree.open());
    expect([here, worktree].map(isTrusted)).toEqual([true, true]);
    trustWorkspace(worktree.open(), { revoke: true });
    expect([here, worktree].map(isTrusted)).toEqual([false, false]);
  });

  test('no write can reach where it is kept', async () => {
    const here = shop({}, { files: [{ path: '{{name}}', template: 'part.hbs' }] });
    vi.stubEnv('XDG_CONFIG_HOME', here.path('.config'));
    await expect(here.part('.config/docketry/trust/a/b.json')).rejects.toMatchObject({
      code: 'outside-workspace',
    });
  });
});
