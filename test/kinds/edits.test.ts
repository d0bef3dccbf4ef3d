import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const KIND = '.docketry/templates/part';
const FIELDS = {
  name: { type: 'text' },
  parts: { type: 'list' },
  port: { type: 'number' },
  on: { type: 'boolean' },
};

function generator(files, present = {}, fields = FIELDS) {
  const here = folder({
    ...present,
    [`${KIND}/kind.yaml`]: JSON.stringify({ description: 'A part', fields, files }),
  });
  const run = (answers = {}, options = {}) =>
    docketry.generate(here.open(), 'part', { name: 'bell', ...answers }, options);
  return { here, run };
}

/** The text after one edit. A second run must change nothing, and CRLF must come out as LF does. */
async function edited(path, text, entry, answers = {}) {
  const crlf = (one) => one.replaceAll('\n', '\r\n');
  const { here, run } = generator(
    [
      { path, ...entry },
      { path: `crlf/${path}`, ...entry },
    ],
    { [path]: text, [`crlf/${path}`]: crlf(text) },
  );
  await run(answers);
  expect((await run(answers, { dryRun: true })).changes).toEqual([]);
  if (text.includes('\n')) expect(here.read(`crlf/${path}`)).toBe(crlf(here.read(path)));
  return here.read(path);
}

/** In a shape, «…» is what the edit adds. */
async function expectAdded(path, shape, entry, answers = {}) {
  expect(await edited(path, shape.replace(/«[^»]*»/g, ''), entry, answers)).toBe(shape.replace(/[«»]/g, ''));
}

const refusal = (path, text, entry, answers = {}) =>
  generator([{ path, ...entry }], { [path]: text }).run(answers);

describe('insert', () => {
  const lastImport = { insert: "import {{name}} from 'b';", after: { pattern: '^import ', last: true } };
  test.each([
    ["import a from 'a';\nimport c from 'c';\n«import bell from 'b';\n»\nrun();\n", lastImport],
    ["import {\n  a,\n} from 'a';\n«import bell from 'b';\n»\nrun();\n", lastImport],
    [
      'use a;\n«// bell\nuse bell;\n»x\n',
      { insert: '// bell\nuse bell;', after: { pattern: '^use ', last: true } },
    ],
    ['x\n«use bell;\n»use a;\nuse b;\n', { insert: 'use bell;', before: { pattern: '^use ' } }],
    ['a: [\n]\nb: [\n«  bell,\n»]\n', { insert: '  bell,', before: { pattern: '^\\s*\\]$', last: true } }],
    [
      "  a: pick('a'),\n«  b: pick('b'),\n»",
      { insert: "  b: pick('b'),", after: { pattern: ': pick\\(', last: true } },
    ],
    ["  a: pick('a'),\n«  b: 1,\n»", { insert: '  b: 1,', after: { pattern: 'pick\\(' } }],
    [
      'app.use(\n  a,\n);\n«app.use(b);\n»',
      { insert: 'app.use(b);', after: { pattern: '^app.use\\(', last: true } },
    ],
    ['app.use(a);\n«app.use(b);\n»', { insert: 'app.use(b);', after: 'app.use(' }],
    ['all = [«\n  b,\n»]\n', { insert: '  b,', after: { pattern: '^all = \\[' } }],
    ['«bell\n»a\n', { insert: 'bell', at: 'start' }],
    ['#!/bin/sh\n«bell\n»a\n', { insert: 'bell', at: 'start' }],
    ['"use strict"\n', { insert: "'use strict';", after: 'nowhere', unless: 'use strict' }],
    ['a\nBELL\n', { insert: 'bell', unless: { pattern: '^{{upperCase name}}$' } }],
    ['a\n', { insert: '{{#if on}}bell{{/if}}', after: 'nowhere' }],
  ])('%j', (shape, entry) => expectAdded('a.ts', shape, entry));

  test('the start of a Markdown file is below its front matter', () =>
    expectAdded('a.md', '---\na: 1\n---\n«bell\n»text\n', { insert: 'bell', at: 'start' }));

  test('an answer in a pattern is text', () =>
    expectAdded(
      'a.txt',
      'axb(\na.b(\n«x\n»',
      { insert: 'x', after: { pattern: '^{{lowerCase name}}$' } },
      { name: 'A.b(' },
    ));

  test.each([
    { after: 'top' },
    { before: 'end' },
    { after: { pattern: '^t', last: true } },
    { before: { pattern: '^[a-s]' } },
  ])('the items of each stay in order, %j', (anchor) =>
    expectAdded(
      'a.txt',
      'top\n«a\nb\nc\n»end\n',
      { insert: '{{item}}', each: 'parts', ...anchor },
      { parts: ['a', 'b', 'c'] },
    ),
  );
});

