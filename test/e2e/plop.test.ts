import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isNoCache } from '../support/copy.ts';
import { ALL, firstOrAll, folder, PROJECTS } from '../support/folder.ts';
import { CHECKOUT, cli, DOWN, ENTER, PLOP, plop, run, server, terminal } from '../support/processes.ts';

test('every front end writes the same bytes', async () => {
  const title = 'Fix: "the" gate & <fence>';
  const answers = { area: 'career', type: 'habit', folder: 'incubator', due: '2031-12-31' };
  const flags = Object.entries(answers).flatMap(([name, value]) => [`--${name}`, value]);
  const [library, byPosition, byName, command, agent] = Array.from({ length: 5 }, () => folder());
  await Promise.all([
    library.project(title, answers),
    plop(byPosition, ['project', title, ...Object.values(answers)]),
    plop(byName, ['project', '--', '--name', title, ...flags]),
    cli(command, ['new', 'project', title, ...flags]),
    server(['--root', agent.root]).then(({ call }) => call('create_project', { title, ...answers })),
  ]);
  expect(library.files()).toEqual([`${PROJECTS}/incubator/career/fix-the-gate-fence.md`]);
  for (const other of [byPosition, byName, command, agent])
    expect(other.snapshot()).toEqual(library.snapshot());
});

test('text that breaks a style rule is kept, and every front end warns of it', async () => {
  const title = 'Party 🎉';
  const [byPlop, command, agent] = [folder(), folder(), folder()];
  const replies = await Promise.all([
    plop(byPlop, ['journal', title]).then(({ stdout }) => stdout),
    cli(command, ['new', 'journal', title]).then(({ stderr }) => stderr),
    server(['--root', agent.root])
      .then(({ call }) => call('create_record', { kind: 'journal', fields: { title } }))
      .then(JSON.stringify),
  ]);
  for (const reply of replies)
    expect(reply).toContain('party.md:10 will fail check: This kind takes no emoji');
  expect(command.titles()).toEqual([title]);
  expect((await cli(command, ['new', 'journal', 'Quiet'])).stderr).toBe('');
});

test('the due date may be left out, and the output names the file', async () => {
  const here = folder();
  const { status, stdout } = await plop(here, ['project', '007', 'Career', 'standard', 'active']);
  expect(status).toBe(0);
  expect(stdout).toContain(here.path(`${PROJECTS}/active/career/007.md`));
  expect(here.titles()).toEqual(['007']);
});

test.each(
  firstOrAll([
    [['Taken', 'Health', 'standard', 'active'], "Project 'Taken' already exists in active/ as taken.md"],
    [['P', '99', 'standard', 'active'], "Invalid area '99'. Valid areas: Health,"],
    [
      ['P', 'Career', 'standard', 'active', 'soon'],
      "Invalid due date format. Expected YYYY-MM-DD, got 'soon'",
    ],
    [['P', 'Career'], 'Missing required parameter: type'],
  ]),
)('%j is refused with a failing status', async (args, message) => {
  const here = folder();
  await here.project('Taken');
  const { status, stdout, stderr } = await plop(here, ['project', ...args]);
  expect(status).toBe(1);
  expect(stdout + stderr).toContain(message);
  expect(stdout + stderr).not.toMatch(/\n\s+at /);
  expect(here.files()).toHaveLength(1);
});

test('the prompts come in order, and a bad answer is asked for again', async () => {
  const here = folder();
  await here.project('Taken');
  const { answer, exit } = terminal([PLOP, '--dest', here.root], { cwd: CHECKOUT });
  await answer('project - A project', ENTER);
  await answer('Title:', `taken${ENTER}`);
  await answer('already exists in active/', ` again${ENTER}`);
  await answer('Hobbies and Recreation', DOWN + ENTER);
  await answer('coordination', DOWN + DOWN + ENTER);
  await answer('incubator', ENTER);
  await answer('Due date', `2031-02-3${ENTER}`);
  await answer('Invalid due date format', `\x7f03${ENTER}`);
  expect((await exit).status).toBe(0);
  expect(here.show('taken-again')).toMatchObject({
    state: 'active',
    fields: { area: 'Learning', type: 'habit', due: '2031-02-03' },
  });
});

