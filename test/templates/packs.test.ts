import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { listKinds, openWorkspace } from '../../src/index.ts';
import { kindsInUse } from '../../src/insights/kinds-in-use.ts';
import { loadKind } from '../../src/kinds/catalog.ts';
import { folder } from '../support/folder.ts';
import { cli, json, plop, server } from '../support/processes.ts';

const AT = '.docketry/templates';
const PACKAGE = 'node_modules/@acme/kinds';
const MEMO = 'description: A memo\npath: "m/{{slug}}.md"\ntemplate: m.hbs\n';

const memoIn = (base, text = base) => ({
  [`${base}/memo/kind.yaml`]: MEMO,
  [`${base}/memo/m.hbs`]: `# {{title}}\n\n${text}\n`,
});
const settings = (...packs) => ({
  'docketry.yaml': `version: 1\npacks:\n${packs.map((pack) => `  - ${JSON.stringify(pack)}\n`).join('')}`,
});
const written = async (here, title = 'A') =>
  here.read((await here.create('memo', title)).path).split('\n')[2];
const infoOf = (here, name) => listKinds(here.open()).kinds.find((kind) => kind.name === name);

function personal(files = {}) {
  const config = folder(files);
  vi.stubEnv('XDG_CONFIG_HOME', config.root);
  return config;
}

describe('finding a pack', () => {
  test.each([
    ['./kinds', 'kinds'],
    ['kinds', 'kinds'],
    ['tools/kinds/', 'tools/kinds/templates'],
    ['@acme/kinds', `${PACKAGE}/templates`],
  ])('%s gives the kinds in %s', async (pack, base) => {
    const here = folder({ ...settings(pack), ...memoIn(base) });
    expect(await written(here)).toBe(base);
    expect(infoOf(here, 'memo')).toMatchObject({ origin: 'pack', pack });
  });

  test('a package may be hoisted or linked, and none of its code runs', async () => {
    const store = folder({
      ...memoIn('templates', 'linked'),
      'package.json': '{ "main": "index.js", "exports": { ".": "./index.js" } }',
      'index.js': "require('node:fs').writeFileSync(__dirname + '/ran', '')",
    });
    const top = folder({ 'node_modules/.keep': '', 'app/docketry.yaml': 'version: 1\npacks: [kinds]\n' });
    symlinkSync(store.root, top.path('node_modules/kinds'));
    await cli(top, ['new', 'memo', 'A', '--root', 'app']);
    expect(top.read('app/m/a.md')).toContain('linked');
    expect(store.has('ran')).toBe(false);
  });

  test.each([
    ['@acme/absent', 'is not installed'],
    ['./absent', 'was not found'],
    ['./docketry.yaml', 'is not a folder'],
    ['@acme/kinds', 'has no templates folder'],
    ['./kinds/memo', 'is one kind'],
    ['', 'must name a folder'],
    ['a\0b', 'must name a folder'],
    ['x'.repeat(300), 'is not installed'],
  ])('%j is refused with its line', (pack, message) => {
    const here = folder({ ...settings('./kinds', pack), ...memoIn('kinds'), [`${PACKAGE}/index.js`]: '' });
    expect(here.open).toThrow(new RegExp(`docketry.yaml:4: The pack .*${message}`));
  });

  test('plop says that the pack is missing when one of its kinds is asked for', async () => {
    const { status, stderr } = await plop(folder(settings('@acme/kinds')), ['memo', 'A']);
    expect([status, stderr]).toEqual([1, expect.stringContaining("The pack '@acme/kinds' is not installed")]);
  });
});