describe('replace', () => {
  test.each([
    [
      'LATEST = a\nb\nLATEST = c\n',
      { pattern: 'LATEST = \\w+' },
      'LATEST = {{name}}',
      'bell',
      'LATEST = bell\nb\nLATEST = bell\n',
    ],
    ['v=a\n', { pattern: '^(v=).*' }, '$1{{name}}', "0$&$1$'", "v=0$&$1$'\n"],
    ['v=a\n', { pattern: '^(?<key>v)=.*' }, '$<key>=$$ $2', 'x', 'v=$ $2\n'],
    ['A\\x\n', { pattern: '^A\\\\{{name}}' }, '$&\\\\{{name}}2', 'x', 'A\\x\\x2\n'],
    ['a.b axb\n', 'a.b', '<$&>', 'x', '<a.b> axb\n'],
    ['all = [bells, x]\n', { pattern: '\\[(.*)\\]' }, '[$1, {{name}}]', 'bell', 'all = [bells, x, bell]\n'],
    ['a\nb\n', { pattern: '^(?!#)' }, '#', 'x', '#a\n#b\n'],
  ])('in %j', async (text, replace, fresh, name, expected) => {
    expect(
      await edited(
        'a.txt',
        text,
        { replace, with: fresh, ...(expected[0] === '#' && { unless: '#' }) },
        { name },
      ),
    ).toBe(expected);
  });

  test.each([
    ['{{name}},\n  // more', '[\n  a,\n  b,\n  // more\n]\n'],
    ['$&\n  {{name}},', '[\n  // more\n  b,\n  a,\n]\n'],
  ])('%j adds nothing twice, even after other runs', async (fresh, expected) => {
    const { here, run } = generator([{ path: 'a.ts', replace: '// more', with: fresh }], {
      'a.ts': '[\n  // more\n]\n',
    });
    for (const name of 'aba') await run({ name });
    expect(here.read('a.ts')).toBe(expected);
  });

  test.each([
    ['in: [bell], out: [«bell, »x]\n', '(in:[\\s\\S]*out: \\[)', '$1{{name}}, '],
    ["[{ a: 'x' }, { a: 'bell' }]\n", '\\[(.*)\\]', "[{ a: '{{name}}' }, $1]"],
    ['f([x, bell, y])\n', '\\[', '[{{name}}, '],
    ['a {\n  bell;\n}\nb {\n  x;\n«  bell;\n»}\n', '(a \\{[\\s\\S]*b \\{[^}]*)\\}', '$1  {{name}};\n}'],
    ['a« // bell»\n', '^a.*', '$& // {{name}}'],
    ['User«Bell»\n', 'User', 'UserBell'],
    ['f(a«,»)\n', '\\(a', '$&,'],
  ])('it adds only what is lacking in %j', (shape, pattern, fresh) =>
    expectAdded('a.txt', shape, { replace: { pattern }, with: fresh }),
  );

  test('it may change a YAML value', async () =>
    expect(await edited('a.yml', 'v: 1\n', { replace: { pattern: '\\d' }, with: '2' })).toBe('v: 2\n'));
});

