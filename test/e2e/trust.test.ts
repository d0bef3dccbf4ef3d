import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { CHECKOUT, CLI, cli, ENTER, json, PLOP, server, terminal } from '../support/processes.ts';

const shop = (command = '[touch, ran]') =>
  folder({
    'docketry.yaml': `commands:\n  mark: ${command}\n`,
    '.docketry/templates/part/kind.yaml':
      'description: A part\nfields: { name: { type: text, required: true } }\n' +
      'files: [{ path: "{{name}}.ts" }]\nrun: [mark]\n',
  });

test('with no terminal it is refused, by the command and by MCP, until docketry trust', async () => {
  const here = shop('[sh, -c, "touch ran; exit 4"]');
  const mcp = await server(['--root', here.root]);
  expect((await json(here, ['new', 'part', 'door'], { input: 'y\n' })).error.code).toBe('untrusted');
  expect(await mcp.call('create_part', { name: 'door' })).toMatchObject({
    isError: true,
    text: expect.stringMatching(/docketry trust/),
  });
  expect(here.has('door.ts')).toBe(false);

  expect((await cli(here, ['trust'])).stdout).toContain('mark: sh -c "touch ran; exit 4"');
  expect((await mcp.call('create_part', { name: 'door' })).text).toMatch(/'mark' .* exited with 4/);
  const { status, stdout } = await cli(here, ['new', 'part', 'gate', '--json']);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { ok: false, commands: [{ exit: 4 }] }]);
});

test.each([
  ['the command', (here) => terminal([CLI, 'new', 'part', 'door'], { cwd: here.root })],
  ['plop', (here) => terminal([PLOP, '--dest', here.root, 'part', 'door'], { cwd: CHECKOUT })],
])('in a terminal, %s asks', async (_name, start) => {
  const here = shop();
  for (const [keys, status] of [
    [ENTER, 1],
    [`y${ENTER}`, 0],
  ]) {
    expect(here.has('ran')).toBe(false);
    const session = start(here);
    await session.answer('mark: touch ran');
    await session.answer('(y/N)', keys);
    expect((await session.exit).status).toBe(status);
  }
  expect([here.has('door.ts'), here.has('ran')]).toEqual([true, true]);
});