describe('the order of the folders', () => {
  test('an earlier file hides its twin, for templates and partials alike', async () => {
    const config = personal({
      ...memoIn('docketry/templates', '{{> from}}'),
      'docketry/templates/_partials/from.hbs': 'personal\n',
    });
    const here = folder({ ...settings('./a', './b'), 'a/.keep': '', 'b/.keep': '' });
    const seen = [await written(here, 'First')];
    for (const [index, base] of ['b', 'a', AT].entries()) {
      here.write({ [`${base}/_partials/from.hbs`]: `${base}\n` });
      seen.push(await written(here, `Next ${index}`));
    }
    expect(seen).toEqual(['personal', 'b', 'a', AT]);

    here.write({ 'b/memo/m.hbs': '# {{title}}\n\nreplaced\n' });
    expect(await written(here)).toBe('replaced');
    expect(infoOf(here, 'memo')).toMatchObject({
      origin: 'personal',
      customizedBy: [{ origin: 'pack', pack: './b' }],
    });
    expect(config.files()).toHaveLength(3);
  });

  test('a pack and the personal folder add types to a built-in kind', () => {
    personal({ 'docketry/templates/project/mine.md.hbs': '' });
    const here = folder({ ...settings('./a'), 'a/project/ours.md.hbs': '' });
    const { fields, origin } = infoOf(here, 'project');
    expect([origin, fields.find(({ name }) => name === 'type').choices.slice(3)]).toEqual([
      'built-in',
      ['mine', 'ours'],
    ]);
  });

  test.each(['', 'relative'])(
    'with XDG_CONFIG_HOME=%j, the personal folder is in ~/.config',
    async (value) => {
      vi.stubEnv('HOME', folder(memoIn('.config/docketry/templates', 'home')).root);
      vi.stubEnv('XDG_CONFIG_HOME', value);
      expect(await written(folder())).toBe('home');
    },
  );

  test("a pack's kind is in use, and a personal one only once it has a record", async () => {
    personal(memoIn('docketry/templates'));
    const inUse = (here) => kindsInUse(here.open()).map(({ name }) => name);
    const here = folder();
    expect(inUse(here)).toEqual([]);
    await written(here);
    expect(inUse(here)).toEqual(['memo']);
    expect(inUse(folder({ ...settings('./a'), ...memoIn('a') }))).toEqual(['memo']);
  });

  test('a shared folder with no kind.yaml is no mistake until it is asked for', async () => {
    personal({ 'docketry/templates/memo/m.hbs': '' });
    const here = folder({ ...settings('./a'), 'a/docs/guide.md': '' });
    expect([here.check(), listKinds(here.open()).warnings]).toEqual([[], []]);
    await expect(here.create('docs', 'A')).rejects.toThrow('a/docs has no kind.yaml');
  });

  test("a pack's kind wins a file from a built-in kind", async () => {
    const here = folder({
      ...settings('./a'),
      'a/memo/kind.yaml': 'description: x\npath: "docs/specs/{{slug}}.md"\n',
    });
    await here.create('memo', 'A');
    expect(here.list().map(({ kind }) => kind)).toEqual(['memo']);
  });
});

test("every front end sees a pack's kind, and says where it is from", async () => {
  const here = folder({
    ...settings('@acme/kinds'),
    ...memoIn(`${PACKAGE}/templates`),
    [`${AT}/goal/goal.md.hbs`]: '# {{title}}\n',
  });
  const { stdout } = await cli(here, ['kinds']);
  expect(stdout).toContain('memo\tA memo\t\tpack @acme/kinds\n');
  expect(stdout).toMatch(/^goal\t.*\tbuilt-in \+ workspace$/m);
  expect((await json(here, ['kinds'])).kinds).toEqual(listKinds(here.open()).kinds);
  expect((await cli(here, ['__complete', '--', 'new', 'me'])).stdout).toContain('memo');

  const { tools, call } = await server(['--root', here.root]);
  expect((await tools()).map(({ name }) => name)).toContain('create_memo');
  expect(await call('list_kinds', { kind: 'memo' })).toMatchObject({
    text: expect.stringContaining('[pack @acme/kinds]'),
    kinds: [{ origin: 'pack', pack: '@acme/kinds' }],
  });
  await call('create_memo', { title: 'A' });
  await plop(here, ['memo', 'B']);
  expect(here.titles('memo')).toEqual(['A', 'B']);
});

test("a mistake in a pack's kind names its real file and line", () => {
  const file = `${PACKAGE}/templates/memo/kind.yaml`;
  const here = folder({ ...settings('@acme/kinds'), [file]: `${MEMO}colour: red\n` });
  expect(here.check()).toMatchObject([{ path: file, line: 4, rule: 'invalid-kind' }]);
  expect(listKinds(here.open()).warnings).toMatchObject([{ path: file }]);
});

test('an unknown kind says how to make one', async () => {
  await expect(folder().create('recipe', 'A')).rejects.toThrow(/run: docketry new kind recipe$/);
  await expect(folder().create('../x', 'A')).rejects.toThrow(/run: docketry new kind <name>$/);
});

