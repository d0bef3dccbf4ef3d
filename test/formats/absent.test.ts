import { expect, test } from 'vitest';
import { loadKinds } from '../../src/kinds/catalog.ts';
import { folder } from '../support/folder.ts';

// It takes the kinds that the build has saved.
test("another tool's format is loaded only where its files are", () => {
  const loaded = (files) =>
    loadKinds(folder(files).open()).kinds.flatMap(({ name, optIn }) => (optIn ? name : []));
  expect(loaded({ 'README.md': '' })).toEqual([]);
  expect(loaded({ 'Todo.md': '', 'done.txt': '', '.kiro/specs/a/tasks.md': '' })).toEqual([
    'checkbox',
    'kiro',
    'todotxt',
  ]);
});
