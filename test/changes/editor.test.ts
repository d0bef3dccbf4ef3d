// An editor takes no lock, and may save at any moment of a write.
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { commit } from '../../src/changes/commit.ts';
import { folder } from '../support/folder.ts';

const FILES = {
  'archive.md': 'old\n',
  'board.md': 'card\nother\n',
  'gone.md': 'gone\n',
  'here.md': 'moves\n',
};

const write = (here) =>
  commit(here.open(), {}, (draft) => {
    draft.overwrite('board.md', 'other\n');
    draft.overwrite('archive.md', 'old\ncard\n');
    draft.move('here.md', 'there.md');
    draft.remove('gone.md');
    return { summary: 'write', result: {} };
  });

/** Runs `save` once, right after the first call that names `path`. */
function after(call, path, save) {
  const original = fs[call];
  const spy = vi.spyOn(fs, call).mockImplementation((...args) => {
    const result = original(...args);
    if (args.some((arg) => String(arg).endsWith(path))) {
      spy.mockRestore();
      save();
    }
    return result;
  });
}

test.each(Object.keys(FILES))(
  'a save of %s during a write is kept, and the write is rolled back',
  async (path) => {
    const here = folder(FILES);
    after('linkSync', 'there.md', () => here.write({ [path]: 'saved\n' }));
    await expect(write(here)).rejects.toMatchObject({
      code: 'conflict',
      message: `${path} has been edited since, so nothing was changed`,
    });
    expect(here.snapshot()).toEqual({ ...FILES, [path]: 'saved\n' });
    await expect(here.undo()).rejects.toThrow('Nothing to undo');
  },
);

test('a file that someone deletes meanwhile is not brought back', async () => {
  const here = folder(FILES);
  after('linkSync', 'there.md', () => fs.rmSync(here.path('gone.md')));
  await expect(write(here)).rejects.toThrow('gone.md has been moved or deleted');
  expect(here.snapshot()).toEqual({ ...FILES, 'gone.md': undefined });
});

test('a save during the rollback is kept too', async () => {
  const here = folder(FILES);
  after('renameSync', 'archive.md', () => {
    here.write({ 'board.md': 'saved\n' });
    // The rollback has found the archive unchanged by the time that it writes a temporary file.
    after('openSync', '.tmp', () => here.write({ 'archive.md': 'saved too\n' }));
  });
  await expect(write(here)).rejects.toThrow('part of its change stays in archive.md');
  expect(here.snapshot()).toEqual({ ...FILES, 'board.md': 'saved\n', 'archive.md': 'saved too\n' });
});

test('text that cannot go back to its file stays where it went', async () => {
  const here = folder(FILES);
  after('renameSync', 'board.md', () => here.write({ 'board.md': 'other\nsaved\n', 'gone.md': 'saved\n' }));
  await expect(write(here)).rejects.toThrow(/stays in .*archive\.md/);
  expect(here.snapshot()).toMatchObject({
    'archive.md': 'old\ncard\n',
    'board.md': 'other\nsaved\n',
    'gone.md': 'saved\n',
    'here.md': 'moves\n',
  });
});
