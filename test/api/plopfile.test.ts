import { chmodSync, statSync } from 'node:fs';
import nodePlop from 'node-plop';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createRecord, generate, listHistory, listKinds, listRecords, undo } from '../../src/index.ts';
import { loadPlopfile } from '../../src/workspace/plopfile.ts';
import { folder, STANDARD } from '../support/folder.ts';

beforeEach(() => {
  vi.stubEnv('DOCKETRY_TRUST', '1');
  onTestFinished(() => vi.unstubAllEnvs());
});

const plopfile = (body) => ({
  'docketry.yaml': 'version: 1\nplopfile: plopfile.cjs\n',
  'plopfile.cjs': `const fs = require('node:fs');
    const at = (path) => require('node:path').join(__dirname, path);
    module.exports = async (plop) => { ${body} };`,
});
const generatorOf = (actions, prompts = "[{ name: 'name' }]") =>
  `plop.setGenerator('it', { description: 'Makes it', prompts: ${prompts}, actions: ${actions} });`;
const withActions = (actions, files = {}) => folder({ ...plopfile(generatorOf(actions)), ...files });
const run = (here, answers = { name: 'tea pot' }, options = {}) =>
  generate(here.open(), 'it', answers, options);

describe("the actions give plop's bytes", () => {
  const FILES = {
    'package.json': '{ "name": "shop", "files": ["dist"] }',
    'list.ts': '\ufeff// imports\r\nold\r\n// end',
    'notes.md': '# Notes\n\n- a\n- tea pot\n- b\n',
    'empty.txt': '',
    'tpl/one.hbs': '{{name}} <{{extra}}> {{{name}}}\r\n{{> foot}}',
    'tpl/tea-pot.hbs': 'chosen',
    'tpl/run.sh': '#!/bin/sh\n# {{name}}\n',
    'tpl/logo.png': Buffer.from([0x89, 0x50, 0, 0, 0xff, 0x7b, 0x7b]),
    'tpl/many/{{pascalCase name}}.tsx.hbs': '{{shout name}}',
    'tpl/many/Makefile.hbs': '{{name}}',
    'tpl/many/.env.hbs': '{{name}}',
    'tpl/many/deep/a.txt.tmpl': '{{extra}}',
    'pack/index.cjs': `module.exports = (plop) => {
      plop.setHelper('shout', (text) => text + '?');
      plop.setGenerator('inner', { prompts: [], actions: [{ type: 'add', path: 'in.txt', templateFile: 'own.hbs' }] });
    };`,
    'pack/own.hbs': '{{shout "x"}} {{pkg "name"}}',
  };
  const SET_UP = `plop.setHelper('shout', (text) => text.toUpperCase() + '!');
    plop.setHelper('camelCase', () => 'mine');
    plop.setPartial('foot', 'by {{pkg "name"}} {{pkg "files[0]"}} {{camelCase name}}');
    plop.setActionType('stamp', (answers, { to }, api) => fs.writeFileSync(at(to), api.renderString('{{name}} {{n}}', answers)));`;

  test.each([
    "{ type: 'add', path: 'src/{{dashCase name}}.ts', templateFile: 'tpl/one.hbs', data: { extra: 'a&b', name: 'no' } }",
    "{ type: 'add', path: 'a', templateFile: 'tpl/{{dashCase name}}.hbs' }, { type: 'add', path: 'b' }, 'A remark'",
    "{ type: 'add', path: 'bin/run', templateFile: at('tpl/run.sh') }, { type: 'add', path: 'l.png', templateFile: 'tpl/logo.png' }",
    "{ type: 'add', path: 'notes.md', template: 'new', skipIfExists: true }, { type: 'add', path: 'list.ts', template: 'x\\n', force: true }",
    "{ type: 'add', path: 'a', template: '{{n}}', data: async () => ({ n: 2 }), transform: async (text, { n }) => text + n }",
    "{ type: 'add', path: 'a', skip: () => 'no' }, { type: 'add', path: 'b', skip: () => true }, { type: 'add', path: 'c', skip: () => fs.existsSync(at('b')) && 'seen' }",
    "{ type: 'add', path: 'notes.md', abortOnFail: false }, { type: 'nope', abortOnFail: false }, { type: 'add', path: 'a' }",
    "{ type: 'addMany', destination: 'out/{{snakeCase name}}', base: 'tpl/many', templateFiles: 'tpl/many/**', data: { extra: 1 } }",
    "{ type: 'addMany', destination: 'out', templateFiles: ['tpl/many', 'tpl/!(one)*'], globOptions: { dot: true } }",
    "{ type: 'addMany', destination: 'out', base: 'tpl', templateFiles: () => 'tpl/many/**', stripExtensions: ['tmpl'] }",
    "{ type: 'addMany', destination: 'out', base: 'tpl/many/', templateFiles: 'tpl/many/**', stripExtensions: true, transform: (text) => text + '.' }",
    "{ type: 'modify', path: 'list.ts', pattern: /(\\/\\/ \\w+)/g, template: '$1\\n{{name}}' }",
    "{ type: 'modify', path: 'notes.md', pattern: '- a', templateFile: 'tpl/one.hbs' }, { type: 'modify', path: 'list.ts', pattern: /absent/ }",
    "{ type: 'add', path: 'a', template: 'b' }, { type: 'modify', path: 'a', transform: async (text) => text + text }",
    "{ type: 'append', path: 'notes.md', pattern: /^# Notes$/m, template: '- {{name}}' }",
    "{ type: 'append', path: 'notes.md', pattern: '- a', template: '- {{name}}', unique: false }",
    "{ type: 'append', path: 'notes.md', template: '- tea...t' }, { type: 'append', path: 'empty.txt', template: '$&' }",
    "{ type: 'append', path: 'list.ts', pattern: /(old)/, separator: ', ', template: '$1' }",
    "{ type: 'add', path: 'a', template: 'x' }, (answers) => { answers.seen = fs.readFileSync(at('a'), 'utf8'); }, { type: 'append', path: 'a', template: '{{seen}}' }",
    "{ type: 'stamp', to: 'made', data: { n: 1 } }, { type: 'modify', path: 'made', pattern: 'tea', template: '{{n}}' }",
  ])('%s', async (actions) => {
    const [ours, theirs] = [0, 1].map(() => {
      const here = folder({ ...FILES, ...plopfile(SET_UP + generatorOf(`[${actions}]`)) });
      chmodSync(here.path('tpl/run.sh'), 0o750);
      return here;
    });
    const before = ours.snapshot();
    await (await nodePlop(theirs.path('plopfile.cjs'))).getGenerator('it').runActions({ name: 'tea pot' });
    await run(ours);
    const modes = (here) => here.files().map((path) => statSync(here.path(path)).mode);
    expect(ours.snapshot()).not.toEqual(before);
    expect(ours.snapshot()).toEqual(theirs.snapshot());
    expect(modes(ours)).toEqual(modes(theirs));
    await undo(ours.open());
    const { made: _, ...left } = ours.snapshot();
    expect(left).toEqual(before);
  });

  test('a loaded generator has its own folder and helpers, and writes beside the plopfile', async () => {
    const here = folder({ ...FILES, ...plopfile(`${SET_UP} await plop.load('./pack/index.cjs');`) });
    await generate(here.open(), 'inner', {});
    expect(here.read('in.txt')).toBe('x? shop');
  });
});

