import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kindMenu } from '../../src/insights/kind-menu.ts';
import { filterMenu, menuLines } from '../../src/views/menu.ts';
import { forTerminal } from '../../src/views/style.ts';
import { folder } from '../support/folder.ts';
import { CHECKOUT, CLI, DOWN, ENTER, PLOP, terminal } from '../support/processes.ts';

const UP = '\x1b[A';
const TEA = { 'docs/adr/0001-tea.md': '# 1. Tea\n' };

test('project comes first, then what is in use, then the rest by purpose', () => {
  const here = folder({ ...TEA, '.docketry/templates/memo/kind.yaml': 'description: Broken\n' });
  const menu = kindMenu(here.open());
  const groupOf = (name) => menu.find((item) => item.name === name).group;
  expect(menu.slice(0, 2).map(({ name }) => name)).toEqual(['project', 'adr']);
  expect([...new Set(menu.map(({ group }) => group))]).toEqual(
    ['project', 'adr', 'task', 'rdr', 'doc', 'journal', 'kind', 'memo'].map(groupOf),
  );
});

test('each built-in line names its format, and fits 80 columns', () => {
  const menu = kindMenu(folder().open());
  const lines = menuLines(menu, 0, { width: 80, height: 99 }).map((line) => forTerminal(line, false));
  expect(lines.filter((line) => /^[> ] .* \(.+\)$/.test(line))).toHaveLength(menu.length);
});

test('a name that is typed in full is the first match, and descriptions match too', () => {
  const menu = kindMenu(folder().open());
  const names = (typed) => filterMenu(menu, typed).map(({ name }) => name);
  for (const { name } of menu) expect(names(name)[0]).toBe(name);
  expect([names('KANBAN'), names('codeclaw work'), names('(*')]).toEqual([['task'], ['ticket'], []]);
});

test('a small terminal scrolls to the selected line', () => {
  const menu = kindMenu(folder().open());
  for (const [index, { name }] of menu.entries()) {
    const lines = menuLines(menu, index, { width: 30, height: 6 }).map((line) => forTerminal(line, false));
    expect(lines.filter((line) => line.length < 30)).toHaveLength(6);
    expect(lines.join('\n')).toContain(`> ${name} `);
  }
});

const FRONT_ENDS = {
  command: (here) => terminal([CLI, 'new'], { cwd: here.root }),
  plop: (here) => terminal([PLOP, '--dest', here.root], { cwd: CHECKOUT }),
};

test.each(Object.keys(FRONT_ENDS))('in the %s menu, typing filters and the arrows choose', async (name) => {
  const here = folder(TEA);
  const { answer, exit } = FRONT_ENDS[name](here);
  await answer('> project - A project');
  await answer('In use here\n  adr - ');
  await answer('Things to do', DOWN + DOWN + UP);
  await answer('> adr', 'qqq');
  await answer('Nothing matches', ENTER);
  await answer('> project', `${UP}kanban`);
  // Typed and entered in one go, as when it is pasted.
  await answer('> task', `\x15debt${ENTER}`);
  await answer('Title:', `Split billing${ENTER}`);
  await answer('P3', '\x03');
  const { screen } = await exit;
  expect(screen).not.toMatch(/error/i);
  expect(screen.slice(screen.lastIndexOf(' debt\n'))).not.toContain('Type to filter');
});

test.each(Object.keys(FRONT_ENDS))('Ctrl-C ends the %s menu quietly', async (name) => {
  const { answer, exit } = FRONT_ENDS[name](folder());
  await answer('Type to filter', '\x03');
  const { screen, signal, status } = await exit;
  expect([/error|\n\s+at /i.test(screen), signal === 2 || status === 130]).toEqual([false, true]);
});

const LOAD = "await plop.load('docketry');";
const OWN = `plop.setGenerator('doc', {
  prompts: [{ type: 'list', name: 'generator', choices: ['one', 'two'].map((name) => ({ name, value: name })) }],
  actions: [({ generator }) => 'my doc, ' + generator],
});`;

test.each([
  ['before', [OWN, LOAD]],
  ['after', [LOAD, OWN]],
])("a user's generator, defined %s the pack, is in the menu and keeps its own list", async (_when, lines) => {
  const here = folder({
    'node_modules/.keep': '',
    'plopfile.mjs': `export default async (plop) => { plop.setWelcomeMessage('Hello'); ${lines.join('\n')} };`,
  });
  symlinkSync(CHECKOUT, here.path('node_modules/docketry'));
  const { answer, exit } = terminal([PLOP], { cwd: here.root });
  await answer('Hello');
  await answer('> project - A project');
  await answer('From the plopfile\n  doc\n', DOWN + ENTER);
  await answer('(Use arrow keys)', DOWN + ENTER);
  expect((await exit).screen).toContain('my doc, two');
});