describe('merge', () => {
  test('a template starts a missing file, which keeps its line ends', async () => {
    const { here, run } = generator(
      ['a', 'b'].map((name) => ({ path: `${name}.yml`, template: name, merge: { b: 2 } })),
      { [`${KIND}/a`]: 'a: 1', [`${KIND}/b`]: 'a: 1\r\n' },
    );
    await run();
    expect([here.read('a.yml'), here.read('b.yml')]).toEqual(['a: 1\nb: 2\n', 'a: 1\r\nb: 2\r\n']);
  });

  test.each([
    [
      'a.json',
      '{\n\t"files": ["a"«, "b"»],\n\t"deps": {\n\t\t"a": "1"«,» // why\n«\t\t"bell": "2"\n»\t}\n}',
      { files: ['a', 'b'], deps: { '{{name}}': '2' } },
    ],
    ['a.jsonc', '{\n  "a": [1,2],\n«  "b": {\n    "c": true\n  },\n»}\n', { b: { c: true } }],
    ['a.json', '{\n  "a": {«\n    "b": 1\n  »},\n  "c": [«"d"»]\n}\n', { a: { b: 1 }, c: ['d'] }],
    ['a.json', '«{\n  "a": 1\n}\n»', { a: 1, '{{#if on}}b{{/if}}': 2 }],
    [
      'a.yml',
      'a:\n    b:   1   # one\n«    c:\n        d: "no"\n»\n# next\ne: [x«, z»]\n',
      { a: { c: { d: 'no' } }, e: ['z'] },
    ],
    [
      'a.yml',
      "a:\n- 'x'\n«- 'bell'\n»b: # none\n«  c: 1\n»d: |\n  text\n«e:\n- 1\n»",
      { a: ['{{name}}'], b: { c: 1 }, e: [1] },
    ],
    [
      'a.yml',
      'a: &a\n  b: 1\nc:\n  <<: *a\n«  b: 2\n»d: !Ref x\ne: {« f: 1 »}\n',
      { c: { b: 2 }, e: { f: 1 } },
    ],
    ['a.yml', '# empty\n«a: 1\n»', { a: 1 }],
    [
      'a.toml',
      '[deps]\na   = "1" # one\n«bell = { v = "2" }\n»\n# about b\n[b]\n«c = 1\n»',
      { deps: { '{{name}}': { v: '2' } }, b: { c: 1 } },
    ],
    [
      'a.toml',
      "m = [\n    'a', # one\n«    'b',\n»]\nt = { a = 1«, b = 2» }\nd.a = 1\n«d.b = 2\n»",
      { m: ['b'], t: { b: 2 }, d: { b: 2 } },
    ],
    [
      'a.toml',
      '«top = 1\n\n»[tool.a]\nx = 1\n«\n[tool.b]\ny = 2\n»\n[[bin]]\nn = 1\n«\n[[bin]]\nn = 2\n»',
      { top: 1, tool: { b: { y: 2 } }, bin: [{ n: 1 }, { n: 2 }] },
    ],
  ])('into %s %j', (path, shape, merge) => expectAdded(path, shape, { merge }));

  test.each(['a.json', 'a.yml', 'a.toml'])(
    'answers stay text in %s, and a field alone keeps its type',
    async (path) => {
      const { parse } = await import(path === 'a.toml' ? 'smol-toml' : 'yaml');
      for (const name of ['12', 'true', '__proto__', 'a.b: "c", #{{x}} \\']) {
        const merge = { '{{name}}': '{{name}}', port: '{{port}}', all: ['{{parts}}'] };
        const text = await edited(path, '', { merge }, { name, port: 80, parts: ['a', 'b'] });
        expect(JSON.stringify(parse(text))).toBe(JSON.stringify({ [name]: name, port: 80, all: ['a', 'b'] }));
      }
    },
  );

  test('text of several lines replaces a YAML value', async () =>
    expect(await edited('a.yml', 'a:\n  v: x\n', { merge: { a: { v: 'b\nc' } } })).toBe(
      'a:\n  v: "b\\nc"\n',
    ));

  test.each([
    ['a.json', '{ "v": "old" } // c\n'],
    ['a.yml', "v: 'old' # c\n"],
    ['a.toml', "v = 'old' # c\n"],
  ])('a value that is replaced in %s is named', async (path, text) => {
    const { here, run } = generator([{ path, merge: { v: 'new' } }], { [path]: text });
    expect((await run()).notices).toEqual([expect.stringContaining('in place of "old"')]);
    expect(here.read(path)).toBe(text.replace('old', 'new'));
  });
});