describe('a run', () => {
  const ADD = "{ type: 'add', path: 'src/a.txt', template: '{{name}}' }";
  const FORMAT = "function format() { fs.appendFileSync(at('src/a.txt'), ';'); return 'Formatted'; }";

  test('writes nothing if an action fails', async () => {
    const here = withActions(`[${ADD}, { type: 'modify', path: 'gone', pattern: 'a' }]`);
    await expect(run(here)).rejects.toThrow(
      "The action 2 (modify) of 'it' failed: gone does not exist. Nothing was written",
    );
    expect(here.has('src')).toBe(false);
  });

  test('takes its files back if it fails after a function has seen them', async () => {
    const here = withActions(
      `[${ADD}, { type: 'append', path: 'old', template: 'x' }, ${FORMAT}, () => { throw new Error('No network'); }]`,
      { old: 'text' },
    );
    const before = here.snapshot();
    await expect(run(here)).rejects.toThrow(/No network.*stays: action 3 \(format\), action 4/);
    expect(here.snapshot()).toEqual(before);
    expect(here.has('src')).toBe(false);
  });

  test('is one step of history, with what a function did to its files', async () => {
    const here = withActions(`[${ADD}, ${FORMAT}, { type: 'add', path: 'b' }]`);
    expect(await run(here)).toMatchObject({
      changes: [{ path: 'src/a.txt' }, { path: 'b' }],
      customActions: ['action 2 (format)'],
      news: ['Formatted'],
    });
    expect(here.read('src/a.txt')).toBe('tea pot;');
    expect(JSON.stringify(listHistory(here.open())).match(/new it tea pot/g)).toHaveLength(1);
    await undo(here.open());
    expect([here.has('src'), here.has('b')]).toEqual([false, false]);
  });

  test('is previewed without its functions, which are named', async () => {
    const here = withActions(`[${ADD}, () => fs.writeFileSync(at('b'), ''), { type: 'append', path: 'b' }]`);
    const before = here.snapshot();
    const { changes, notices } = await run(here, { name: 'x' }, { dryRun: true });
    expect(changes).toEqual([{ op: 'create', path: 'src/a.txt', after: 'x' }]);
    expect(notices).toEqual([
      expect.stringContaining("action 3 (append) of 'it' cannot be previewed"),
      expect.stringContaining('cannot be previewed or undone: action 2 (function)'),
    ]);
    expect(here.snapshot()).toEqual(before);
  });

  test('ends where the plopfile would end the process, and is taken back unless that is a success', async () => {
    const here = withActions(`[${ADD}, ({ name }) => process.exit(+name), { type: 'add', path: 'b' }]`);
    await expect(run(here, { name: '1' })).rejects.toThrow('It called process.exit(1)');
    expect((await run(here, { name: '0' })).changes).toEqual([{ op: 'create', path: 'src/a.txt' }]);
  });

  test('obeys dest and force', async () => {
    const here = withActions(`[${ADD}]`, { 'web/src/a.txt': 'old' });
    await expect(run(here, { name: 'x' }, { dest: 'web' })).rejects.toMatchObject({ code: 'duplicate' });
    await run(here, { name: 'x' }, { dest: 'web', force: true });
    expect(here.read('web/src/a.txt')).toBe('x');
  });

  test.each([
    ['../out', 'outside-workspace'],
    ['.git/config', 'outside-workspace'],
    ['.docketry/state/journal', 'invalid-value'],
    ['kept', 'duplicate'],
  ])('does not write to %s, even by force', async (name, code) => {
    const here = withActions("[{ type: 'add', path: '{{name}}', force: true }]", { 'kept/a': '' });
    await expect(run(here, { name })).rejects.toMatchObject({ code });
  });

  test('follows an edit of the plopfile', async () => {
    const here = withActions("[{ type: 'add', path: 'a' }]");
    await run(here);
    here.write(plopfile(generatorOf("[{ type: 'add', path: 'b' }]")));
    expect((await run(here)).changes).toEqual([{ op: 'create', path: 'b' }]);
  });
});

