// What holds a text must be on disk before what loses it. A power cut keeps only what was flushed.
import fs from 'node:fs';
import { dirname, relative } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { commit } from '../../src/changes/commit.ts';
import { folder } from '../support/folder.ts';

const JOURNAL = '.docketry/state/journal';

/** For each path that `task` renames, links or removes, the changed paths that were safely on disk by then. */
async function watch(here, task) {
  const real = { ...fs };
  const inode = (path) => real.statSync(path).ino;
  const flushed = new Set();
  /** The changes to names that are not yet flushed. */
  const unflushed = new Set();
  const changed = new Set();
  const isNameSafe = (path) => path === here.root || (!unflushed.has(path) && isNameSafe(dirname(path)));
  const safe = () =>
    [...changed]
      .filter((path) => isNameSafe(path) && (!real.existsSync(path) || flushed.has(inode(path))))
      .map((path) => relative(here.root, path));
  const safeBefore = {};
  const fsync = vi.spyOn(fs, 'fsyncSync').mockImplementation((descriptor) => {
    const stats = real.fstatSync(descriptor);
    if (stats.isFile()) flushed.add(stats.ino);
    for (const path of unflushed) if (inode(dirname(path)) === stats.ino) unflushed.delete(path);
  });
  vi.spyOn(fs, 'writeFileSync').mockImplementation((file, ...rest) => {
    // An inode's number is used again once its file has gone.
    if (typeof file === 'number') flushed.delete(real.fstatSync(file).ino);
    real.writeFileSync(file, ...rest);
  });
  for (const [call, position] of Object.entries({ renameSync: 1, linkSync: 1, unlinkSync: 0, mkdirSync: 0 }))
    vi.spyOn(fs, call).mockImplementation((...args) => {
      const path = args[position];
      safeBefore[relative(here.root, path)] = safe();
      real[call](...args);
      unflushed.add(path);
      if (call !== 'mkdirSync') changed.add(path);
    });
  await task();
  const result = { safeBefore, safeAtEnd: safe(), flushes: fsync.mock.calls.length };
  vi.restoreAllMocks();
  return result;
}

const watchEdit = (here, edit) =>
  watch(here, () => commit(here.open(), {}, (draft) => ({ summary: 'write', result: edit(draft) ?? {} })));

describe.skipIf(process.platform === 'win32')('on disk first:', () => {
  test('the archive, new or not, before the board that loses a card', async () => {
    const here = folder();
    await here.plan(['One', 'Two'].map((title) => ({ kind: 'task', title })));
    for (const ref of ['task:1', 'task:2']) {
      const { safeBefore, safeAtEnd } = await watch(here, () => here.move(ref, 'archived'));
      expect(safeBefore['kanban.md']).toContain('archive.md');
      expect(safeAtEnd).toContain('kanban.md');
    }
  });

  test('a moved file, and its new folders, before the old name goes', async () => {
    const here = folder({ 'a/note.md': 'text\n' });
    const { safeBefore } = await watchEdit(here, (draft) => draft.move('a/note.md', 'b/c/note.md'));
    expect(safeBefore['a/note.md']).toContain('b/c/note.md');
  });

  test('the journal before a remove, and the remove before its step of history', async () => {
    const here = folder({ 'a/note.md': 'text\n' });
    const { safeBefore, safeAtEnd } = await watchEdit(here, (draft) => draft.remove('a/note.md'));
    expect(safeBefore['a/note.md']).toContain(JOURNAL);
    expect(safeBefore['.docketry/state/history/1.step']).toContain('a/note.md');
    expect(safeAtEnd).toContain('.docketry/state/history/1.step');
  });

  test('nothing, where files are only created, and no new file where an index only grows', async () => {
    const flushesOf = async (count, hasIndex) => {
      const { flushes } = await watchEdit(folder({ 'index.md': '# Index\n' }), (draft) => {
        for (let index = 0; index < count; index++) draft.create(`notes/${index}.md`, 'text\n');
        if (hasIndex) draft.edit('index.md', (text) => `${text}- more\n`);
      });
      return flushes;
    };
    expect(await flushesOf(20, false)).toBe(0);
    expect(await flushesOf(20, true)).toBe(await flushesOf(1, true));
  });
});
