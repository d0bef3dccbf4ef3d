import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isAsked, problemWithAnswer } from '../../src/engine/prompting.ts';
import { generate } from '../../src/index.ts';
import { loadKind } from '../../src/kinds/catalog.ts';
import { questionFor, typedAnswer } from '../../src/views/questions.ts';
import { folder } from '../support/folder.ts';

function part(fields, text = 'x', files = {}, more = '') {
  const here = folder({
    '.docketry/templates/part/kind.yaml': `description: Part\nfields:\n${fields.map((line) => `  ${line}\n`).join('')}files:\n  - { path: out, template: out.hbs }\n${more}`,
    '.docketry/templates/part/out.hbs': text,
    ...files,
  });
  const at = (answers = {}) => {
    const workspace = here.open();
    const kind = loadKind(workspace, 'part');
    return [{ workspace, kind, answers }, kind.fields.at(-1)];
  };
  return {
    ...here,
    at,
    question: (answers?) => questionFor(...at(answers)),
    choices: () => at()[1].choices.map(({ name }) => name),
    problem: (given, answers?) => problemWithAnswer(...at(answers), given)?.message,
    async run(answers) {
      await generate(here.open(), 'part', answers);
      return here.read('out');
    },
  };
}

test.each([
  [
    '{ type: text, required: true, prompt: "Where does {{name}} go?" }',
    { message: 'Where does Big Gate go?' },
  ],
  ['{ type: text, default: "{{kebabCase name}}" }', { type: 'input', message: 'Last:', default: 'big-gate' }],
  ['{ type: list, default: [a, b] }', { default: 'a, b' }],
  ['{ type: number, default: 0 }', { default: '0' }],
  ['{ type: boolean }', { type: 'confirm', message: 'Last?', default: false }],
  [
    '{ type: boolean, default: true, prompt: Tests too? }',
    { type: 'confirm', message: 'Tests too?', default: true },
  ],
  ['{ type: list, choices: [a, b], default: [b] }', { type: 'checkbox', default: ['b'] }],
  [
    '{ type: choice, choices: [rn], labels: { rn: React Native }, required: true }',
    { type: 'list', choices: [{ name: 'React Native', value: 'rn' }] },
  ],
])('the question for %s', (field, expected) => {
  expect(part(['name: { type: text }', `last: ${field}`]).question({ name: 'Big Gate' })).toMatchObject(
    expected,
  );
});