test.each([
  ['a.txt', 'a\n', { replace: 'b', with: 'c' }, "a.txt has no 'b' to replace"],
  ['a.txt', 'a\n', { insert: 'b', after: { pattern: '^c' } }, 'no line with /^c/'],
  ['a.txt', `${'a'.repeat(60)}b\n`, { replace: { pattern: '^(a+)+$' }, with: '' }, 'took more than'],
  ['a.txt', 'a\n', { replace: { pattern: '(' }, with: '' }, 'Invalid regular expression'],
  ['a.json', '{"a": 1}\n', { replace: '1', with: 'x' }, 'would not be valid JSON'],
  ['a.json', '{"a": [1]}\n', { merge: { a: 2 } }, "'a' holds a list"],
  ['a.json', '{"a": \n', { merge: { a: 2 } }, 'Invalid JSON'],
  ['a.yml', 'a: 1\n---\nb: 1\n', { merge: { a: 2 } }, 'several YAML documents'],
  ['a.yml', 'a: &a { b: 1 }\nc: *a\n', { merge: { c: { d: 2 } } }, 'without disturbing'],
  ['a.txt', 'a\n', { merge: { a: 2 } }, 'JSON, YAML and TOML'],
  ['a.txt', 'a\n', { replace: 'a' }, "'replace' and 'with' need each other"],
  ['a.txt', 'a\n', { insert: '{{item}}' }, "needs 'each'"],
  ['a.txt', 'a\n', { insert: 'b', each: 'name' }, 'must name a list field'],
])('an edit of %s %j by %j is refused', (path, text, entry, message) =>
  expect(refusal(path, text, entry)).rejects.toThrow(message),
);

describe('force', () => {
  test('overwrites text and pictures exactly, spares what is kept, and can be undone', async () => {
    const present = { a: 'old\r\nno end', b: Buffer.from([0, 255]), c: 'mine\n' };
    const { here, run } = generator(
      ['a', 'b', 'c'].map((path) => ({ path, template: 't.hbs', keep: path === 'c' })),
      { ...present, [`${KIND}/t.hbs`]: '{{name}}\n' },
    );
    await expect(run()).rejects.toThrow('a already exists');
    await run({}, { force: true });
    expect(['a', 'b', 'c'].map((path) => here.read(path))).toEqual(['bell\n', 'bell\n', 'mine\n']);
    await docketry.undo(here.open());
    for (const [path, content] of Object.entries(present))
      expect(readFileSync(join(here.root, path))).toEqual(Buffer.from(content));
  });

  test('does not hide two items that write one file', () =>
    expect(generator([{ path: 'a' }, { path: 'a' }]).run({}, { force: true })).rejects.toThrow(
      'already exists',
    ));
});

describe('paths', () => {
  const written = async (run) => (await run).changes.map(({ path }) => path);

  test('each makes a file for each item that meets the condition', async () => {
    const { run } = generator([{ path: '{{plural item}}.ts', each: 'parts', when: 'item!=x' }]);
    expect(await written(run({ parts: ['SalesPerson', 'x', 'category'] }))).toEqual([
      'SalesPeople.ts',
      'categories.ts',
    ]);
    expect(await written(run())).toEqual([]);
  });

  test('a file or a folder whose name comes out empty is skipped', async () => {
    const { run } = generator([{ path: 'out', template: 't' }, { path: 'x/{{#if on}}b{{/if}}' }], {
      [`${KIND}/t/a`]: '',
      [`${KIND}/t/{{port}}/b`]: '',
      [`${KIND}/t/c/{{port}}/d`]: '',
    });
    expect(await written(run({}, { dryRun: true }))).toEqual(['out/a']);
  });

  test('dest moves the paths and exists, and cwd is from the root', async () => {
    const files = [
      { path: 'log', insert: '{{cwd}} {{dest}} {{exists name}} {{exists "p/" name}}' },
      { path: 'new' },
    ];
    const { here, run } = generator(files, { 'p/log': '', 'p/bell': '' });
    expect(await written(run({}, { dest: 'p', cwd: join(here.root, 'q/r') }))).toEqual(['p/log', 'p/new']);
    expect(here.read('p/log')).toBe('q/r p true false\n');
    await expect(run({}, { dest: '..' })).rejects.toThrow('outside the workspace');
    await expect(run({}, { dest: '.git' })).rejects.toThrow('inside .git');
  });
});

