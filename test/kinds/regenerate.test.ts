import { rmSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { generate, regenerate, undo } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const AT = '.docketry/templates/part';
const MAIN = 'src/Button/main.ts';
const V1 = 'one\ntwo\nexport const {{pascalCase name}} = 1;\nfour\nfive\n';

const kindFile = ({ fields = {}, files = [], ...more } = {}) =>
  JSON.stringify({
    description: 'A part',
    track: true,
    fields: { name: { type: 'text', required: true }, ...fields },
    files: [{ path: 'src/{{pascalCase name}}', template: 'files' }, ...files],
    ...more,
  });

function project(kind = {}, files = {}) {
  const here = folder({ [`${AT}/kind.yaml`]: kindFile(kind), [`${AT}/files/main.ts.hbs`]: V1, ...files });
  return {
    ...here,
    run: (name, answers = {}, options = {}) => generate(here.open(), 'part', { name, ...answers }, options),
    regenerate: (options = {}) => regenerate(here.open(), options),
    kind: (changed) => here.write({ [`${AT}/kind.yaml`]: kindFile(changed) }),
    template: (text, name = 'main.ts.hbs') => here.write({ [`${AT}/files/${name}`]: text }),
    change: (path, old, fresh) => here.write({ [path]: here.read(path).replace(old, fresh) }),
    delete: (path) => rmSync(here.path(path), { recursive: true }),
    remembered: () =>
      Object.entries(here.snapshot())
        .filter(([path]) => path.startsWith('.docketry/tracked/'))
        .flat()
        .join('\n'),
  };
}

async function withButton(kind = {}, files = {}) {
  const here = project(kind, files);
  await here.run('button');
  return here;
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe('files', () => {
  test('every run follows the template and keeps its edits, in one write that can be previewed and undone', async () => {
    const here = await withButton();
    await here.run('date picker');
    expect((await here.regenerate()).changes).toEqual([]);
    here.change(MAIN, 'one', 'mine');
    here.template(V1.replace('two', 'TWO {{kebabCase name}}'));
    const before = here.snapshot();
    const preview = await here.regenerate({ dryRun: true });
    expect(here.snapshot()).toEqual(before);

    expect(await here.regenerate()).toMatchObject({ runs: 2, conflicts: [] });
    expect(here.read(MAIN)).toBe('mine\nTWO button\nexport const Button = 1;\nfour\nfive\n');
    expect(preview.changes.find(({ path }) => path === MAIN).after).toBe(here.read(MAIN));
    expect(here.read('src/DatePicker/main.ts')).toContain('TWO date-picker');
    expect((await here.regenerate()).changes).toEqual([]);
    await here.undo();
    expect(here.snapshot()).toEqual(before);
  });

  test('markers go only around the lines that both changed, and must be resolved before the file changes again', async () => {
    const here = await withButton();
    here.change(MAIN, 'four', 'mine');
    const v2 = V1.replace('one', 'ONE').replace('four', 'FOUR');
    here.template(v2);
    expect((await here.regenerate()).conflicts).toEqual([MAIN]);
    expect(here.read(MAIN)).toBe(
      'ONE\ntwo\nexport const Button = 1;\n<<<<<<< yours\nmine\n=======\nFOUR\n>>>>>>> template\nfive\n',
    );
    here.template(`${v2}six\n`);
    await expect(here.regenerate()).rejects.toMatchObject({ code: 'merge-conflict' });
    here.change(MAIN, /<<<.*template\n/s, 'mine\n');
    expect((await here.regenerate()).conflicts).toEqual([]);
    expect(here.read(MAIN)).toMatch(/\nmine\nfive\nsix\n$/);
  });

  test.each([
    ['a.ts', 'a\n', 'a\nmine()\n', 'a\ntheirs()\n', 'a\ntheirs()\nmine()\n'],
    ['a.ts', 'a\n', 'a\nb\nc\n', 'a\nb\n', 'a\nb\nc\n'],
    ['a.ts', 'a\nb\n', 'a\r\nB\r\n', 'A\nb\n', 'A\r\nB\r\n'],
    ['a.ts', '«0» «»\nb\n', '«0» «»\nB\n', '«1» «\nb\n', '«1» «\nB\n'],
    ['a.ts', 'a\n', 'a\nlet size = 1\n', 'a\nlet size = 2\n', undefined],
    ['a.json', '[\n]\n', '[\n1\n]\n', '[\n2\n]\n', undefined],
  ])('%s: %j, edited to %j, follows %j', async (name, base, ours, theirs, merged) => {
    const here = await withButton({}, { [`${AT}/files/${name}`]: base });
    const path = `src/Button/${name}`;
    here.write({ [path]: ours });
    here.template(theirs, name);
    expect((await here.regenerate()).conflicts).toEqual(merged ? [] : [path]);
    if (merged) expect(here.read(path)).toBe(merged);
  });

  test('files are gained and lost, but an edited one is never deleted and a deleted one never returns', async () => {
    const here = await withButton(
      {},
      {
        [`${AT}/files/old/a.txt`]: 'apples\n',
        [`${AT}/files/b.txt`]: 'beans\n',
        [`${AT}/files/c.txt`]: 'corn\n',
      },
    );
    await here.run('gone');
    here.delete('src/Gone');
    here.delete('src/Button/c.txt');
    here.write({ 'src/Button/b.txt': 'beans\nmine\n', 'src/Button/e.txt': 'mine\n' });
    here.delete(`${AT}/files/old`);
    here.delete(`${AT}/files/b.txt`);
    for (const name of 'cde') here.template(`new ${name}\n`, `${name}.txt`);

    const { notices, conflicts } = await here.regenerate();
    expect(here.files().filter((path) => path.startsWith('src/'))).toEqual(
      ['b.txt', 'd.txt', 'e.txt', 'main.ts'].map((name) => `src/Button/${name}`),
    );
    expect(here.has('src/Button/old')).toBe(false);
    expect(notices).toEqual([expect.stringContaining('b.txt is no longer in the template')]);
    expect(conflicts).toEqual(['src/Button/e.txt']);
    expect(here.read('src/Button/e.txt')).toContain('mine\n=======\nnew e');
    expect((await here.regenerate()).changes).toEqual([]);
  });

  test('a file that the template renames takes its edits and its id along', async () => {
    const here = await withButton({}, { [`${AT}/files/main.ts.hbs`]: `${V1}{{uuid}}\n` });
    here.change(MAIN, 'one', 'mine');
    const text = here.read(MAIN);
    here.delete(`${AT}/files/main.ts.hbs`);
    here.template(`${V1}{{uuid}}\nsix\n`, 'lib/index.ts.hbs');
    await here.regenerate();
    expect([here.has(MAIN), here.read('src/Button/lib/index.ts')]).toEqual([false, `${text}six\n`]);
  });

  test('a picture is replaced unless someone has changed it', async () => {
    const here = await withButton({}, { [`${AT}/files/a.png`]: Buffer.from([0, 255, 1]) });
    await here.run('card');
    here.write({ 'src/Card/a.png': Buffer.from([0, 255, 2]) });
    here.template(Buffer.from([0, 255, 3]), 'a.png');
    expect((await here.regenerate()).conflicts).toEqual(['src/Card/a.png']);
    expect(['Button', 'Card'].map((name) => here.bytes(`src/${name}/a.png`)[2])).toEqual([3, 2]);
  });

  test('a formatter causes no conflict, even one that came after the run', async () => {
    vi.stubEnv('DOCKETRY_TRUST', '1');
    const upper = "process.stdout.write(require('fs').readFileSync(0, 'utf8').toUpperCase())";
    const here = await withButton(
      {},
      {
        'docketry.yaml': JSON.stringify({ version: 1, commands: { upper: [process.execPath, '-e', upper] } }),
      },
    );
    here.change(MAIN, 'five', 'mine');
    here.kind({ format: 'upper' });
    await here.run('card');
    here.change('src/Card/main.ts', 'FIVE', 'mine');
    here.template(V1.replace('two', 'second'));
    expect((await here.regenerate()).conflicts).toEqual([]);
    expect(here.read(MAIN)).toBe('ONE\nSECOND\nEXPORT CONST BUTTON = 1;\nFOUR\nMINE\n');
    expect(here.read('src/Card/main.ts')).toBe('ONE\nSECOND\nEXPORT CONST CARD = 1;\nFOUR\nmine\n');
  });

  test('a run that is forced again takes the place of the first', async () => {
    const here = await withButton(
      { fields: { size: { type: 'text' } } },
      { [`${AT}/files/size.hbs`]: '{{size}}\n' },
    );
    await here.run('button', { size: 'large' }, { force: true });
    here.template('size: {{size}}\n', 'size.hbs');
    expect(await here.regenerate()).toMatchObject({ runs: 1, conflicts: [] });
    expect(here.read('src/Button/size')).toBe('size: large\n');
  });
});

describe('edits', () => {
  const insert = (text, more = {}) => ({ files: [{ path: 'index.ts', insert: text, ...more }] });

  test('an insert is made once, changes where it stands, and goes when the template loses it', async () => {
    const here = project(insert("import {{name}} from './{{name}}';"), { 'index.ts': '// top\n' });
    for (const name of ['ant', 'bee', 'cat', 'dog']) await here.run(name);
    here.change('index.ts', "import bee from './bee';\n", '');
    here.change('index.ts', "'./cat';", '"./cat"');
    here.change('index.ts', "'./dog';", "'./dog'; // mine");
    here.kind(insert("import {{name}} from './{{name}}';", { after: '// top' }));
    const edited = here.read('index.ts');
    await here.regenerate();
    expect(here.read('index.ts')).toBe(edited);

    here.kind(insert("import {{name}} from './{{name}}.js';"));
    expect((await here.regenerate()).conflicts).toEqual(['index.ts']);
    expect(here.read('index.ts')).toBe(
      "// top\nimport ant from './ant.js';\nimport cat from './cat.js';\n<<<<<<< yours\nimport dog from './dog'; // mine\n=======\nimport dog from './dog.js';\n>>>>>>> template\n",
    );
    here.change('index.ts', /<<<.*/s, "import dog from './dog.js'; // mine\n");
    here.kind(insert('register();'));
    await here.regenerate();
    expect(here.read('index.ts')).toBe("// top\nimport dog from './dog.js'; // mine\nregister();\n");
  });

  test('a new insert waits for a conflict in its file to be resolved', async () => {
    const here = await withButton(insert('import {{name}} from "a";'), { 'index.ts': '' });
    here.change('index.ts', ';', '; // mine');
    here.kind({ files: ['import {{name}} from "b";', 'start();'].flatMap((text) => insert(text).files) });
    expect((await here.regenerate()).conflicts).toEqual(['index.ts']);
    here.write({ 'index.ts': 'resolved\n' });
    await here.regenerate();
    expect(here.read('index.ts')).toBe('resolved\nstart();\n');
  });

  test('a run whose own files are deleted stays away, though it made the index', async () => {
    const here = await withButton(insert('{{name}}', { template: 'index.hbs' }), {
      [`${AT}/index.hbs`]: '// top\n',
    });
    here.delete('src');
    here.template('new\n', 'new.txt');
    expect(await here.regenerate()).toMatchObject({ runs: 0, changes: [] });
  });

  test('a replacement is not made again, and follows the template while it stands', async () => {
    const latest = (text) => ({
      files: [{ path: 'index.ts', replace: { pattern: 'LATEST = .*' }, with: text }],
    });
    const here = project(latest('LATEST = {{name}}'), { 'index.ts': 'LATEST = none\n' });
    for (const name of ['zebra', 'ant']) await here.run(name);
    expect((await here.regenerate()).changes).toEqual([]);
    here.kind(latest('LATEST = "{{name}}"'));
    await here.regenerate();
    expect(here.read('index.ts')).toBe('LATEST = "ant"\n');
  });

  test('merged values follow, but for those that someone has set or deleted', async () => {
    const merge = (data) => ({ files: [{ path: 'a.json', merge: data }] });
    const here = await withButton(merge({ a: 1, b: 1, c: 1, d: 1 }), { 'a.json': '{}\n' });
    here.write({ 'a.json': '{ "a": 1, "b": 9, "d": 9 }\n' });
    here.kind(merge({ a: 2, b: 2, c: 2, d: 1, e: 2 }));
    expect((await here.regenerate()).conflicts).toEqual(['a.json']);
    expect(JSON.parse(here.read('a.json'))).toEqual({ a: 2, b: 9, d: 9, e: 2 });
  });

  test('a new edit whose anchor is gone is a conflict, and is made once the anchor is mended', async () => {
    const here = await withButton({}, { 'index.ts': '// top\n' });
    here.kind(insert('{{name}}', { after: '// tpo' }));
    expect((await here.regenerate()).conflicts).toEqual(['index.ts']);
    here.kind(insert('{{name}}', { after: '// top' }));
    await here.regenerate();
    expect(here.read('index.ts')).toBe('// top\nbutton\n');
  });
});

describe('answers', () => {
  test('a new question is answered once for all runs, and one with a default needs no answer', async () => {
    const here = await withButton();
    await here.run('card');
    here.kind({
      fields: { owner: { type: 'text', required: true }, tag: { type: 'text', default: 'x-{{name}}' } },
    });
    here.template(`${V1}{{owner}} {{tag}}\n`);
    await here.run('list', { owner: 'core' });
    await expect(here.regenerate()).rejects.toMatchObject({ code: 'missing-value', field: 'owner' });
    await expect(here.regenerate({ answers: { ownr: 'web' } })).rejects.toThrow("Did you mean 'owner'");
    await here.regenerate({ answers: { owner: 'web' } });
    expect(
      ['Button', 'Card', 'List'].map((name) => here.read(`src/${name}/main.ts`).split('\n').at(-2)),
    ).toEqual(['web x-button', 'web x-card', 'core x-list']);
    expect((await here.regenerate()).changes).toEqual([]);
  });

  test('dates, ids, defaults and folders stay as they were, in another clone on another day', async () => {
    const text =
      '{{today}} {{now}} {{replace uuid "-" ""}} {{ulid}} {{replace workspace "-" "+"}} {{cwd}} {{size}} {{exists "src/Button"}}\n';
    const here = project(
      { fields: { size: { type: 'text', default: 'small' } } },
      { [`${AT}/files/main.ts.hbs`]: text, 'web/a': '' },
    );
    await here.run('button', {}, { dest: here.path('web'), cwd: here.path('web') });
    expect(here.remembered()).not.toContain(here.root);
    const clone = project(
      {},
      Object.fromEntries(here.files().map((path) => [path, here.read(path).replaceAll('\n', '\r\n')])),
    );
    vi.useFakeTimers({ now: new Date('2040-02-03'), toFake: ['Date'] });
    clone.kind({ fields: { size: { type: 'text', default: 'large' } } });
    expect((await clone.regenerate()).changes).toEqual([]);
    clone.template(`${text}more\n`);
    await clone.regenerate();
    expect(clone.read(`web/${MAIN}`)).toBe(`${here.read(`web/${MAIN}`)}more\n`.replaceAll('\n', '\r\n'));
  });

  test('nothing of an ignored file is remembered, not even the answer that went into it', async () => {
    const here = project(
      { fields: { key: { type: 'text', required: true } } },
      { [`${AT}/files/.env.hbs`]: 'PRIVATE={{key}} {{uuid}}\n', [`${AT}/files/.gitignore`]: '.env\n' },
    );
    await here.run('button', { key: 'hunter2' });
    const env = here.read('src/Button/.env');
    here.template(`${V1}six\n`);
    await here.regenerate();
    expect([here.read('src/Button/.env'), here.read(MAIN)]).toEqual([env, expect.stringContaining('six')]);
    for (const word of env.trim().split(/[= ]/)) expect(here.remembered()).not.toContain(word);

    here.template(`${V1}{{upperCase key}}\n`);
    await expect(here.regenerate()).rejects.toMatchObject({ code: 'missing-value', field: 'key' });
    await here.regenerate({ answers: { key: 'public' } });
    expect(here.read(MAIN)).toContain('PUBLIC');
    here.template(V1);
    await here.regenerate();
    expect(here.remembered()).toContain('"key": "public"');
  });
});

describe('what is remembered', () => {
  test('a run that one branch added follows a template that another has changed', async () => {
    const here = await withButton();
    const commit = () => ['add -A', 'commit -qm work'].map((line) => here.git(...line.split(' ')));
    here.git('init', '-qb', 'main');
    commit();
    here.git('checkout', '-qb', 'other');
    await here.run('card');
    here.change('src/Card/main.ts', 'one', 'mine');
    commit();
    here.git('checkout', '-q', 'main');
    await here.run('list');
    here.template(V1.replace('five', 'FIVE'));
    await here.regenerate();
    commit();
    here.git('merge', '-q', '--no-edit', 'other');
    expect(await here.regenerate()).toMatchObject({ runs: 3, conflicts: [] });
    expect(here.read('src/Card/main.ts')).toBe('mine\ntwo\nexport const Card = 1;\nfour\nFIVE\n');
  });

  test('a run follows after an earlier one, which first had its text, is undone', async () => {
    const here = await withButton();
    await here.run('card');
    await undo(here.open(), { step: 1 });
    here.template(`${V1}six\n`);
    expect(await here.regenerate()).toMatchObject({ runs: 1, conflicts: [] });
    expect(here.read('src/Card/main.ts')).toMatch(/five\nsix\n$/);
  });

  test('an answer that is changed in the run renames its files, with their edits', async () => {
    const here = await withButton();
    here.change(MAIN, 'one', 'mine');
    here.template(`${V1}${'a longer file\n'.repeat(2)}`);
    await here.regenerate();
    here.change(
      here.files().find((path) => path.endsWith('.json')),
      '"name": "button"',
      '"name": "switch"',
    );
    await here.regenerate();
    expect([here.has('src/Button'), here.read('src/Switch/main.ts')]).toEqual([
      false,
      expect.stringMatching(/^mine\n.*Switch/s),
    ]);
  });

  test('runs share one copy of a text', async () => {
    const here = project(
      {},
      { [`${AT}/files/main.ts.hbs`]: `${V1}{{kebabCase name}} {{constantCase name}} {{uuid}}\n` },
    );
    for (const name of ['date picker', 'tool tip', 'side bar']) await here.run(name);
    expect(here.remembered().match(/export const/g)).toHaveLength(1);
    expect(here.remembered()).not.toContain('docketry-test');
  });

  test.each([
    [/"version": 1/, '"version": 2', 'Upgrade docketry'],
    [/"files"/, '"flies"', 'a part is missing'],
    [/\}\n$/, '', 'This run cannot be read'],
  ])('a run in which %s became %j is refused by name', async (old, fresh, message) => {
    const here = await withButton();
    const path = here.files().find((one) => one.endsWith('.json'));
    here.change(path, old, fresh);
    await expect(here.regenerate()).rejects.toThrow(new RegExp(`${path}.*${message}`));
  });
});

test('an insert that changes beyond recognition keeps its place', async () => {
  const inserts = (first) => ({
    files: [first, 'use({{name}});'].map((insert) => ({ path: 'i.js', insert })),
  });
  const here = await withButton(inserts('setup();'), { 'i.js': '// top\n' });
  here.kind(inserts('init();'));
  await here.regenerate();
  expect(here.read('i.js')).toBe('// top\ninit();\nuse(button);\n');
});

test('what cannot follow the template is named', async () => {
  const edits = (word) => ({
    files: [
      { path: 'i.js', insert: `app.use(${word});` },
      { path: 'a.json', merge: { folders: [`${word}/{{name}}`] } },
    ],
  });
  const here = await withButton(edits('packages'), { 'i.js': '// top\n', 'a.json': '{}\n' });
  here.change('i.js', 'app.use(packages)', 'mine(1)');
  here.kind(edits('apps'));
  expect(await here.regenerate()).toMatchObject({
    news: [expect.stringContaining("not changed to 'app.use(apps);'")],
    notices: [expect.stringContaining("keeps 'packages/button'")],
  });
});

test('a conflict is listed until it is resolved', async () => {
  const here = await withButton();
  here.change(MAIN, 'two', 'mine');
  here.template(V1.replace('two', 'theirs'));
  await here.regenerate();
  expect(await here.regenerate()).toMatchObject({ changes: [], conflicts: [MAIN] });
});
