import { chmodSync, chownSync, linkSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { updateRecords } from '../../src/index.ts';
import { freshInstall } from '../support/copy.ts';
import { folder, PROJECTS, projectFile } from '../support/folder.ts';
import { run } from '../support/processes.ts';

const GATE = `${PROJECTS}/active/career/gate.md`;
const [USER, OTHER, GROUP] = [54321, 54322, 54323];

function ownerOf(here, path) {
  const { uid, gid } = statSync(here.path(path));
  return [uid, gid];
}

test('a file that is split from its hard links gets a notice', async () => {
  const here = folder({ [GATE]: projectFile('Gate') });
  linkSync(here.path(GATE), here.path('copy.txt'));
  const { notices } = await updateRecords(here.open(), 'gate', { fields: { due: '2031-01-01' } });
  expect(notices).toEqual([`${GATE} is split from its other hard links, which keep the old text`]);
  expect(here.read('copy.txt')).toBe(projectFile('Gate'));
});

describe.runIf(process.getuid?.() === 0)('with several users', () => {
  /** A workspace of USER's, and a way to run the command there as USER, who is also in GROUP. */
  async function usersWorkspace() {
    const here = folder({ [GATE]: projectFile('Gate') });
    const install = freshInstall();
    install.write({
      'drop.cjs': `process.setgroups([${GROUP}]); process.setgid(${USER}); process.setuid(${USER});`,
    });
    await run('chmod', ['-R', 'a+rX', install.root]);
    await run('chown', ['-R', `${USER}:${USER}`, here.root]);
    const asUser = async (...args) => {
      const program = ['-r', install.path('drop.cjs'), install.path('dist/cli.cjs')];
      const { status, stdout, stderr } = await run(process.execPath, [
        ...program,
        ...args,
        '--root',
        here.root,
      ]);
      expect(status, stderr).toBe(0);
      return stdout + stderr;
    };
    return { here, asUser };
  }

  test('owner and group stay through an edit, a move, a remove and their undoing', async () => {
    const here = folder({ [GATE]: projectFile('Gate') });
    chownSync(here.path(GATE), USER, GROUP);
    const steps = [
      () => here.set('gate', { due: '2031-01-01' }),
      () => here.move('gate', 'completed'),
      () => here.remove('gate').then(here.undo),
      here.undo,
      here.undo,
    ];
    for (const step of steps) {
      await step();
      expect(ownerOf(here, here.show('gate').path)).toEqual([USER, GROUP]);
    }
  });

  test('a user can go on with all that root has made in their workspace', async () => {
    const { here, asUser } = await usersWorkspace();
    chmodSync(here.path(GATE), 0o600);
    await here.create('adr', 'Tea');
    await here.set('gate', { due: '2031-01-01' });
    const made = readdirSync(here.root, { recursive: true });
    expect(made.filter((path) => ownerOf(here, path)[0] !== USER)).toEqual([]);
    await asUser('undo');
    await asUser('move', 'adr:1', 'accepted');
    expect(here.read(GATE)).toBe(projectFile('Gate'));
  });

  test("root's private file stays private in the history, and the user's steps can still be undone", async () => {
    const { here, asUser } = await usersWorkspace();
    await here.create('task', 'Paint');
    chownSync(here.path(GATE), 0, 0);
    chmodSync(here.path(GATE), 0o600);
    await here.set('gate', { due: '2031-01-01' });
    expect(ownerOf(here, '.docketry/state/history/2.step')).toEqual([0, 0]);
    await asUser('undo');
    expect(here.list('task')).toEqual([]);
  });

  test("a user who edits a teammate's file keeps its group, and is told of its new owner", async () => {
    const { here, asUser } = await usersWorkspace();
    chownSync(here.path(GATE), OTHER, GROUP);
    chmodSync(here.path(GATE), 0o664);
    expect(await asUser('set', 'gate', 'due=2031-01-01')).toContain('gets a new owner');
    expect(ownerOf(here, GATE)).toEqual([USER, GROUP]);
  });
});
