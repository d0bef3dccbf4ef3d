import nodePlop from 'node-plop';
import { expect, test } from 'vitest';
import { loadKind } from '../../src/kinds/catalog.ts';
import { compile, templateFile } from '../../src/templates/compile.ts';
import { folder } from '../support/folder.ts';

const AT = '.docketry/templates';

function withPartials(template, partials = {}) {
  return folder({
    [`${AT}/memo/kind.yaml`]:
      'description: x\npath: "m/{{slug}}.md"\ntemplate: m.hbs\nfields: { tags: { type: list } }\n',
    [`${AT}/memo/m.hbs`]: template,
    ...Object.fromEntries(
      Object.entries(partials).map(([name, text]) => [`${AT}/_partials/${name}.hbs`, text]),
    ),
  });
}

const PARTIALS = {
  lines: 'one {{title}}\n\n  two\n',
  word: '{{camelCase title}}',
  crlf: 'a\r\nb\r\n',
  empty: '',
  labelled: '{{label}}: {{> word}}\n',
  nested: 'top\n\t{{> labelled}}\n',
  item: '- {{this}} {{@index}} {{@root.title}}\n',
  frame: '<\n  {{> @partial-block inner="i"}}\n>\n',
  twice: '{{#> frame}}[{{> @partial-block}}]{{/frame}}',
  'sub/deep': 'deep\n',
};

test.each([
  'a\n    {{> lines}}\nb\n',
  '{{> lines}}\n{{> lines}}',
  '({{> word}}) {{~> word ~}} !',
  '  {{> crlf}}\r\n  {{> empty}}\nend',
  '  {{> nested label=(snakeCase title)}}\n',
  '{{> labelled label="x" title="shadowed one"}}{{title}}',
  '{{#each tags}}\n  {{> item}}\n{{/each}}\n',
  '{{#each tags as |tag|}}{{> item tag}}{{/each}}',
  '{{#> frame}}\n{{title}} {{inner}}\n{{/frame}}\n',
  '{{#> twice}}{{title}}{{/twice}}',
  '{{> sub/deep}}{{> "sub/deep"}}',
])('in a generator, %j renders as in plop', async (template) => {
  const plop = await nodePlop();
  for (const [name, text] of Object.entries(PARTIALS)) plop.setPartial(name, text);
  const kind = { ...loadKind(withPartials(template, PARTIALS).open(), 'memo'), isGenerator: true };
  const values = { title: 'my title', tags: ['p', 'q'] };
  expect(templateFile(kind, 'm.hbs').render(values)).toBe(plop.renderString(template, values));
});

test("a partial's sections are the record's, and an answer is never read as a template", async () => {
  const here = withPartials('# {{title}}\n\n{{> end who=title}}\n', {
    end: '## Sign-off\r\n\r\n{{who}}\r\n',
  });
  const { path } = await here.create('memo', 'A {{> end}}');
  expect(here.read(path)).toBe('# A {{> end}}\n\n## Sign-off\n\nA {{> end}}\n');
  here.write({ [path]: '# A\n' });
  expect(here.check()).toMatchObject([
    { rule: 'missing-section', message: expect.stringContaining('Sign-off') },
  ]);
});

test('the body goes where a partial puts it, and is not lost to an argument of that name', async () => {
  const partials = { box: '[{{body}}]\n' };
  const textOf = async (template) => {
    const here = withPartials(template, partials);
    return here.read((await here.create('memo', 'A', { body: 'Mine' })).path);
  };
  expect(await textOf('# A\n\n{{> box}}')).toBe('# A\n\n[Mine]\n');
  expect(await textOf('# A\n\n{{> box body="x"}}')).toBe('# A\n\n[x]\n\nMine\n');
});

test('a template in kind.yaml may include a partial', () => {
  const kind = loadKind(withPartials('', PARTIALS).open(), 'memo');
  expect(compile(kind, '{{> word}}.md').render({ title: 'a b' })).toBe('aB.md');
});

const P = `${AT}/_partials`;
const doubling = Object.fromEntries(
  Array.from({ length: 30 }, (_, n) => [`p${n}`, n < 29 ? `{{> p${n + 1}}}{{> p${n + 1}}}` : '']),
);
const chain = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`p${n}`, `{{> p${n + 1}}}`]));

test.each([
  ['{{> foter}}', { footer: '' }, "Unknown partial 'foter'. Did you mean 'footer'?"],
  ['{{#> layout}}x{{/layout}}', {}, "Unknown partial 'layout'"],
  ['{{#if tags}}{{> a}}{{/if}}', { a: '\n\n{{> b}}' }, `${P}/a.hbs:3: Unknown partial 'b'`],
  ['{{> a}}', { a: 'x\n{{> a}}' }, `${P}/a.hbs:2: The partial 'a' includes itself: a > a`],
  [
    '{{> a}}',
    { a: '{{> b}}', b: '{{> c}}', c: '\n{{> b}}' },
    `c.hbs:2: The partial 'b' includes itself: b > c > b`,
  ],
  ['{{> a}}', { a: '\n{{titel}}' }, `${P}/a.hbs:2: Unknown name 'titel'. Did you mean 'title'?`],
  ['{{> a who="x"}}{{> a}}', { a: '{{who}}' }, "a.hbs:1: Unknown name 'who'"],
  ['{{> a who=nobody}}', { a: '' }, "Unknown name 'nobody'"],
  ['{{#each tags as |tag|}}{{> a}}{{/each}}', { a: '{{tag}}' }, "Unknown name 'tag'"],
  ['{{#> a}}{{oops}}{{/a}}', { a: '{{> @partial-block}}' }, "Unknown name 'oops'"],
  ['{{> a}}', { a: '{{lookup this "title"}}' }, "Unknown helper 'lookup'"],
  ['{{> a x=(log "x")}}', { a: '' }, "Unknown helper 'log'"],
  ['{{> a}}', { a: '\n{{#if}' }, `${P}/a.hbs:2: Invalid Handlebars`],
  ['{{> a}}', { a: '{{> @partial-block}}' }, 'There is no @partial-block here'],
  ['{{> (lowerCase title)}}', {}, 'must be written out'],
  ['{{> a title tags}}', { a: '' }, 'A partial takes one value'],
  ['{{#*inline "a"}}x{{/inline}}', {}, 'Inline partials and decorators are not available'],
  ['{{> "../memo/m"}}', { a: '' }, "Unknown partial '../memo/m'"],
  ['{{> constructor}}', {}, "Unknown partial 'constructor'"],
  ['{{> p0}}', doubling, 'may include partials 1000 times'],
  ['{{> p0}}', chain, 'and 32 deep'],
])('%s is refused with its file and line (%#)', async (template, partials, message) => {
  const here = withPartials(`# {{title}}\n${template}\n`, partials);
  const before = here.snapshot();
  await expect(here.create('memo', 'A')).rejects.toMatchObject({
    code: 'invalid-kind',
    message: expect.stringContaining(message),
  });
  expect(here.check()).toMatchObject([{ path: `${AT}/memo/m.hbs`, line: 2, rule: 'invalid-kind' }]);
  expect(here.snapshot()).toEqual(before);
});
