import { chmodSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createRecord, generate, listKinds, listRecords } from '../../src/index.ts';
import { folder, SAVED_AS } from '../support/folder.ts';

const KIND = '.docketry/templates/component';
const PICTURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0xff, 0x7b, 0x7b, 13, 10]);
const FIELDS = `description: A component
fields:
  name: { type: text, required: true }
  tests: { type: boolean, default: true }
  style: { type: choice, choices: [css, none], default: none }
  story: { type: boolean }
`;

function generator(files, more = {}) {
  const here = folder({ [`${KIND}/kind.yaml`]: `${FIELDS}files:\n${files}`, ...more });
  return { ...here, run: (answers, options?) => generate(here.open(), 'component', answers, options) };
}

const COMPONENT = `  - { path: "src/{{pascalCase name}}.tsx", template: component.hbs }
  - { path: "src/{{pascalCase name}}.test.tsx", when: { tests: true } }
  - { path: "src/{{kebabCase name}}.css", when: "style!=none story=false" }
  - { path: src/index.ts, insert: "export * from './{{pascalCase name}}';", after: "// components" }
message: Now import {{pascalCase name}}
`;
const INDEX = "// components\nexport * from './Old';\n";
const component = (index = INDEX) =>
  generator(COMPONENT, {
    [`${KIND}/component.hbs`]: 'export const {{pascalCase name}} = "{{name}}";',
    'src/index.ts': index,
  });

