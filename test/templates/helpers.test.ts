import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import nodePlop from 'node-plop';
import { expect, test } from 'vitest';
import { compile } from '../../src/templates/compile.ts';
import { folder } from '../support/folder.ts';

const plop = await nodePlop();
const owner = (isGenerator) => ({
  name: 'k',
  fields: [{ name: 'text' }],
  isGenerator,
  source: () => undefined,
});
const [generator, record] = [owner(true), owner(false)];
const apply = (kind, helper, text) => compile(kind, `{{${helper} text}}`).render({ text });

const { default: PLOP_HELPERS } = await import('../../node_modules/node-plop/src/baked-in-helpers.js');
const CASES = Object.keys(PLOP_HELPERS);

const AWKWARD = [
  ...['', ' ', '---', 'fooBar', 'XMLHttpRequest', 'version 1.2.10', '2fast 4you', '__private_name__'],
  ...['Café déjà vu', 'e\u0301cole', 'İstanbul ıi', 'straße ẞ', 'ΟΔΟΣ Σ', 'ǆ ǅ', '学习 中文', '🎉 party 𝒜b'],
  ...[
    'a <b> & "c" \'d\'',
    'the lord of the rings: a tale',
    'i.e. example.com',
    'two\nlines\tand\0nul',
    '{{text}}',
  ],
];

test.each(CASES)("in a generator, %s gives plop's output", (helper) => {
  const piece = fc.oneof(
    fc.constantFrom(...'aB1 _-./:é', 'of', 'ID'),
    fc.string({ unit: 'grapheme', maxLength: 3 }),
  );
  const made = fc.sample(fc.array(piece, { maxLength: 12 }), { seed: 7, numRuns: 300 });
  for (const text of [...AWKWARD, ...made.map((pieces) => pieces.join(''))])
    expect(apply(generator, helper, text), text).toBe(plop.renderString(`{{{${helper} text}}}`, { text }));
});

test('a kind of record keeps the output of the released helpers, and gains the others', () => {
  const outputs = ['kebabCase', 'snakeCase', 'titleCase', 'pascalCase', 'dashCase'].map((helper) =>
    apply(record, helper, 'fooBar of Café'),
  );
  expect(outputs).toEqual([
    'foobar-of-cafe',
    'foobar_of_cafe',
    'FooBar Of Café',
    'FooBarOfCafé',
    'foo-bar-of-café',
  ]);
});

test('the table in the docs is what the helpers give', () => {
  const page = readFileSync(new URL('../../docs/writing-a-kind.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| (`\w+Case`.*?) +\| `(.*?)` +\| (?:`(.*?)`|The same)/gm)].flatMap(
    ([, names, inGenerator, inRecord = inGenerator]) =>
      names.match(/\w+/g).map((name) => [name, inGenerator, inRecord]),
  );
  const actual = (name) => [
    name,
    ...[generator, record].map((kind) => apply(kind, name, 'the userName of Café')),
  ];
  expect(rows.sort()).toEqual(CASES.map(actual).sort());
});

test('a value that is missing or is not text does not fail a helper', () => {
  expect([undefined, 12, true].map((value) => apply(generator, 'pascalCase', value))).toEqual([
    '',
    '12',
    'True',
  ]);
});

test('numbers that stand side by side are not added up', () => {
  expect(compile(record, '{{text}}{{text}}.{{title}}').render({ text: 2, title: false })).toBe('22.false');
});

test('a field or a block parameter with the name of a newer helper keeps its meaning', async () => {
  const here = folder({
    '.docketry/templates/memo/kind.yaml': `description: x
path: "m/{{slug}}.md"
template: m.hbs
fields: { pathCase: { type: text }, tags: { type: list } }`,
    '.docketry/templates/memo/m.hbs':
      '# {{title}}\n\n{{pathCase}} {{pathCase title}} {{#each tags as |dotCase|}}{{dotCase}}{{/each}}\n',
  });
  await here.create('memo', 'A b', { pathCase: 'Mine', tags: ['x'] });
  expect(here.read('m/a-b.md')).toContain('\nMine a/b x\n');
});
