import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createRecord, moveRecord, moveRecords } from '../../src/index.ts';
import { nextOccurrence, readRecurrence } from '../../src/util/recurrence.ts';
import { ACTIONS, folder, SAVED_AS } from '../support/folder.ts';

beforeEach(() => vi.useFakeTimers({ now: new Date(2031, 2, 12, 9), toFake: ['Date'] }));
afterEach(() => vi.useRealTimers());

// 31 January 2031 is a Friday.
test.each([
  ['+1m', '2031-02-28'],
  ['2b', '2031-02-04'],
  ['every day', '2031-02-01'],
  ['weekly', '2031-02-07'],
  ['every other week', '2031-02-14'],
  ['every weekday', '2031-02-03'],
  ['every Tuesday, Saturday', '2031-02-01'],
  ['every week on Monday and Thursday', '2031-02-03'],
  ['every 2 weeks on Sunday', '2031-02-02'],
  ['every 2 weeks on Monday', '2031-02-10'],
  ['every month on the 31st', '2031-03-31'],
  ['every month on the last', '2031-02-28'],
  ['every month on the first day', '2031-02-01'],
  ['every 6 months on the 2nd Wednesday', '2031-07-09'],
  ['every month on the 2nd last Friday', '2031-02-21'],
  ['every April and December on the 1st and 24th', '2031-04-01'],
  ['every February on the 29th', '2032-02-29'],
  ['every June', '2031-06-30'],
  ['every February on the 30th', undefined],
  ['9999y', undefined],
])('%s comes next on %s', (words, date) =>
  expect(nextOccurrence(readRecurrence(words), '2031-01-31')).toBe(date),
);

test.each([
  '0d',
  'every',
  'week',
  'every hour',
  'every day on Monday',
  'every week for 3 times',
  'every month on the 32nd',
  'every month on Monday',
])("'%s' is not guessed at", (words) => expect(readRecurrence(words)).toBeUndefined());

const HOME = `${ACTIONS}/contexts/@home.md`;
const using = (kind, files) => folder({ 'docketry.yaml': `version: 1\nkinds: { ${kind}: {} }\n`, ...files });

test.each([
  ['rec:1w due:2031-03-01', 'rec:1w due:2031-03-19'],
  ['due:2031-03-01 defer:2031-02-26 rec:+1m', 'due:2031-04-01 defer:2031-03-29 rec:+1m'],
  ['rec:2d', 'due:2031-03-14 rec:2d'],
])('finishing an action with %s makes one with %s', async (old, next) => {
  const here = folder({ [HOME]: `- [ ] 2031-01-01 Water @home ${old}\n  - Too dry\n- [ ] Other\n` });
  const before = here.snapshot();
  const { record, news } = await moveRecord(here.open(), 'Water', 'completed');
  expect(here.read(HOME)).toBe(`- [ ] 2031-03-12 Water @home ${next}\n- [ ] Other\n`);
  expect([record.state, news]).toEqual([
    'completed',
    [expect.stringContaining(`action:${here.show('Water').id}, due`)],
  ]);
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test('an action keeps the id that it had before rec: was read', () => {
  const lines = { [HOME]: '- [ ] Water @home\n- [ ] Feed rec:+1w @home due:2031-03-01\n' };
  expect(
    folder(lines)
      .list('action')
      .map(({ id }) => id),
  ).toEqual(['zo1eez', 'rla3pz']);
});

test('a line of todo.txt comes back with its priority and its other words', async () => {
  const here = using('todotxt', {
    'todo.txt': '(A) Pay +flat rent t:2031-02-27 due:2031-03-01 rec:+1m by:card\nOther\n',
  });
  await here.move('todo.txt:1', 'done');
  expect(here.read('todo.txt')).toBe(
    'Other\n(A) Pay +flat rent t:2031-03-30 due:2031-04-01 rec:+1m by:card\n',
  );
  expect(here.read('done.txt')).toContain('due:2031-03-01');
});

test.each(Object.keys(SAVED_AS))(
  "a checkbox's next goes right above it, in a file saved with %s",
  async (habit) => {
    const file = (lines) => SAVED_AS[habit](`# Notes\n\n* [ ] Yard\n${lines}`);
    const words = (rest) => `Mow #yard ${rest}`;
    const old = `${words('🆔 a1 🔁 every week on Sunday ➕ 2031-01-01 ⏳ 2031-03-07 📅 2031-03-09')}`;
    const here = using('checkbox', { 'TODO.md': file(`\t* [/] ${old} ^b7\n\t\t* [x] Edges\n`) });
    expect((await here.move('checkbox:a1', 'done')).line).toBe(5);
    const next = words('🔁 every week on Sunday ➕ 2031-03-12 ⏳ 2031-03-14 📅 2031-03-16');
    expect(here.bytes('TODO.md')).toEqual(
      file(`\t* [ ] ${next}\n\t* [x] ${old} ✅ 2031-03-12 ^b7\n\t\t* [x] Edges\n`),
    );
  },
);

test('several recur in one move, and none twice or when it is cancelled', async () => {
  const lines = ['A 🔁 every day when done 📅 2031-01-01', 'B  [repeat:: every day]', 'C 🔁 every day'];
  const here = using('checkbox', { 'TODO.md': lines.map((line) => `- [ ] ${line}\n`).join('') });
  const { records } = await moveRecords(here.open(), ['A', 'B'], 'done');
  expect(records.map(({ line, state }) => `${line} ${state}`)).toEqual(['2 done', '4 done']);
  await here.move('C', 'cancelled');
  await here.move('TODO.md:2', 'open');
  expect((await moveRecord(here.open(), 'TODO.md:2', 'done')).news).toEqual([
    expect.stringContaining('already'),
  ]);
  expect(here.read('TODO.md').match(/^- \[ \].*/gm)).toEqual([
    '- [ ] A 🔁 every day when done 📅 2031-03-13',
    '- [ ] B  [repeat:: every day]',
  ]);
});

test('a recurrence that is not understood gets a warning when it is set and when it is due', async () => {
  const here = folder();
  const made = await createRecord(here.open(), 'action', { title: 'Water', context: 'home', rec: 'often' });
  const done = await moveRecord(here.open(), 'Water', 'completed');
  const warning = [expect.stringContaining("'often' is not understood")];
  expect([made.notices, done.notices, here.list('action').length]).toEqual([warning, warning, 1]);
});

test("a kind of one's own recurs as a new file, with its boxes cleared", async () => {
  const here = folder({
    '.docketry/templates/chore/kind.yaml':
      'description: A chore\npath: "chores/{{number}}-{{slug}}.md"\nnumber: { digits: 2 }\nfields: { due: { type: date }, every: { type: text } }\nstates: { open: {}, done: { closed: true } }\neffects: [{ entering: done, repeat: every }]\n',
  });
  const { path } = await here.create('chore', 'Bins', {
    due: '2031-03-10',
    every: '+1w',
    body: '## Steps\n\n- [ ] Out',
  });
  const first = here.read(path);
  await here.edit('chore:1', { tick: [1] });
  await here.move('chore:1', 'done');
  expect(here.read('chores/02-bins.md')).toBe(first.replace('03-10', '03-17'));
});
