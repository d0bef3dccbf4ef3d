import { chmodSync, utimesSync } from 'node:fs';
import { delimiter } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { Repository } from '../../src/git/repository.ts';
import { createRecord, getChangelog, getStatus, openWorkspace, writeReport } from '../../src/index.ts';
import { addDays } from '../../src/util/dates.ts';
import { folder, TODAY } from '../support/folder.ts';

const YESTERDAY = addDays(TODAY, -1);
const issue = (name) => ({ [`.good-pm/issues/${name}.md`]: `## Title\n${name}\n\n- [x] a\n` });
const todos = (mark) => ({ 'TODOS.md': `## General\n- [x] old item\n- [${mark}] new item\n` });
const board = (id) => ({ 'kanban.md': `## 📝 To Do\n\n### ${id} | A card\n` });

function commit(here, day, files = {}, subject = 'work') {
  here.write(files);
  vi.stubEnv('GIT_COMMITTER_DATE', `${day}T12:00:00`);
  here.git('add', '.');
  here.git('commit', '--allow-empty', '-m', subject);
}

/** Work from 2020, work from yesterday, three fixes since the status page, and a branch that holds numbers. */
function project() {
  const here = folder();
  here.git('init', '-b', 'main');
  here.git('config', 'uploadpack.allowFilter', 'true');
  commit(here, '2020-01-01', {
    ...issue('001-old'),
    ...issue('002-draft'),
    ...todos(' '),
    ...board('TASK-001'),
    'docs/adr/0001-tea.md': '# 1. Tea\n',
    'project_status.html': '<meta name="generator" content="docketry">',
  });
  here.git('rm', '.good-pm/issues/002-draft.md');
  commit(here, YESTERDAY, { ...issue('002-new'), ...todos('x') }, 'fix one');
  commit(here, YESTERDAY, {}, 'fix two');
  commit(here, YESTERDAY, {}, 'fix three');
  here.git('switch', '-c', 'other');
  commit(here, YESTERDAY, { ...board('TASK-007'), 'docs/adr/0005-milk.md': '# 5. Milk\n' });
  commit(here, YESTERDAY, { 'other.txt': 'The tip itself touches no record.' });
  here.git('switch', 'main');
  return here;
}

function clone(...flags) {
  const [origin, here] = [project(), folder()];
  vi.stubEnv('GIT_NO_LAZY_FETCH', '0');
  here.git('clone', ...flags, pathToFileURL(origin.root).href, '.');
  return here;
}

const messages = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

function changelog(here, since?) {
  const result = getChangelog(here.open(), { since });
  return { finished: result.finished.map(({ title }) => title).sort(), warning: messages(result) };
}

async function next(here, kind) {
  const { record, notices = [] } = await createRecord(here.open(), kind, { title: 'X' }, { dryRun: true });
  return [record.id, ...notices].join(' ');
}

test('a whole clone gives every answer, and reading leaves its index alone', async () => {
  const here = clone();
  for (const path of here.files()) utimesSync(here.path(path), 1e9, 1e9);
  const index = here.bytes('.git/index');
  expect(changelog(here)).toEqual({ finished: ['002-new', 'new item'], warning: '' });
  expect(getStatus(here.open())).toMatchObject({ notices: [expect.stringMatching(/^3 /)], warnings: [] });
  expect([await next(here, 'adr'), await next(here, 'task')]).toEqual(['0006', 'TASK-008']);
  expect((await writeReport(here.open(), { dryRun: true })).warnings).toEqual([]);
  expect(here.bytes('.git/index').equals(index)).toBe(true);
});

test('a clone without blobs answers from names, and warns where it needs contents', async () => {
  const here = clone('--filter=blob:none');
  expect(changelog(here)).toEqual({ finished: ['002-new'], warning: expect.stringMatching(/partial clone/) });
  expect(changelog(here, TODAY)).toEqual({ finished: [], warning: '' });
  expect(getStatus(here.open())).toMatchObject({ notices: [expect.stringMatching(/^3 /)], warnings: [] });
  expect(await next(here, 'adr')).toBe('0006');
  expect(await next(here, 'task')).toMatch(/^TASK-002 .*another branch.*partial clone/);
});