test('a question is asked only where it applies', () => {
  const here = part(['styled: { type: boolean }', 'css: { type: text, when: styled=true }']);
  expect([true, 'y', false, undefined].map((styled) => isAsked(...here.at({ styled })))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('unticking every choice gives none, and not the default', async () => {
  const here = part(['tags: { type: list, choices: [a, b], default: [a] }'], '[{{join tags}}]');
  expect(await here.run({ tags: [] })).toBe('[]');
});

test.each([
  ['choice', '[soup, main]', '1', 'main'],
  ['list', '[soup, main, cake]', '0,2', ['soup', 'cake']],
  ['choice', '[soup, main]', '2', '2'],
  ['choice', '[1, 2, 3]', '1', '1'],
  ['choice', '[v1, v2]', '1', '1'],
  ['choice', '[high, medium, low]', '1', '1'],
])('in a %s of %s, %s is %j', (type, choices, typed, expected) => {
  expect(typedAnswer(part([`one: { type: ${type}, choices: ${choices} }`]).at()[1], typed)).toEqual(expected);
});

test.each([
  [
    '{ type: text, pattern: "^[A-Z]", message: Start with a capital }',
    'gate',
    "Invalid last 'gate'. Start with a capital",
  ],
  ['{ type: text, maxLength: 2, message: Keep it short }', 'gate', "Invalid last 'gate'. Keep it short"],
  ['{ type: text, required: true, message: Name it }', '', 'Missing required parameter: last. Name it'],
  ['{ type: number, require: last>=1024, message: Too low }', '80', "Invalid last '80'. Too low"],
  [
    `{ type: text, problem: '{{#if (exists "src/" last)}}{{last}} is taken{{/if}}' }`,
    'gate',
    "Invalid last 'gate'. gate is taken",
  ],
])('%s refuses %j at the prompt and at the write', async (field, last, message) => {
  const here = part([`last: ${field}`], 'x', { 'src/gate': '' });
  expect(here.problem(last)).toBe(message.replace('Missing required parameter: last. ', ''));
  await expect(here.run({ last })).rejects.toThrow(message);
  expect(here.problem(field.includes('number') ? '2000' : 'Ok')).toBeUndefined();
});

test('fields may be called version, from and state, also in conditions', async () => {
  const here = part(
    [
      'version: { type: text }',
      'from: { type: text }',
      'state: { type: choice, choices: [local, global] }',
      'store: { type: text, default: redux, when: state=global }',
    ],
    '{{version}} {{from}} {{state}} [{{store}}]',
    {},
    '  - { path: local, when: state=local }\n  - { path: global, when: state=global }\n',
  );
  expect(await here.run({ version: '1.2', from: 'a', state: 'local' })).toBe('1.2 a local []');
  expect([here.has('local'), here.has('global')]).toEqual([true, false]);
});

describe('choices from disk', () => {
  const TREE = {
    '.gitignore': 'dist/\n',
    ...Object.fromEntries(
      'src/UserAuth/a.ts src/shop/ui/b.ts src/dist/c.ts src/.cache/d.ts src/node_modules/e.ts src/main.ts src/main.css lib/core/f.ts'
        .split(' ')
        .map((path) => [path, '']),
    ),
  };
  const from = (source) =>
    part([`one: { type: choice, required: true, choices: ${source} }`], '{{one}}', TREE);

  test.each([
    ['{ folders: src/* }', ['UserAuth', 'shop']],
    ['{ files: ./src/*.ts }', ['main.ts']],
    ['{ folders: "{src,lib}/*/" }', ['UserAuth', 'shop'].map((name) => `src/${name}`).concat('lib/core')],
    ['{ folders: src/** }', ['UserAuth', 'shop', 'shop/ui']],
    ['{ files: src/**/*.ts }', ['UserAuth/a.ts', 'main.ts', 'shop/ui/b.ts']],
  ])('%s', (source, names) => {
    const here = from(source);
    here.git('init', '-q');
    symlinkSync(folder({ 'far.ts': '' }).root, here.path('src/outside'));
    expect(here.choices().sort()).toEqual(names.sort());
  });

  test('an answer is spelt as the folder is, and must be one', async () => {
    const here = from('{ folders: src/* }');
    await expect(here.run({ one: 'cart' })).rejects.toThrow("Invalid one 'cart'");
    expect(await here.run({ one: 'userauth' })).toBe('UserAuth');
  });

  test.each([
    ['{ folders: none/* }', 'no folder matches none/*'],
    ['{ folders: ../* }', 'leaves the workspace'],
    ['{ folders: src }', 'needs a *'],
  ])('%s is refused', (source, message) => expect(from(source).run({})).rejects.toThrow(message));

  test('a record goes in the chosen folder, as that is spelt', async () => {
    const here = folder({
      ...TREE,
      '.docketry/templates/memo/kind.yaml':
        'description: Memo\npath: "src/{{feature}}/memos/{{slug}}.md"\nfields: { feature: { type: choice, choices: { folders: src/* } } }\n',
    });
    expect((await here.create('memo', 'Why', { feature: 'userauth' })).path).toBe(
      'src/UserAuth/memos/why.md',
    );
    expect(here.titles('memo')).toEqual(['Why']);
  });
});

test("a choice's label can use an earlier answer, and a field's own message stands alone", () => {
  const here = part([
    'name: { type: text }',
    'link: { type: choice, choices: [one], labels: { one: "{{name}} has one" }, required: true, message: Pick one }',
  ]);
  expect(here.question({ name: 'Gate' }).choices).toEqual([{ name: 'Gate has one', value: 'one' }]);
  expect(here.problem('', { name: 'Gate' })).toBe('Pick one');
});