test("a long insert can come from the kind's own partial", async () => {
  const { here, run } = generator([{ path: 'a', insert: '{{> lines}}' }], {
    a: '',
    [`${KIND}/_partials/lines.hbs`]: '{{replacePattern name "(l+)$" "<$1>"}}\n\n',
  });
  await run();
  expect(here.read('a')).toBe('be<ll>\n\n');
});

test('a command runs only where its condition holds', async () => {
  const run = [{ command: 'install', when: { on: true } }];
  const here = folder({
    'docketry.yaml': 'version: 1\ncommands: { install: [npm, install] }\n',
    [`${KIND}/kind.yaml`]: JSON.stringify({
      description: 'A part',
      fields: FIELDS,
      files: [{ path: 'a' }],
      run,
    }),
  });
  const planned = async (on) =>
    (await docketry.generate(here.open(), 'part', { on }, { dryRun: true })).commands?.length ?? 0;
  expect([await planned(true), await planned(false)]).toEqual([1, 0]);
});

test("a block over what a plopfile's helper gives has its keys, and no other block has", async () => {
  vi.stubEnv('DOCKETRY_TRUST', '1');
  const present = {
    a: '',
    'docketry.yaml': 'version: 1\nplopfile: plopfile.mjs\n',
    'plopfile.mjs':
      "export default (plop) => plop.setHelper('columns', () => [{ name: 'id', type: 'int' }]);\n",
  };
  const using = (block) =>
    generator(
      [{ path: 'a', insert: `{{#${block} (columns name)}}{{name}}: {{type}}{{/${block}}}` }],
      present,
    );
  const { here, run } = using('each');
  await run();
  expect(here.read('a')).toBe('id: int\n');
  await expect(using('if').run()).rejects.toThrow("Unknown name 'type'");
});

test('pkg reads package.json', async () => {
  const insert = '{{pkg "version"}} {{pkg "a.b[1]"}}{{pkg "constructor"}}';
  const { here, run } = generator([{ path: 'a', insert }], {
    a: '',
    'package.json': '{"version":"1.0","a":{"b":[1,2]}}',
  });
  await run();
  expect(here.read('a')).toBe('1.0 2\n');
});

test('the helpers, and fields with their names', async () => {
  const names = ['plural', 'and', 'exists', 'item', 'cwd'];
  const insert = [
    ...names.map((name) => `{{${name}}}`),
    '{{singular "user_statuses"}} {{plural "API_KEY"}} {{replace "a.b.c" "." "$&"}} {{upperFirst "ab"}} {{nth (split "a:b" ":") 1}}',
    '{{and name name on}} {{not on}} {{or on port name}}{{#if (or on on)}} no{{/if}}',
  ].join(' ');
  const fields = {
    ...FIELDS,
    ...Object.fromEntries(names.map((name) => [name, { type: 'text', default: 'x' }])),
  };
  const { here, run } = generator([{ path: 'a', insert }], { a: '' }, fields);
  await run();
  expect(here.read('a')).toBe('x x x x x user_status API_KEYS a$&b$&c Ab b false true bell\n');
});

test('a merge leaves alone the keys whose fields have no answer', async () => {
  const merge = { name: '{{name}}', port: '{{port}}', parts: '{{parts}}' };
  const { here, run } = generator([{ path: 'a.json', merge }], {
    'a.json': '{ "port": 5, "parts": ["q"] }\n',
  });
  await run();
  expect(JSON.parse(here.read('a.json'))).toEqual({ name: 'bell', port: 5, parts: ['q'] });
});
