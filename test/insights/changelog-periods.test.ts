import { expect, test } from 'vitest';
import { getChangelog } from '../../src/index.ts';
import { addDays } from '../../src/util/dates.ts';
import { folder, TODAY } from '../support/folder.ts';

const finished = (here, options = {}) =>
  getChangelog(here.open(), options)
    .finished.map(({ title }) => title)
    .sort();

function tag(here, name) {
  here.git('add', '-A');
  here.git('commit', '-qm', name);
  here.git('tag', name);
}

test('a week is the default only with no other scope', async () => {
  const here = folder();
  const day = addDays(TODAY, -10);
  await here.create('release', '1.0');
  await here.create('task', 'Hang the door', { state: 'done' });
  await here.link('task:1', 'parent', 'release:1.0');
  here.write({ 'kanban.md': here.read('kanban.md').replaceAll(TODAY, day) });
  expect(finished(here)).toEqual([]);
  expect(getChangelog(here.open(), { where: 'parent=release:1.0' })).toMatchObject({
    since: day,
    finished: [{ title: 'Hang the door', date: day }],
  });
  expect(finished(here, { where: 'parent=release:1.0', since: '-3d' })).toEqual([]);
  expect(finished(here, { until: TODAY })).toEqual(['Hang the door']);
});

test('between tags, work counts by what each tag has, and not by its day', async () => {
  const here = folder({ 'TODO.md': '- [x] Rake\n- [ ] Weed\n', 'todo.txt': 'Call Ana\n' });
  here.git('init', '-q');
  for (const title of ['Door', 'Roof', 'Floor']) await here.create('task', title);
  await here.create('adr', 'Tea', { state: 'accepted' });
  await here.create('issue', 'Frame');
  await here.move('Door', 'done');
  await here.move('Call Ana', 'done');
  tag(here, 'v1');
  expect(finished(here, { since: 'v1' })).toEqual([]);

  await here.move('Door', 'archived');
  await here.rename('adr:1', 'Green tea');
  await here.edit('issue:1', { tick: [1] });
  for (const title of ['Roof', 'Weed']) await here.move(title, 'done');
  // As if it had been finished on a branch, long before the merge.
  here.write({ 'kanban.md': here.read('kanban.md').replaceAll(TODAY, '2020-01-01') });
  tag(here, 'v2');
  await here.move('Floor', 'done');
  await here.create('adr', 'Jam', { state: 'accepted' });

  expect(finished(here, { since: 'v1', until: 'v2' })).toEqual(['Frame', 'Roof', 'Weed']);
  expect(finished(here, { since: 'v2' })).toEqual(['Floor', 'Jam']);
  expect(finished(here, { until: 'v1' })).toEqual(['Call Ana', 'Door', 'Green tea', 'Rake']);
});
