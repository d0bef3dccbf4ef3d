import { expect, test } from 'vitest';
import { EditLog } from '../../src/changes/edit-log.ts';

/** A log over texts in memory. `edited` is the draft. */
function logOf(disk) {
  const edited = {};
  const log = new EditLog((path) =>
    path in edited ? { before: disk[path] ?? '', after: edited[path] } : undefined,
  );
  return { log, edited, at: (offset, version = 0) => log.follow({ path: 'a', offset }, version) };
}

test('of identical lines, the one that was cut is the one that is gone', () => {
  const { log, edited, at } = logOf({ a: 'x\nx\nx\n' });
  edited.a = 'x\nx\n';
  log.cut('a', 'x\nx\nx\n', { start: 0, end: 2 });
  expect(at(0).isCut).toBe(true);
  expect([at(2), at(4)].map(({ offset }) => offset)).toEqual([0, 2]);
});

test('text that is pasted in another file takes its inner lines along, and follows later edits there', () => {
  const { log, edited, at } = logOf({ a: 'x\n  y\nz\n', b: 'x\n' });
  edited.a = 'z\n';
  const clipping = log.cut('a', 'x\n  y\nz\n', { start: 0, end: 6 });
  edited.b = 'x\ndone\n  y\n';
  log.paste('b', edited.b, { start: 2, end: 11 }, clipping);
  edited.b = `#\n${edited.b}`;
  expect([at(0), at(2), at(6)]).toEqual([
    { path: 'b', offset: 4 },
    { path: 'b', offset: 9 },
    { path: 'a', offset: 0 },
  ]);
});

test('lines that are reworded where they stand keep their order, although one had a twin', () => {
  const { edited, at } = logOf({ a: 'p\nx\nx\nq\n' });
  edited.a = 'P\nXX\nx\nQ\n';
  expect([0, 2, 4, 6].map((offset) => at(offset).offset)).toEqual([0, 2, 5, 7]);
});

test('an offset is moved only by the edits after its version, and a deleted line is lost', () => {
  const { log, edited, at } = logOf({ a: 'x\ny\nz\n' });
  edited.a = 'w\nx\ny\nz\n';
  const version = log.versionOf('a');
  edited.a = 'w\nx\nz\n';
  expect([at(2, version)?.offset, at(0)?.offset, at(2), at(4)?.offset]).toEqual([2, 2, undefined, 4]);
});