test('a clone without trees warns, and still counts the branches that it has', async () => {
  const here = clone('--filter=tree:0');
  expect(changelog(here)).toEqual({ finished: [], warning: expect.stringMatching(/partial clone/) });
  expect(messages(getStatus(here.open()))).toMatch(/may be out of date.*partial clone/);
  here.git('switch', '-c', 'mine');
  commit(here, TODAY, { 'docs/adr/0003-jam.md': '# 3. Jam\n' });
  here.git('switch', 'main');
  expect(await next(here, 'adr')).toMatch(/^0004 .*partial clone/);
});

test('a shallow clone does not give old work the date of its tip', async () => {
  const here = clone('--depth=1');
  expect(changelog(here)).toEqual({ finished: [], warning: expect.stringMatching(/shallow clone/) });
  expect(changelog(here, TODAY)).toEqual({ finished: [], warning: '' });
  expect(messages(getStatus(here.open()))).toMatch(/shallow clone/);
  expect(await next(here, 'adr')).toMatch(/^0002 .*only one branch/);
  commit(here, TODAY, issue('003-mine'));
  expect(changelog(here).finished).toEqual(['003-mine']);
});

test('a repository with no commits has nothing to warn of', async () => {
  const here = folder({ ...issue('001-new'), 'project_status.html': '' });
  here.git('init');
  here.git('add', '.');
  expect(changelog(here)).toEqual({ finished: ['001-new'], warning: '' });
  expect([messages(getStatus(here.open())), await next(here, 'adr')]).toEqual(['', '0001']);
  expect((await writeReport(here.open())).warnings).toEqual([]);
});

test('a workspace below the top of its repository sees its own files', async () => {
  const here = folder();
  const inside = (files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`a b/${path}`, text]));
  here.git('init', '-b', 'main');
  commit(
    here,
    '2020-01-01',
    inside({ ...issue('001-old'), ...issue('002-new'), 'docs/adr/0001-a.md': '# A\n' }),
  );
  here.git('switch', '-c', 'other');
  commit(here, '2020-01-02', {
    ...inside({ ...board('TASK-004'), 'docs/adr/0002-b.md': '# A\n' }),
    ...board('TASK-009'),
  });
  here.git('switch', 'main');
  here.write(inside({ '.good-pm/issues/002-new.md': '## Title\nedited\n\n- [x] a\n' }));
  const below = { open: () => openWorkspace({ root: here.path('a b') }) };
  expect(changelog(below)).toEqual({ finished: ['edited'], warning: '' });
  expect([await next(below, 'adr'), await next(below, 'task')]).toEqual(['0003', 'TASK-005']);
});

describe('git that cannot be used', () => {
  test.each([
    ['is not installed', () => vi.stubEnv('PATH', folder().root)],
    ['safe.directory', () => vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1')],
    ['bad config line', (here) => here.write({ '.git/config': '[' })],
  ])('%s: each command says so', async (cause, spoil) => {
    const here = project();
    vi.stubEnv('GIT_CONFIG_NOSYSTEM', '1');
    spoil(here);
    expect(changelog(here)).toEqual({ finished: [], warning: expect.stringContaining(cause) });
    expect(messages(getStatus(here.open()))).toContain(cause);
    expect(messages(await writeReport(here.open(), { dryRun: true }))).toContain(cause);
    expect(await next(here, 'adr')).toContain(cause);
    expect(await next(here, 'task')).toContain(cause);
  });

  test('one that hangs is given up on', () => {
    const here = folder({ '.git/HEAD': '', 'bin/git': '#!/bin/sh\nexec sleep 60\n' });
    chmodSync(here.path('bin/git'), 0o755);
    vi.stubEnv('PATH', `${here.path('bin')}${delimiter}${process.env.PATH}`);
    expect(new Repository(here.root, 100).problem).toBe('git did not answer within 0.1 seconds');
  });
});
