import { expect, test, vi } from 'vitest';
import { generate, getChangelog, getStatus } from '../../src/index.ts';
import { describeCommit, readPullRequest } from '../../src/syntax/commit-message.ts';
import { changelogView } from '../../src/views/overview.ts';
import { folder } from '../support/folder.ts';

function repository(files = {}) {
  const here = folder({ 'README.md': '# Shed\n', ...files });
  here.git('init', '-q', '-b', 'main');
  const on = (day, ...args) => {
    vi.stubEnv('GIT_COMMITTER_DATE', `2021-03-${day}T12:00:00`);
    here.git(...args);
    vi.unstubAllEnvs();
  };
  const commit = (day, message, more = {}) => {
    here.write(more);
    here.git('add', '-A');
    on(day, 'commit', '-qm', message);
  };
  commit('01', 'Start');
  const shipped = (options) => getChangelog(here.open(), { shipped: true, ...options }).shipped.changes;
  const titles = (options) => shipped(options).map(({ title }) => title);
  return { ...here, on, commit, shipped, titles };
}

test('changes are grouped by pull request and type, with the records that each touched', async () => {
  const here = repository();
  await here.create('task', 'Hang the door');
  await here.create('task', 'Paint');
  await here.create('task', 'Sweep');
  here.commit('02', 'Plan the work');
  here.git('tag', 'v1');
  here.git('switch', '-qc', 'door');
  await here.move('task:1', 'done');
  here.commit('03', 'feat: cut the door', { 'src/door/cut.ts': '' });
  await here.create('adr', 'Use oak');
  here.commit('04', 'Decide on the wood (#3)');
  here.git('switch', '-q', 'main');
  here.commit('05', 'fix(roof)!: stop the *leak*, for TASK-002 (#8)', { 'src/roof.ts': '' });
  here.on('09', 'merge', '-q', '--no-ff', 'door', '-m', 'Merge pull request #7 from a/door\n\nAdd a door');
  here.commit('10', 'Tidy up', { 'notes.txt': '' });
  await here.link('task:3', 'related', 'commit:HEAD');

  const summary = here
    .shipped({ since: 'v1' })
    .map((one) => [
      one.type,
      one.pullRequest,
      one.commits.length,
      ...one.records.map((r) => `${r.ref} ${r.touch}`),
    ]);
  expect(summary).toEqual([
    ['other', null, 1, 'task:TASK-003 linked'],
    ['feat', 7, 2, 'task:TASK-001 changed', 'adr:0001 added'],
    ['fix', 8, 1, 'task:TASK-002 named'],
  ]);
  expect(changelogView(getChangelog(here.open(), { since: 'v1' }))).toContain(
    '### Fixes\n\n- **Breaking:** roof: stop the \\*leak\\*, for TASK-002 (#8, 2021-03-05, 1 file in src)\n',
  );
  // Work counts from the day on which it was merged, not written.
  expect(here.titles({ since: '2021-03-09', until: '2021-03-09' })).toEqual(['Add a door']);
  expect(here.titles({ since: '2020-01-01', until: 'v1' })).toEqual(['Plan the work', 'Start']);
  expect(here.titles({ since: 'v1', where: 'kind=adr' })).toEqual(['Add a door']);
  expect(getChangelog(here.open(), { since: '2021-03-01' }).shipped).toBeUndefined();
  for (const since of ['v9', '--all', 'a b'])
    expect(() => here.shipped({ since })).toThrow('a tag, a commit or a file');
});

test("the period starts at the status file's last change, and status says when that is behind", () => {
  const here = repository({ '.arkhe.yaml': 'roadmap:\n  status_file: plan/STATE.md\n' });
  here.commit('02', 'feat: walls', { a: '' });
  here.commit('03', 'Say where we are', { 'plan/STATE.md': '# State\n' });
  here.commit('04', 'feat: roof', { b: '' });
  here.commit('05', 'fix: door', { c: '' });
  expect(here.titles()).toEqual(['door', 'roof']);
  expect(getStatus(here.open()).notices).toEqual([]);
  here.commit('06', 'feat(shed): floor', { d: '' });
  expect(getStatus(here.open()).notices).toEqual([
    expect.stringMatching(/^3 .* since plan\/STATE.md changed/),
  ]);
});

test('a new status file is made of views, and committing it does not make it stale', async () => {
  const here = repository({ '.arkhe.yaml': 'roadmap: { status_file: plan/STATE.md }\n' });
  await here.create('task', 'Dig', { assigned: ['mira'] });
  await here.create('task', 'Pour', { depends_on: ['1'] });
  await here.create('task', 'Build', { depends_on: ['2'] });
  await here.create('risk', 'Rain', { impact: 'high', mitigation: 'A tarp' });
  await generate(here.open(), 'roadmap', {});
  await here.fix();
  here.commit('02', 'Plan');
  here.commit('03', 'feat: walls (#4)', { a: '' });
  expect(here.check()).toMatchObject([{ rule: 'stale-view' }]);
  await here.fix();
  const text = here.read('plan/STATE.md');
  expect(text).toContain('### Features\n\n- walls (#4, 2021-03-03, 1 file)\n');
  expect(text).toMatch(/\n- \[Dig\].* \(todo, mira\)\n {2}- blocks \[Pour\].*\n {4}- blocks \[Build\]/);
  expect(text).toMatch(/Rain.*\| medium \| high \| 6 \| A tarp \|/);
  here.commit('04', 'Update the status');
  expect(here.check()).toEqual([]);

  const shallow = folder();
  shallow.git('clone', '-q', '--depth=2', `file://${here.root}`, '.');
  await shallow.fix();
  expect(shallow.read('plan/STATE.md')).toBe(text);
});

test('with no history, nothing has shipped, and a warning says why', () => {
  const { shipped, warnings } = getChangelog(folder().open(), { shipped: true });
  expect([shipped.changes, warnings[0].message]).toEqual([[], expect.stringContaining('no git history')]);
});

test.each([
  ['Merge pull request #12 from a/b', 'Add a door', 'Add a door'],
  ["Merge pull request 'Add a door' (#12) from b into main", '', 'Add a door'],
  ["Merge branch 'b' into 'main'", 'Add a door\n\nSee merge request a/b!12', 'Add a door'],
  ['Merged in b (pull request #12)', 'Add a door', 'Add a door'],
  ['Merged PR 12: Add a door', '', 'Add a door'],
  ['Auto merge of #12 - a:b, r=c', 'Add a door', 'Add a door'],
  ['Add a door (#4) (#12)', '', 'Add a door (#4)'],
  ['Add a door', 'PR-URL: https://example.com/a/b/pull/12', 'Add a door'],
])('%s is pull request 12', (subject, body, title) => {
  expect(readPullRequest({ subject, body })).toMatchObject({ number: 12, title });
});

test.each([
  ['Feat(ui): a door', 'feat', 'a door'],
  ['✨ feat: a door', 'feat', 'a door'],
  ['net/http: a door', 'other', 'net/http: a door'],
  ['Fixed the door', 'fix', 'Fixed the door'],
  ['Fixture for the door', 'other', 'Fixture for the door'],
])('%s has the type %s', (subject, type, title) => {
  expect(describeCommit({ subject, body: '' })).toMatchObject({ type, title });
});
