import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, PROJECTS } from '../support/folder.ts';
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

test.each([
  [['Taken', 'Health', 'standard', 'active'], "Project 'Taken' already exists in active/ as taken.md"],
  [['P', '1', 'standard', 'active'], "Invalid area '1'. Valid areas: Health,"],
  [['P', 'Career', 'standard', 'active', 'soon'], "Invalid due date format. Expected YYYY-MM-DD, got 'soon'"],
  [['P', 'Career'], 'Missing required parameter: type'],
])('%j is refused with a failing status', async (args, message) => {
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

test('an edit to plopfile.ts or a template needs no build', async () => {
  const copy = folder();
  for (const name of ['package.json', 'plopfile.js', 'plopfile.ts', 'src', 'dist', 'templates'])
    cpSync(join(CHECKOUT, name), copy.path(name), { recursive: true });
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
