import { chmodSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { moveRecord, redo } from '../../src/index.ts';
import { folder, PROJECTS } from '../support/folder.ts';

const modeOf = (here, path) => (statSync(here.path(path)).mode & 0o777).toString(8);
const chmod = (here, path, mode) => chmodSync(here.path(path), mode);
const historyModes = (here) => [
  ...new Set(
    readdirSync(here.path('.docketry/state/history')).map((name) =>
      modeOf(here, `.docketry/state/history/${name}`),
    ),
  ),
];

describe.skipIf(process.platform === 'win32')('private text stays private:', () => {
  test.each(['Pay rent', 'Pay rent rec:+1m due:2031-01-31', '家賃'])(
    '%s, in a new done.txt',
    async (line) => {
      const here = folder({ 'todo.txt': `${line}\n` });
      chmod(here, 'todo.txt', 0o600);
      await here.move('todo.txt:1', 'done');
      expect([modeOf(here, 'done.txt'), ...historyModes(here)]).toEqual(['600', '600']);
    },
  );

  test('in an archive that was there, through undo and redo', async () => {
    const here = folder();
    await here.plan(['A', 'B'].map((title) => ({ kind: 'task', title })));
    await here.move('task:1', 'archived');
    chmod(here, 'archive.md', 0o644);
    chmod(here, 'kanban.md', 0o640);
    const { notices } = await moveRecord(here.open(), 'task:2', 'archived');
    expect([modeOf(here, 'archive.md'), notices]).toEqual([
      '640',
      [expect.stringMatching(/^archive\.md gets the mode 640/)],
    ]);
    await here.undo();
    expect([modeOf(here, 'archive.md'), modeOf(here, 'kanban.md')]).toEqual(['644', '640']);
    await redo(here.open());
    expect(modeOf(here, 'archive.md')).toBe('640');
  });

  test('in a folder that is renamed or removed, and comes back', async () => {
    const here = folder({
      'specs/001-bell/spec.md': '# Feature Specification: Bell\n',
      'specs/001-bell/art/a.png': '',
    });
    chmod(here, 'specs/001-bell', 0o700);
    chmod(here, 'specs/001-bell/art', 0o750);
    const modes = (name) => ['', '/art'].map((inner) => modeOf(here, `specs/001-${name}${inner}`));
    await here.rename('speckit:1', 'Chime', { slug: 'chime' });
    expect(modes('chime')).toEqual(['700', '750']);
    await here.remove('speckit:1');
    await here.undo();
    expect(modes('chime')).toEqual(['700', '750']);
    await here.undo();
    expect([...modes('bell'), ...historyModes(here)]).toEqual(['700', '750', '600']);
  });

  test('in a file that leaves a private folder', async () => {
    const here = folder();
    const record = await here.project('Gate');
    chmod(here, record.path, 0o644);
    chmod(here, `${PROJECTS}/active`, 0o700);
    expect(modeOf(here, (await here.move('gate', 'incubator')).path)).toBe('600');
    await here.undo();
    expect(modeOf(here, record.path)).toBe('644');
  });

  test('in a file that was made private after the write that is undone', async () => {
    const here = folder();
    const { path } = await here.project('Gate');
    await here.set('gate', { due: '2031-01-01' });
    chmod(here, path, 0o600);
    await here.undo();
    expect(modeOf(here, path)).toBe('600');
  });

  test('and a file that only links to it keeps its mode', async () => {
    const here = folder();
    const { path } = await here.create('adr', 'Use green tea');
    here.write({ 'README.md': `[Use green tea](${path})\n` });
    chmod(here, 'README.md', 0o644);
    chmod(here, path, 0o600);
    await here.rename('adr:1', 'Use black tea');
    expect(modeOf(here, 'README.md')).toBe('644');
  });
});