test('a generator writes its files, says what to do next, and is undone as one', async () => {
  const here = component();
  const before = here.snapshot();
  const result = await here.run({ name: 'gateBell', style: 'css' });
  expect(result.changes.map(({ op, path }) => `${op} ${path}`)).toEqual([
    'create src/GateBell.tsx',
    'create src/GateBell.test.tsx',
    'create src/gate-bell.css',
    'edit src/index.ts',
  ]);
  expect(result.message).toBe('Now import GateBell');
  expect(here.read('src/GateBell.tsx')).toBe('export const GateBell = "gateBell";');
  expect(here.read('src/index.ts')).toBe(
    "// components\nexport * from './GateBell';\nexport * from './Old';\n",
  );
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test('a file whose condition fails is left out, and a dry run writes nothing', async () => {
  const here = component();
  const before = here.snapshot();
  const { changes } = await here.run({ name: 'bell', tests: false }, { dryRun: true });
  expect(changes.map(({ path }) => path)).toEqual(['src/Bell.tsx', 'src/index.ts']);
  expect(here.snapshot()).toEqual(before);
});

test('an answer is never read as a template', async () => {
  const here = component();
  await here.run({ name: '{{style}} <b>&' });
  expect(here.read('src/StyleB.tsx')).toBe('export const StyleB = "{{style}} <b>&";');
});

test('a generator is listed as one, and has no records', async () => {
  const here = component();
  expect(listKinds(here.open()).kinds.find(({ name }) => name === 'component')).toMatchObject({
    generator: true,
  });
  expect(listRecords(here.open(), {})).toMatchObject({ records: [], warnings: [] });
  await expect(createRecord(here.open(), 'component', { name: 'a' })).rejects.toThrow('is a generator');
});

describe('insert', () => {
  test.each(Object.entries(SAVED_AS))('keeps a file that is saved with %s', async (_habit, save) => {
    const here = component(save(INDEX));
    await here.run({ name: 'bell' });
    expect(here.bytes('src/index.ts')).toEqual(
      save("// components\nexport * from './Bell';\nexport * from './Old';\n"),
    );
  });

  test('is skipped where the lines are there, however indented, but not for part of a line', async () => {
    const here = generator('  - { path: list.txt, insert: "{{name}}" }\n', {
      'list.txt': '  bell\ngate bell\n',
    });
    expect((await here.run({ name: 'bell' })).changes).toEqual([]);
    await here.run({ name: 'gate' });
    expect(here.read('list.txt')).toBe('  bell\ngate bell\ngate\n');
  });

  test('goes before the first line with the anchor, in a file that its template starts', async () => {
    const here = generator(
      '  - { path: README.md, template: start.hbs, insert: "| {{name}} |", before: "<!-- end" }\n',
      {
        [`${KIND}/start.hbs`]: '| Part |\n| - |\n<!-- end -->\n<!-- end -->\n',
      },
    );
    for (const name of ['bell', 'gate']) await here.run({ name });
    expect(here.read('README.md')).toBe('| Part |\n| - |\n| bell |\n| gate |\n<!-- end -->\n<!-- end -->\n');
  });
});

test('a folder of templates keeps its binary files, run bits and hidden files', async () => {
  const here = generator('  - { path: "apps/{{name}}", template: app }\n', {
    [`${KIND}/app/bin/{{name}}.sh.hbs`]: 'echo {{name}}\r\n',
    [`${KIND}/app/.config/ci.yml`]: 'run: {{ matrix.os }}\n',
    [`${KIND}/app/{{name}}.md`]: 'About {{name}}\n',
    [`${KIND}/app/logo.png`]: PICTURE,
  });
  chmodSync(here.path(`${KIND}/app/bin/{{name}}.sh.hbs`), 0o755);
  const preview = await here.run({ name: 'shed' }, { dryRun: true });
  expect(preview.changes.find(({ path }) => path.endsWith('.png'))).toMatchObject({ binary: true });
  const { notices } = await here.run({ name: 'shed' });
  expect(here.read('apps/shed/bin/shed.sh')).toBe('echo shed\r\n');
  expect(statSync(here.path('apps/shed/bin/shed.sh')).mode & 0o111).toBe(0o111);
  expect(statSync(here.path('apps/shed/logo.png')).mode & 0o111).toBe(0);
  expect(here.bytes('apps/shed/logo.png')).toEqual(PICTURE);
  expect(here.read('apps/shed/.config/ci.yml')).toBe('run: {{ matrix.os }}\n');
  expect(notices).toEqual([expect.stringContaining('{{name}}.md was copied as it is')]);
  await here.undo();
  expect(here.has('apps')).toBe(false);
});

describe('refusals name their cause and the line, and write nothing', () => {
  const FIRST = '  - { path: first.txt }\n';
  test.each([
    ['a file that exists', '{ path: there.txt }', 'a', 'there.txt already exists'],
    [
      'a missing anchor',
      '{ path: there.txt, insert: x, after: nowhere }',
      'a',
      "there.txt has no line with 'nowhere'",
    ],
    ['a missing file', '{ path: gone.txt, insert: x }', 'a', 'gone.txt does not exist'],
    ['an answer with ..', '{ path: "src/{{name}}.ts" }', '../../x', 'outside the workspace'],
    ['an absolute answer', '{ path: "{{name}}.ts" }', '/tmp/x', 'inside the workspace'],
    ['an answer in .git', '{ path: "{{name}}/config2" }', '.git', 'inside .git'],
    ['the undo history', '{ path: "{{name}}/9.step" }', '.docketry/state/history', 'cannot be the path'],
    ['a link that leads out', '{ path: "out/{{name}}" }', 'a', 'outside the workspace'],
    ['an answer that leaves no name', '{ path: "{{pascalCase name}}.ts" }', '!?', 'needs a letter'],
    ['a path that leaves', '{ path: ../x }', 'a', 'leaves the workspace'],
    ['a missing template', '{ path: x, template: gone.hbs }', 'a', 'gone.hbs is not in'],
    ['a name that no answer has', '{ path: "{{title}}" }', 'a', "Unknown name 'title'"],
    ['an unknown field in a condition', '{ path: x, when: "test=true" }', 'a', "field 'test'"],
    ['an anchor alone', '{ path: x, after: y }', 'a', "need 'insert'"],
  ])('%s', async (_what, entry, name, message) => {
    const here = generator(`${FIRST}  - ${entry}\n`, { 'there.txt': 'text\n' });
    const outside = folder();
    symlinkSync(outside.root, here.path('out'));
    const before = here.snapshot();
    const error = await here.run({ name }).catch((refusal) => refusal);
    expect(error.message).toContain(message);
    expect(error.message).toContain(`${KIND}/kind.yaml:9`);
    expect([here.snapshot(), outside.files()]).toEqual([before, []]);
  });
});

test('the files of a first record have their paths rendered', async () => {
  const here = folder({
    '.docketry/templates/plot/kind.yaml': `description: A plot
path: "plots/{{number}}-{{slug}}/README.md"
number: { digits: 2 }
files: [{ path: "plots/{{number}}-{{slug}}/notes.txt", once: true, keep: true }]
`,
  });
  await here.create('plot', 'Beans');
  expect(here.files().slice(1)).toEqual(['plots/01-beans/README.md', 'plots/01-beans/notes.txt']);
});

describe('the generator of kinds', () => {
  test('writes a kind that works at once', async () => {
    const here = folder();
    await generate(here.open(), 'kind', {
      name: 'recipe',
      fields: ['cook, serves:number', 'course:soup/main dish', 'title'],
      states: ['idea,tried', 'retired'],
    });
    const record = await here.create('recipe', 'Pea soup', { cook: 'me', serves: '4', course: 'main dish' });
    expect(record).toMatchObject({ state: 'idea', fields: { cook: 'me', serves: 4, course: 'main dish' } });
    expect(here.read(record.path)).toContain('---\n# Pea soup\n');
    await here.move('recipe:pea-soup', 'retired');
    expect(here.list('recipe', { all: false })).toEqual([]);
    expect(here.check()).toEqual([]);
  });

  test.each([
    [{ name: 'adr' }, "already a kind 'adr'"],
    [{ name: 'My Kind' }, 'Invalid name'],
    [{ name: 'recipe', fields: ['json'] }, "The field 'json'"],
    [{ name: 'recipe', fields: ['cook', 'cook:text'] }, 'would not load'],
    [{ name: 'recipe', fields: ['cook:person'] }, 'Invalid fields'],
  ])('refuses %j', async (answers, message) => {
    const here = folder();
    await expect(generate(here.open(), 'kind', answers)).rejects.toThrow(message);
    expect(here.files()).toEqual([]);
  });
});

test("a list of choices is given with commas, and chooses files and text as plop's checkbox does", async () => {
  const here = folder({
    [`${KIND}/kind.yaml`]: `description: A view
fields:
  blocks: { type: list, choices: [script, style, "a, b"] }
files:
  - { path: view.vue, template: view.hbs }
  - { path: view.css, when: { blocks: style } }
`,
    [`${KIND}/view.hbs`]:
      '{{#if (oneOf "script" blocks)}}script {{/if}}{{#if (oneOf "a, b" blocks)}}both{{/if}}',
  });
  const run = async (blocks) =>
    (await generate(here.open(), 'component', { blocks }, { dryRun: true })).changes;
  expect(await run('script, style')).toMatchObject([{ after: 'script ' }, { path: 'view.css' }]);
  expect(await run('a, b')).toMatchObject([{ after: 'both' }]);
});
