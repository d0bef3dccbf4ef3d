// A task is known by its words and its dates, and not by the number that it happens to have.
import { expect, test } from 'vitest';
import { Draft } from '../../src/changes/draft.ts';
import { mergeFile } from '../../src/merge/merge-file.ts';
import { isClean, viewOf } from '../../src/merge/text/pieces.ts';
import { folder } from '../support/folder.ts';

const TASKS = 'specs/001-a/tasks.md';
const SPEC = { 'specs/001-a/spec.md': '# A\n' };
const list = (...tasks) =>
  tasks
    .map(
      (task, at) =>
        `- [${task.endsWith('!') ? 'x' : ' '}] T00${at + 1} Create the ${task.replace('!', '')} model\n`,
    )
    .join('');

/** Undefined for a conflict. */
function merged(path, base, ours, theirs) {
  const pieces = mergeFile(new Draft(folder({ ...SPEC, [path]: ours }).open()), path, { base, ours, theirs });
  return isClean(pieces) ? viewOf(pieces) : undefined;
}

test.each([TASKS, 'TODO.md'])(
  'a tick in %s stays with its task when the tasks are numbered afresh',
  (path) => {
    const [base, ticked] = [list('user', 'order'), list('user!', 'order')];
    expect(merged(path, base, list('base', 'user', 'order'), ticked)).toBe(list('base', 'user!', 'order'));
    expect(merged(path, base, list('order'), ticked)).toBeUndefined();
  },
);

test.each([TASKS, 'TODO.md'])('a tick in %s does not pass to other work in its place', (path) => {
  const text = (line) => `- [ ] Sand\n${line}\n- [ ] Wax\n`;
  expect(merged(path, text('- [ ] Oil'), text('- [ ] Paint'), text('- [x] Oil'))).toBeUndefined();
});

test('undo unticks the task that was ticked, whatever its number is by now', async () => {
  const here = folder({ ...SPEC, [TASKS]: list('user', 'order') });
  await here.edit('speckit:1', { tick: ['T002'] });
  here.write({ [TASKS]: list('base', 'user!', 'order!') });
  await here.undo();
  expect(here.read(TASKS)).toBe(list('base', 'user!', 'order'));
});

test('an edit stays with the twin that has its date', () => {
  const rent = (...months) => months.map((month) => `Pay rent due:2031-0${month}-01\n`).join('');
  expect(merged('todo.txt', rent(1, 2), rent(2, 3), `(A) ${rent(1, 2)}`)).toBeUndefined();
  expect(merged('todo.txt', rent(1, 2), rent(2, 3), `${rent(1)}(A) ${rent(2)}`)).toBe(`(A) ${rent(2, 3)}`);
});

test('features that share a number are named by their folders', () => {
  const here = folder({ ...SPEC, 'specs/001-b/spec.md': '# B\n' });
  expect(['001-b', 'speckit:001-b', 'specs/001-b/'].map((ref) => here.show(ref).title)).toEqual([
    'B',
    'B',
    'B',
  ]);
});

test('an edit of a recurring task does not pass to the next one', () => {
  const water = (box, day, more = '') => `- [${box}] Water 🔁 every week 📅 2031-01-0${day}${more}\n`;
  const finished = water(' ', 8) + water('x', 1, ' ✅ 2031-01-01');
  expect(merged('TODO.md', water(' ', 1), finished, water('x', 1))).toBe(finished);
  const rent = (month) => `Pay rent rec:+1m due:2031-0${month}-01\n`;
  expect(merged('todo.txt', rent(1), rent(2), `(A) ${rent(1)}`)).toBeUndefined();
});
