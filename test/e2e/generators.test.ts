import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { cli, plop, server } from '../support/processes.ts';

const HOOK = {
  '.docketry/templates/hook/kind.yaml': `description: A hook
fields:
  hookName: { type: text, required: true }
  wantTest: { type: boolean, default: true }
  dryRun: { type: text, ask: false }
files:
  - { path: "src/use{{pascalCase hookName}}.ts", template: hook.hbs }
  - { path: "src/use{{pascalCase hookName}}.test.ts", when: { wantTest: true } }
message: Now call use{{pascalCase hookName}}
`,
  '.docketry/templates/hook/hook.hbs': '// {{hookName}}{{dryRun}}\n',
};
const made = (here) => Object.keys(here.snapshot()).filter((path) => path.startsWith('src/use'));

test('a generator runs as a command, in plop and as a tool', async () => {
  const here = folder(HOOK);
  const byCommand = await cli(here, ['new', 'hook', 'a b']);
  const byPlop = await plop(here, ['hook', 'c d', 'no']);
  const { call } = await server(['--root', here.root]);
  const byTool = await call('create_hook', { hookName: 'e f', wantTest: false });

  expect(made(here).sort()).toEqual(['src/useAB.test.ts', 'src/useAB.ts', 'src/useCD.ts', 'src/useEF.ts']);
  expect(byCommand.stdout).toContain('Now call useAB');
  expect(byPlop.stdout).toContain('Now call useCD');
  expect(byTool.text).toContain('Now call useEF');
});

test('a field in camel case is a flag with hyphens or without, unless that flag is taken', async () => {
  const here = folder(HOOK);
  await cli(here, ['new', 'hook', '--hook-name', 'a', '--no-want-test']);
  await cli(here, ['new', 'hook', '--hookname', 'b', '--no-wanttest', '--dryrun', '!']);
  await cli(here, ['new', 'hook', 'c', '--dry-run']);
  expect(made(here).sort()).toEqual(['src/useA.ts', 'src/useB.ts']);
  expect(here.read('src/useB.ts')).toBe('// b!\n');
});

test('an agent defines a kind, hears of its tool, and uses it', async () => {
  const here = folder();
  const { client, tools, call } = await server(['--root', here.root]);
  let announced = 0;
  client.setNotificationHandler('notifications/tools/list_changed', () => void announced++);
  await tools();
  await call('create_kind', { name: 'recipe', fields: ['course:soup/main'], states: ['idea', 'cooked'] });

  await expect.poll(() => announced).toBe(1);
  expect((await tools()).map(({ name }) => name)).toContain('create_recipe');
  await call('create_recipe', { title: 'Leek soup', course: 'soup' });
  expect(here.list('recipe')).toMatchObject([
    { title: 'Leek soup', state: 'idea', fields: { course: 'soup' } },
  ]);
  expect(here.check()).toEqual([]);
});