test.runIf(ALL)('an edit to plopfile.ts or a template needs no build', async () => {
  const copy = folder();
  for (const name of ['package.json', 'plopfile.js', 'plopfile.ts', 'src', 'dist', 'templates'])
    cpSync(join(CHECKOUT, name), copy.path(name), { recursive: true, filter: isNoCache });
  symlinkSync(join(CHECKOUT, 'node_modules'), copy.path('node_modules'));
  const create = (title) =>
    run(process.execPath, [PLOP, 'project', title, 'Career', 'standard', 'active'], { cwd: copy.root });

  copy.write({ 'templates/project/standard.md.hbs': '# {{title}}\n\n{{kebabCase title}}\n' });
  await create('Café One');
  expect(copy.read(`${PROJECTS}/active/career/cafe-one.md`)).toMatch(/# Café One\n\ncafe-one\n$/);

  copy.write({ 'plopfile.ts': copy.read('plopfile.ts').replace('actions: [', "actions: [() => 'edited', ") });
  expect(await create('Two')).toMatchObject({ status: 0, stdout: expect.stringContaining('edited') });
});

test('a flag that is given twice gives both values', async () => {
  const here = folder();
  await plop(here, ['journal', '--', '--name', 'Day', '--tags', 'a', '--tags', 'b']);
  expect(here.list('journal')[0].fields.tags).toEqual(['a', 'b']);
});

const GATE = ['project', 'Fix the gate', 'Health', 'standard', 'active'];

test.each(
  firstOrAll([
    [['--dry-run'], {}],
    [['--', '--dryRun'], {}],
    [[], { npm_config_dry_run: 'true' }],
  ]),
)('a dry run by %j %j shows the path and the text, and writes nothing', async (flags, env) => {
  const here = folder();
  const { status, stdout } = await plop(here, [...GATE, ...flags], { env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/health\/fix-the-gate\.md\n---\n.*\n# Fix the gate\n.*nothing was written/s);
  expect(readdirSync(here.root)).toEqual([]);
});

test.each(
  firstOrAll([
    [[...GATE, '--due=2031-12-31'], "ignore '--due=2031-12-31'"],
    [[...GATE, '--dry-rum'], "ignore '--dry-rum'"],
    [['journal', 'Day', '--version', '2'], "ignore '--version'"],
    [[...GATE, '--', '2031-12-31'], "ignore '2031-12-31'"],
    [[...GATE, '--', '--area', 'Career'], 'area is given twice'],
    [[...GATE, '--title=Other'], '--name TITLE'],
  ]),
)('%j is refused, since plop would lose a value', async (args, message) => {
  const here = folder();
  expect(await plop(here, args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(here.files()).toEqual([]);
});

test('a flag before -- is accepted where its value reaches the right prompt', async () => {
  const here = folder();
  await plop(here, [...GATE, '--due', '2031-12-31', '--force']);
  expect(here.list()[0].fields.due).toBe('2031-12-31');
});

describe('as a pack', () => {
  const project = (files) => {
    const here = folder({ 'node_modules/.keep': '', ...files });
    symlinkSync(CHECKOUT, here.path('node_modules/docketry'));
    return { ...here, plop: (...args) => run(process.execPath, [PLOP, ...args], { cwd: here.root }) };
  };
  const LOAD = "await plop.load('docketry');";
  const OWN = `plop.setHelper('kebabCase', () => 'my helper');
    plop.setGenerator('doc', { prompts: [], actions: [() => plop.renderString('my doc, {{kebabCase "a"}}')] });`;
  const plopfile = (...lines) => `export default async (plop) => { ${lines.join('\n')} };`;

  test.each([{}, { 'docketry.yaml': 'version: 1\n' }])(
    'it finds the workspace from a plopfile of any name, beside %j',
    async (files) => {
      const here = project({
        ...files,
        'tools/generators.mjs': plopfile(LOAD),
        'docs/adr/0001-tea.md': '# 1. Tea\n',
      });
      await here.plop('--plopfile', 'tools/generators.mjs', 'adr', 'Milk');
      expect(here.titles('adr')).toEqual(['Tea', 'Milk']);
    },
  );

  test.each([
    ['before', [OWN, LOAD]],
    ['after', [LOAD, OWN]],
  ])("it leaves the user's generator and helper, defined %s it", async (_when, lines) => {
    const here = project({ 'plopfile.mjs': plopfile(...lines) });
    expect((await here.plop('doc')).stdout).toContain('my doc, my helper');
  });

  const writer = (name, prompts = '[]') =>
    `plop.setGenerator('${name}', { prompts: ${prompts}, actions: [{ type: 'add', path: 'dog.txt' }] });`;

  test("a dry run of the plopfile's own generator is shown, as ours is", async () => {
    const here = project({
      'plopfile.mjs': plopfile(writer('mine', 'async () => ({})'), LOAD, writer('doc')),
    });
    const [ours, ...theirs] = await Promise.all([
      here.plop('adr', 'Tea', '--dry-run'),
      here.plop('mine', '--dry-run'),
      run(process.execPath, [PLOP, 'doc'], { cwd: here.root, env: { npm_config_dry_run: 'true' } }),
    ]);
    expect(ours).toMatchObject({ status: 0, stdout: expect.stringContaining('0001-tea.md') });
    for (const reply of theirs)
      expect(reply).toMatchObject({ status: 0, stdout: expect.stringContaining('create dog.txt') });
    expect([here.has('dog.txt'), here.has('docs')]).toEqual([false, false]);
  });

  test('so is one whose plopfile calls ours and does not wait', async () => {
    const here = project({
      'plopfile.mjs': `import pack from './node_modules/docketry/dist/plopfile.js';
        ${plopfile('pack(plop);', writer('mine'))}`,
    });
    expect((await here.plop('mine', '--dry-run')).stdout).toContain('create dog.txt');
    expect(here.has('dog.txt')).toBe(false);
  });

  test('so is one that is chosen from the menu', async () => {
    const here = project({ 'plopfile.mjs': plopfile(LOAD, writer('zebra')) });
    const { answer, exit } = terminal([PLOP, '--dry-run'], { cwd: here.root });
    await answer('zebra', 'zebra');
    await answer('zebra', ENTER);
    expect(await exit).toMatchObject({ status: 0, screen: expect.stringContaining('create dog.txt') });
    expect(here.has('dog.txt')).toBe(false);
  });

  test("a kind's questions and files may use the helpers of the workspace's plopfile", async () => {
    const here = project({
      'docketry.yaml': 'version: 1\nplopfile: plopfile.mjs\n',
      'plopfile.mjs': plopfile(LOAD, "plop.setHelper('tag', (text) => text + '!');"),
      '.docketry/templates/part/kind.yaml':
        'description: A part\nfields:\n  name: { type: text, prompt: "{{tag today}}" }\nfiles:\n  - { path: "{{tag name}}" }\n',
    });
    await run(process.execPath, [PLOP, 'part', 'cog'], { cwd: here.root, env: { DOCKETRY_TRUST: '1' } });
    expect(here.has('cog!')).toBe(true);
  });

  test("with --dest, the workspace's generators write there, inside it or not", async () => {
    const here = project({
      'plopfile.mjs': plopfile(LOAD),
      '.docketry/templates/part/kind.yaml':
        'description: A part\nfields:\n  name: { type: text }\nfiles:\n  - { path: "{{name}}.txt" }\n',
    });
    const elsewhere = folder();
    await Promise.all(['web/app', elsewhere.root].map((dest) => here.plop('part', 'cog', '--dest', dest)));
    expect([here.has('web/app/cog.txt'), here.has('web/app/.docketry')]).toEqual([true, false]);
    expect(elsewhere.files()).toEqual(['cog.txt']);
  });

  test('it loads the chosen kinds, under another name where theirs is taken', async () => {
    const here = project({
      'plopfile.mjs': plopfile(
        OWN,
        "await plop.load('docketry', { kinds: ['adr', 'doc'] });",
        'console.log(plop.getGeneratorList().map(({ name }) => name).join(), Object.getOwnPropertySymbols(Object.prototype));',
      ),
    });
    expect((await here.plop('docketry:doc', 'Tea', 'spec')).stdout).toMatch(/^doc,adr,docketry:doc \[\]\n/);
    expect(here.titles('doc')).toEqual(['Tea']);
  });
});