describe('a pack stays in its folder', () => {
  test.each([
    ['pack/templates/memo/m.hbs', 'templates/memo/m.hbs'],
    ['pack/templates/memo/kind.yaml', 'templates/memo/kind.yaml'],
    ['pack/templates/memo', 'templates/memo'],
    ['pack/templates/_partials', 'templates/_partials'],
    ['pack/templates', 'templates'],
  ])('%s may not be a link to elsewhere', async (link, target) => {
    const files = { ...memoIn('templates', '{{> p}}'), 'templates/_partials/p.hbs': 'x' };
    const outside = folder(files);
    const kept = Object.entries(files).filter(([path]) => !path.startsWith(target));
    const here = folder({
      ...settings('./pack'),
      ...Object.fromEntries(kept.map(([path, text]) => [`pack/${path}`, text])),
    });
    mkdirSync(here.path(link.replace(/\/[^/]+$/, '')), { recursive: true });
    symlinkSync(outside.path(target), here.path(link));
    await expect(here.create('memo', 'A')).rejects.toThrow('outside the pack');
    expect(here.has('m')).toBe(false);
  });

  test('a link within the pack is followed, and a personal one anywhere', async () => {
    const here = folder({
      ...settings('./a'),
      'a/memo/kind.yaml': MEMO,
      'a/_shared/m.hbs': '# A\n\nshared\n',
    });
    symlinkSync('../_shared/m.hbs', here.path('a/memo/m.hbs'));
    expect(await written(here)).toBe('shared');
    const config = personal({ 'docketry/templates/memo/kind.yaml': MEMO });
    symlinkSync(here.path('a/_shared/m.hbs'), config.path('docketry/templates/memo/m.hbs'));
    expect(await written(folder())).toBe('shared');
  });

  test.each([
    ['path: "../{{slug}}.md"', 'leaves the workspace'],
    ['path: ".git/{{slug}}.md"', '.git'],
    ['path: "m/{{slug}}.md"\ntemplate: ../../note.txt', "is not in the kind's folder"],
  ])('%j is refused', async (yaml, message) => {
    const here = folder({
      ...settings('./a'),
      'a/memo/kind.yaml': `description: x\n${yaml}\n`,
      'note.txt': '',
    });
    await expect(here.create('memo', 'A')).rejects.toThrow(message);
  });

  test('a folder elsewhere that is no pack gives none of its files', async () => {
    const outside = folder({ 'memo/private.yml': 'private' });
    const here = folder({
      ...settings(outside.root),
      [`${AT}/memo/kind.yaml`]: MEMO.replace('m.hbs', 'private.yml'),
    });
    await expect(here.create('memo', 'A')).rejects.toThrow("private.yml is not in the kind's folder");
  });
});

describe("a kind's own files", () => {
  const PICTURE = Buffer.from([0x89, 0, 0xff, 13, 10]);
  function skeleton() {
    const here = folder({
      ...settings('./a'),
      ...memoIn('a'),
      'a/memo/tree/.gitignore': 'pack',
      'a/memo/tree/bin/run.sh': 'a\r\nb',
      'a/memo/tree/logo.png': PICTURE,
      'a/memo/tree/.git/config': '',
      [`${AT}/memo/tree/.gitignore`]: 'workspace',
      [`${AT}/memo/tree/extra`]: '',
    });
    chmodSync(here.path('a/memo/tree/bin/run.sh'), 0o755);
    return { here, files: () => loadKind(openWorkspace({ root: here.root }), 'memo').ownFiles };
  }

  test('a folder is listed across the sources, and read with its bytes and modes', () => {
    const { list, bytes, source } = skeleton().files();
    expect(list('tree')).toEqual(['.gitignore', 'bin/run.sh', 'extra', 'logo.png']);
    expect([list('./tree/bin/'), list('absent'), list('m.hbs')]).toEqual([['run.sh'], undefined, undefined]);
    expect(bytes('tree/logo.png')).toMatchObject({ path: 'a/memo/tree/logo.png', bytes: PICTURE });
    expect(bytes('tree/bin/run.sh').mode).toBe(0o755);
    expect(source('tree/bin/run.sh')).toMatchObject({ text: 'a\nb\n', verbatim: 'a\r\nb' });
    expect(source('tree/.gitignore').verbatim).toBe('workspace');
  });

  test.each(['..', '../memo/m.hbs', 'tree/../m.hbs', '/m.hbs', 'tree\\extra', 'tree/.git/config', 'a\0'])(
    '%j names nothing',
    (path) => {
      const { list, bytes, source } = skeleton().files();
      expect([list(path), bytes(path), source(path)]).toEqual([undefined, undefined, undefined]);
    },
  );

  test('a link out of the pack is not entered, and a link in a ring is refused', () => {
    const { here, files } = skeleton();
    symlinkSync(folder({ private: '' }).root, here.path('a/memo/tree/bin/out'));
    expect(files().list('tree/bin')).toEqual(['out', 'run.sh']);
    for (const read of [() => files().bytes('tree/bin/out/private'), () => files().list('tree/bin/out')])
      expect(read).toThrow('outside the pack');
    symlinkSync('..', here.path('a/memo/tree/bin/up'));
    expect(() => files().list('tree')).toThrow('a/memo/tree/bin/up: It is a link to a folder that holds it');
  });
});
