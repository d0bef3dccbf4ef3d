import { expect, test } from 'vitest';
import { complete } from '../../src/cli/complete.ts';
import { buildProgram } from '../../src/cli/program.ts';
import { folder } from '../support/folder.ts';
import { CLI, cli, commandOnPath, ENTER, run, terminal } from '../support/processes.ts';
import { findProgram } from '../support/programs.ts';

async function withRecords() {
  const here = folder();
  await here.project('Fix the gate');
  await here.create('task', 'Paint');
  return { here, env: commandOnPath() };
}

test.each([
  ['re', ['regenerate', 'rename', 'remove', 'redo', 'report', 'review']],
  ['new pro', ['project']],
  ['new project x --a', ['--area', '--allow', '--as']],
  ['new project x --area per', ['personal-growth-systems']],
  ['new action x --project ', ['fix-the-gate']],
  ['show task:', ['task:TASK-001']],
  ['move task:1 in', ['in-progress', 'in-review']],
  ['set task:1 priority=h', ['priority=High']],
  ['link task:1 dep', ['depends_on']],
  ['list task --sort pri', ['priority']],
  ['graph --format m', ['mermaid']],
])('"%s" completes', async (line, expected) => {
  const { here } = await withRecords();
  expect(
    (await complete(await buildProgram(), ['--root', here.root, ...line.split(' ')])).map(([word]) => word),
  ).toEqual(expected);
});

const SHELLS = {
  bash: ['--norc', 'eval "$(docketry completion bash)"'],
  zsh: ['-f', 'autoload -Uz compinit && compinit -u -D; eval "$(docketry completion zsh)"'],
};

for (const [shell, [flag, install]] of Object.entries(SHELLS)) {
  const program = findProgram(shell);
  test.runIf(program)(`${shell} completes a ref at the Tab key`, async () => {
    const { here, env } = await withRecords();
    const session = terminal([flag], { program, cwd: here.root, env });
    await session.answer('', `${install}; echo rea''dy${ENTER}`);
    await session.answer('ready', 'docketry show project:f\t');
    await session.answer('ix-the-gate', ENTER);
    await session.answer('Fix the gate', `exit${ENTER}`);
    expect((await session.exit).status).toBe(0);
  });
}

const fish = findProgram('fish');
test.runIf(fish)('fish completes a ref', async () => {
  const { here, env } = await withRecords();
  const { stdout } = await run(
    fish,
    ['--no-config', '-c', 'docketry completion fish | source; complete -C "docketry show project:f"'],
    { cwd: here.root, env },
  );
  expect(stdout).toBe('project:fix-the-gate\tFix the gate\n');
});

test('new --edit opens the editor on the file, and without one writes nothing', async () => {
  const here = folder({ '.adr-dir': "it's $(here)" });
  expect(await cli(here, ['new', 'adr', 'Use oak', '--edit'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('EDITOR'),
  });
  expect(here.files()).toEqual(['.adr-dir']);
  await cli(here, ['new', 'adr', 'Use oak', '--edit'], { env: { EDITOR: 'echo Edited >>' } });
  expect(here.read("it's $(here)/0001-use-oak.md")).toMatch(/Edited\n$/);
});

test('a scaffold shows what it would add, and asks', async () => {
  const here = folder({ 'README.md': 'Mine' });
  const session = terminal([CLI, 'new', 'initiative', 'Shed'], { cwd: here.root });
  await session.answer('keep   README.md');
  await session.answer('Add these?');
  expect(here.files()).toEqual(['README.md']);
  await session.answer('Yes', ENTER);
  await session.exit;
  expect([here.has('PROJECT.md'), here.read('README.md')]).toEqual([true, 'Mine']);
});
