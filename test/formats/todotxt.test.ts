import { expect, test } from 'vitest';
import { listNext } from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';

const TODO = `Ring @mira at 10:30 about https://example.com/a +gate

(A) 2031-03-02 Oil the hinge +gate @shed.north due:2031-03-09 rec:+1m
x 2031-03-04 Sweep
xylophone lessons t:2999-01-01
`;
const DONE = 'x 2031-03-04 2031-03-01 Buy oil +gate\n';

test.each(['', '.todo/'])('the lines of %stodo.txt and done.txt are read', (dir) => {
  const here = folder({ [`${dir}todo.txt`]: TODO, [`${dir}done.txt`]: DONE });
  const records = Object.fromEntries(
    here.list('todotxt').map(({ title, state, fields }) => [title, { state, ...fields }]),
  );
  expect(records).toMatchObject({
    'Ring @mira at 10:30 about https://example.com/a': {
      state: 'open',
      context: ['mira'],
      project: ['gate'],
    },
    'Oil the hinge': {
      priority: 'A',
      created: '2031-03-02',
      context: ['shed.north'],
      due: '2031-03-09',
      recurrence: '+1m',
    },
    Sweep: { state: 'done', completed: '2031-03-04' },
    'xylophone lessons': { state: 'open', defer: '2999-01-01' },
    'Buy oil': { state: 'done', completed: '2031-03-04', created: '2031-03-01' },
  });
  expect(listNext(here.open()).records.map(({ title }) => title.slice(0, 4))).toEqual(['Oil ', 'Ring']);
  expect(here.check()).toEqual([]);
});

test('finishing drops the priority and moves the line, and reopening brings it back', async () => {
  const here = folder({ 'todo.txt': TODO, 'done.txt': DONE });
  await here.create('todotxt', '(B) Paint +gate due:2031-05-01', { context: ['shed'] });
  const words = `${TODAY} Paint +gate @shed due:2031-05-01\n`;
  expect(here.read('todo.txt')).toBe(`${TODO}(B) ${words}`);
  await here.move('Paint', 'done');
  expect([here.read('todo.txt'), here.read('done.txt')]).toEqual([TODO, `${DONE}x ${TODAY} ${words}`]);
  await here.move('Paint', 'open');
  expect([here.read('todo.txt'), here.read('done.txt')]).toEqual([TODO + words, DONE]);
  await here.remove('Paint');
  await here.set('todo.txt:3', { priority: 'c', project: 'door', title: 'Grease it' });
  expect(here.read('todo.txt')).toContain(
    '\n(C) 2031-03-02 Grease it +door @shed.north due:2031-03-09 rec:+1m\n',
  );
});

test('notes that only have these names are left alone', async () => {
  const here = folder({ 'TODO.txt': 'Ideas:\n - a gate\n - a bell\n', 'done.txt': 'a.mp4\nb.mp4\n' });
  expect([here.list(), here.check()]).toEqual([[], []]);
  await expect(here.create('todotxt', 'Rake')).rejects.toThrow('It is free text');
});

test('no-break spaces part the words as spaces do', () => {
  const here = folder({
    'todo.txt': 'x 2031-03-04 Sweep\n(A) 2031-03-02 Rake +path\n'.replaceAll(' ', '\xa0'),
  });
  expect(here.list('todotxt')).toMatchObject([
    { title: 'Sweep', state: 'done' },
    { title: 'Rake', fields: { priority: 'A', project: ['path'] } },
  ]);
});