describe('prompts', () => {
  const PROMPTS = `[
    { name: 'name', filter: (text) => text.trim(), validate: async (text) => text !== 'bad' || 'Not that' },
    { name: 'file', default: ({ name }) => name + '.ts' },
    { name: 'tests', type: 'confirm', default: false },
    { name: 'runner', type: 'list', choices: () => ['jest', { name: 'Node', value: { id: 2 } }], default: 0, when: ({ tests }) => tests },
    { name: 'more.parts', type: 'checkbox', choices: ['css', { name: 'docs', checked: true }] },
  ]`;
  const answersTo = async (given, prompts = PROMPTS) => {
    const actions = "(answers) => [{ type: 'add', path: 'a', transform: () => JSON.stringify(answers) }]";
    const { changes } = await run(folder(plopfile(generatorOf(actions, prompts))), given, { dryRun: true });
    return JSON.parse(changes[0].after);
  };

  test('take their defaults, and what is given as plop would', async () => {
    expect(await answersTo({ name: ' a ' })).toEqual({
      name: 'a',
      file: 'a.ts',
      tests: false,
      more: { parts: ['docs'] },
    });
    expect(await answersTo({ name: 'a', tests: true })).toMatchObject({ runner: 'jest' });
    expect(await answersTo({ name: 'a', tests: 'Y', runner: 'node', 'more.parts': '0,DOCS' })).toMatchObject({
      runner: { id: 2 },
      more: { parts: ['css', 'docs'] },
    });
  });

  test.each([
    [{}, 'Missing required parameter: name'],
    [{ name: 'bad' }, "Invalid name 'bad'. Not that"],
    [{ name: 'a', tests: 'maybe' }, 'Expected yes or no'],
    [{ name: 'a', tests: true, runner: 'ava' }, 'Choices: jest, Node'],
    [{ name: 'a', runner: 'jest' }, 'runner is not asked'],
    [{ nmae: 'a' }, "has no prompt 'nmae'"],
  ])('refuse %j', (given, message) => expect(answersTo(given)).rejects.toThrow(message));

  test('may be a function', async () => {
    const prompts = `async (inquirer) => {
      const { a } = await inquirer.prompt({ name: 'a' });
      return inquirer.prompt([{ name: 'b', default: a + a }]);
    }`;
    expect(await answersTo({ a: 'x' }, prompts)).toEqual({ b: 'xx' });
  });
});

