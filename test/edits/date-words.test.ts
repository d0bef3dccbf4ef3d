import { expect, test } from 'vitest';
import { getChangelog, updateRecords } from '../../src/index.ts';
import { readDateInWords } from '../../src/util/date-words.ts';
import { addDays } from '../../src/util/dates.ts';
import { folder, TODAY } from '../support/folder.ts';

// A Friday.
const NOW = '2031-01-31';

test.each([
  ['Tomorrow', '2031-02-01'],
  ['yesterday', '2031-01-30'],
  ['+3d', '2031-02-03'],
  ['+0d', NOW],
  ['-2w', '2031-01-17'],
  ['+1m', '2031-02-28'],
  ['+13 months', '2032-02-29'],
  ['+1y', '2032-01-31'],
  ['+1b', '2031-02-03'],
  ['in 6 business days', '2031-02-10'],
  ['in a week', '2031-02-07'],
  ['in two days', '2031-02-02'],
  ['3 days ago', '2031-01-28'],
  ['next month', '2031-02-28'],
  ['friday', NOW],
  ['next  Friday', '2031-02-07'],
  ['last friday', '2031-01-24'],
  ['mon', '2031-02-03'],
  ['next monday', '2031-02-03'],
  ['last thurs', '2031-01-30'],
  ['end of month', NOW],
  ['end of the year', '2031-12-31'],
])('%s is %s', (words, date) => expect(readDateInWords(words, NOW)).toBe(date));

test.each([
  '3d',
  '+3',
  'week',
  'this week',
  'in friday',
  '+3d ago',
  'next 3 days',
  '+d',
  'in m',
  'soon',
  '+9999y',
  '-9999y',
  '',
])("'%s' is not guessed at", (words) => expect(readDateInWords(words, NOW)).toBeUndefined());

test('words work in new, set and a filter, and the reply gives the date', async () => {
  const here = folder();
  expect((await here.create('task', 'Gate', { due: 'tomorrow' })).fields.due).toBe(addDays(TODAY, 1));
  const { news } = await updateRecords(here.open(), 'task:1', { fields: { due: 'in 3 days' } });
  expect(news).toEqual([`'in 3 days' is ${addDays(TODAY, 3)}`]);
  expect(here.titles('task', { where: ['due<=in a week'] })).toEqual(['Gate']);
  expect(here.titles('task', { where: ['due<=tomorrow'] })).toEqual([]);
  await here.edit('task:1', { add: { due: '1w' } });
  expect(here.show('task:1').fields.due).toBe(addDays(TODAY, 10));
});

test("a new project's due stays strict, and a word in a file is no date", async () => {
  const here = folder();
  await expect(here.project('Gate', { due: 'tomorrow' })).rejects.toThrow(
    /^Invalid due date format. Expected YYYY-MM-DD, got 'tomorrow'$/,
  );
  const { path } = await here.project('Gate', { type: 'coordination' });
  await here.set('gate', { due: 'tomorrow' });
  here.write({ [path]: here.read(path).replace(/^due: .*/m, 'due: next friday') });
  expect(here.check()).toMatchObject([{ rule: 'invalid-field' }]);
});

test('a changelog since a weekday looks back', () => {
  const here = folder();
  const days = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'].map(
    (since) => getChangelog(here.open(), { since }).since,
  );
  expect(days.sort()).toEqual([6, 5, 4, 3, 2, 1, 0].map((back) => addDays(TODAY, -back)));
});
