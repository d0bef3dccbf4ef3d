import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listKinds } from '../../src/index.ts';
import { builtInKindNames, loadKind } from '../../src/kinds/catalog.ts';
import { folder } from '../support/folder.ts';
import { CHECKOUT, cli, plop, server } from '../support/processes.ts';

const AT = '.docketry/templates';
const RESEARCH = { [`${AT}/project/research.md.hbs`]: '# {{title}}\n\n## Question\n' };
const TYPES = ['standard', 'coordination', 'habit'];

const choicesOf = (here, kind, field) =>
  loadKind(here.open(), kind)
    .fields.find(({ name }) => name === field)
    .choices.map(({ name }) => name);
const blank = (kind, names) =>
  Object.fromEntries(names.map((name) => [`${AT}/${kind}/${name}`, '# {{title}}\n']));

test('a template adds a type to flags, bypass arguments, completion, checks and the MCP schema', async () => {
  const here = folder(RESEARCH);
  await cli(here, ['new', 'project', 'A', '--area', 'health', '--type', 'research', '--folder', 'active']);
  await plop(here, ['project', 'B', 'Health', 'research', 'active']);
  const { tools, call } = await server(['--root', here.root]);
  await call('create_project', { title: 'C', area: 'Health', type: 'research', folder: 'active' });

  expect(here.list('project').map(({ fields }) => fields.type)).toEqual(['research', 'research', 'research']);
  const { inputSchema } = (await tools()).find(({ name }) => name === 'create_project');
  expect(inputSchema.properties.type.enum).toEqual([...TYPES, 'research']);
  expect((await cli(here, ['new', 'project', '--help'])).stdout).toMatch(/habit,\s+research/);
  expect(here.check()).toEqual([]);

  const { path } = here.show('a');
  here.write({ [path]: here.read(path).replace('## Question', '') });
  expect(here.check()).toMatchObject([{ path, rule: 'missing-section' }]);
});

test('a mistake in the new template is reported with its line', () => {
  const here = folder({ [`${AT}/project/research.md.hbs`]: '\n{{titel}}\n' });
  expect(here.check()).toMatchObject([{ path: `${AT}/project/research.md.hbs`, line: 2 }]);
});

test('files that are not templates of a new type add nothing', () => {
  const here = folder(
    blank('project', [
      ...['_draft.md.hbs', '.hidden.md.hbs', 'standard.old.md.hbs', 'Habit.md.hbs', 'habit.md.hbs'],
      ...['notes.md', 'old/thing.md.hbs', 'research.md.hbs~', '.md.hbs', 'über-plan.md.hbs'],
    ]),
  );
  symlinkSync('nowhere', here.path(`${AT}/project/gone.md.hbs`));
  expect(choicesOf(here, 'project', 'type')).toEqual([...TYPES, 'über-plan']);
});

test("adr's index is no style, and knowledge's shared template no type", () => {
  const here = folder({
    ...blank('adr', ['index.md.hbs', 'short.md.hbs']),
    ...blank('knowledge', ['faq.md.hbs']),
  });
  expect(choicesOf(here, 'adr', 'style')).toEqual(['basic', 'madr', 'frontmatter', 'nygard', 'short']);
  expect(choicesOf(here, 'knowledge', 'type').slice(-2)).toEqual(['srs', 'faq']);
});

test.each([
  ['adr', 'style'],
  ['journal', 'type'],
  ['knowledge', 'type'],
  ['doc', 'layer'],
])('a record of %s is made from a new template', async (kind, field) => {
  const here = folder({ [`${AT}/${kind}/short.md.hbs`]: '# {{title}}\n\nFrom the short one.\n' });
  const { path } = await here.create(kind, 'Tea', { [field]: 'short' });
  expect(here.read(path)).toContain('From the short one.');
  expect(here.titles(kind)).toEqual(['Tea']);
});

test('ejecting the built-in kinds adds no choice', () => {
  const here = folder();
  const fields = () => listKinds(here.open()).kinds.map((kind) => kind.fields);
  const before = fields();
  for (const name of builtInKindNames())
    cpSync(join(CHECKOUT, 'templates', name), here.path(`${AT}/${name}`), { recursive: true });
  expect(fields()).toEqual(before);
});

test('a type that was taken out of an ejected kind stays out', () => {
  const here = folder(RESEARCH);
  cpSync(join(CHECKOUT, 'templates/project'), here.path(`${AT}/project`), { recursive: true });
  const file = `${AT}/project/kind.yaml`;
  here.write({ [file]: here.read(file).replace('standard, coordination, habit', 'standard, habit') });
  expect(choicesOf(here, 'project', 'type')).toEqual(['standard', 'habit', 'research']);
});

test.each([
  ['"{{sort}}.hbs"', '', ['b.hbs', 'a.hbs'], ['a', 'b']],
  ['"{{sort}}"', '', ['a'], ['a']],
  ['"sorts/as-{{sort}}.hbs"', '', ['sorts/as-a.hbs', 'sorts/b.hbs', 'as-c.hbs'], ['a']],
  ['"{{sort}}/body.hbs"', '', ['a/body.hbs', 'b/other.hbs'], ['a']],
  ['"{{kebabCase sort}}.hbs"', ', choices: [Bug Report]', ['bug-report.hbs', 'a.hbs'], ['Bug Report', 'a']],
  [
    '"{{sort}}.hbs"\nfiles: [{ path: README.md, template: readme.hbs, once: true, keep: true }]',
    '',
    ['a.hbs', 'readme.hbs'],
    ['a'],
  ],
  [
    '"{{sort}}.hbs"\nfiles: [{ path: NOTES.md, template: "{{sort}}-notes.hbs", once: true, keep: true }]',
    '',
    ['a.hbs', 'a-notes.hbs'],
    ['a'],
  ],
  ['"{{sort}}{{title}}.hbs"', ', choices: [a]', ['a.hbs', 'b.hbs'], ['a']],
])('with template: %s, the choices come from the files', (template, more, files, expected) => {
  const here = folder({
    [`${AT}/memo/kind.yaml`]: `description: x\npath: "m/{{slug}}.md"\nfields: { sort: { type: choice${more} } }\ntemplate: ${template}\n`,
    ...blank('memo', files),
  });
  expect(choicesOf(here, 'memo', 'sort')).toEqual(expected);
});

test('the MCP server announces a type that one of its own calls adds or takes back', async () => {
  const here = folder({
    [`${AT}/memo/kind.yaml`]: `description: x\npath: "{{slug}}.memo.md"\nfiles: [{ path: ${AT}/project/research.md.hbs, template: r.hbs, once: true, keep: true }]\n`,
    [`${AT}/memo/r.hbs`]: '# Research\n',
  });
  const { client, tools, call } = await server(['--root', here.root]);
  let announced = 0;
  client.setNotificationHandler('notifications/tools/list_changed', () => void announced++);
  await tools();
  await call('create_memo', { title: 'A' });
  await expect.poll(() => announced).toBe(1);
  expect(JSON.stringify(await tools())).toContain('"research"');
  await call('undo');
  await expect.poll(() => announced).toBe(2);
});