describe('beside the kinds', () => {
  const setUp = () =>
    folder({
      ...plopfile(`fs.writeFileSync(at('loaded'), '');
        plop.setHelper('plural', (text) => text + 'z');
        plop.setHelper('kebabCase', () => 'theirs');
        plop.setHelper('stamp', () => 'now');
        plop.setHelper('twice', function ({ fn }) { return fn(this) + fn(this); });
        plop.setPartial('sign', 'by {{title}}');
        plop.setGenerator('task', { prompts: [], actions: [{ type: 'add', path: 'mine' }] });
        ${generatorOf('[]')}`),
      '.docketry/templates/memo/kind.yaml':
        'description: A memo\ndir: memos\ntemplate: record.md.hbs\npath: "{{slug}}.md"\n',
      '.docketry/templates/memo/record.md.hbs':
        '# {{title}}\n\n{{plural title}} {{kebabCase title}} {{stamp}} {{#twice}}-{{/twice}} {{> sign}}\n',
      'memos/old.md': '# Old\n',
    });

  test('helpers and partials serve a kind, and the plopfile is loaded only for that', async () => {
    const here = setUp();
    expect(listRecords(here.open(), { kind: 'memo' })).toMatchObject({
      records: [{ title: 'Old' }],
      warnings: [],
    });
    await createRecord(here.open(), 'project', { title: 'Gate', ...STANDARD });
    expect(here.has('loaded')).toBe(false);
    await createRecord(here.open(), 'memo', { title: 'Tea' });
    expect(here.read('memos/tea.md')).toContain('Teaz tea now -- by Tea');
  });

  test('a misspelt helper is refused once the plopfile has shown that it has none such', async () => {
    const here = setUp();
    here.write({ '.docketry/templates/memo/record.md.hbs': '# {{title}}\n\n{{plurl title}}\n' });
    await expect(createRecord(here.open(), 'memo', { title: 'Tea' })).rejects.toThrow(
      "Unknown helper 'plurl'",
    );
  });

  test('nothing loads it without trust', async () => {
    vi.stubEnv('DOCKETRY_TRUST', '');
    const here = setUp();
    await expect(run(here, { name: 'a' }, { dryRun: true })).rejects.toMatchObject({ code: 'untrusted' });
    await expect(createRecord(here.open(), 'memo', { title: 'Tea' })).rejects.toMatchObject({
      code: 'untrusted',
    });
    expect(here.has('loaded')).toBe(false);
  });

  test('its generators are listed, and a kind keeps its name', async () => {
    const here = setUp();
    const workspace = here.open();
    await loadPlopfile(workspace);
    expect(listKinds(workspace).kinds.filter(({ origin }) => origin === 'plopfile')).toMatchObject([
      { name: 'plop:task' },
      { name: 'it', description: 'Makes it', generator: true, fields: [{ name: 'name', required: true }] },
    ]);
    await generate(workspace, 'plop:task', {});
    expect(here.has('mine')).toBe(true);
  });
});
