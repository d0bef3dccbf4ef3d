import { mkdirSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { listDueForReview, searchRecords } from '../../src/index.ts';
import { ACTIONS, folder, PROJECTS, projectFile } from '../support/folder.ts';

function system() {
  // A Wednesday.
  vi.setSystemTime(new Date(2025, 2, 12, 12));
  return folder({
    [`${PROJECTS}/active/career/late.md`]: `${projectFile('Late', { due: '2025-03-11', effort: 10, last_reviewed: '2025-03-05' })}\nAsk at the cafe about CRÈME.\n`,
    [`${PROJECTS}/active/health/soon.md`]: projectFile('Café soon', {
      area: 'Health',
      due: '2025-03-19',
      effort: 9,
      last_reviewed: '2025-03-06',
    }),
    [`${PROJECTS}/incubator/career/far.md`]: projectFile('Far', {
      due: '2025-03-20',
      last_reviewed: 'never',
    }),
    [`${PROJECTS}/completed/career/done.md`]: projectFile('Done', { completed: '2025-03-08' }),
    [`${PROJECTS}/completed/career/fresh.md`]: projectFile('Fresh', { completed: '2025-03-09' }),
  });
}

describe('list', () => {
  test.each([
    [{}, ['Late', 'Café soon', 'Far']],
    [{ where: ['area=health'] }, ['Café soon']],
    [{ where: ['area!=Health', 'due<2025-03-20'] }, ['Late']],
    [{ where: ['effort>9'] }, ['Late']],
    [{ where: ['title~CAFE'] }, ['Café soon']],
    [{ where: ['state=completed'] }, ['Done', 'Fresh']],
    [{ where: ['completed=last_week'] }, ['Done']],
    [{ where: ['completed=week_to_date'] }, ['Fresh']],
    [{ sort: 'due:desc', limit: 2 }, ['Far', 'Café soon']],
    [{ sort: 'effort' }, ['Café soon', 'Late', 'Far']],
  ])('%j', (query, titles) => {
    expect(system().titles('project', { all: false, ...query })).toEqual(titles);
  });

  test('groups by how near the due date is', () => {
    expect(
      system()
        .list('project', { group: 'due' })
        .map(({ group }) => group),
    ).toEqual(['Overdue', 'This Week', 'Later', 'No Due Date', 'No Due Date']);
  });

  test.each([
    ['aera=Health', "Did you mean 'area'?"],
    ['area=Helth', 'Valid values: Health'],
    ['due<03/04/2025', 'ambiguous'],
  ])('refuses the filter %s', (where, message) => {
    expect(() => system().list('project', { where: [where] })).toThrow(message);
  });
});

test('search ignores case and accents, and ranks a title first', () => {
  const workspace = system().open();
  expect(searchRecords(workspace, 'CAFÉ').records.map(({ id }) => id)).toEqual(['soon', 'late']);
  expect(searchRecords(workspace, 'creme cafe').records).toMatchObject([
    { id: 'late', excerpt: 'Ask at the cafe about CRÈME.' },
  ]);
});

test('review lists what is seven days old or has no valid date, and nothing closed', () => {
  expect(listDueForReview(system().open()).records.map(({ id, review }) => [id, review.days])).toEqual([
    ['far', null],
    ['late', 7],
  ]);
});

describe('check', () => {
  const at = (name) => `${PROJECTS}/active/career/${name}.md`;

  test.each([
    ['invalid-field', 7, projectFile('P', { due: '03/04/2025' }), 'ambiguous'],
    ['invalid-field', 4, projectFile('P', { type: 'epic' }), 'Valid types'],
    ['missing-field', 1, projectFile('P', { created: undefined }), 'created'],
    ['path-mismatch', 2, projectFile('P', { area: 'Health' }), "the path says 'career'"],
    ['unquoted-value', 3, projectFile('Fix: the gate'), 'needs quotes'],
    ['unreadable', 3, '---\na: 1\na: 2\n---\n', 'twice'],
  ])('reports %s on line %i', (rule, line, text, message) => {
    expect(
      folder({ [at('p')]: text })
        .check()
        .filter(({ severity }) => severity === 'error'),
    ).toMatchObject([{ path: at('p'), rule, line, message: expect.stringContaining(message) }]);
  });

  test('reports what records say about each other', () => {
    const here = folder({
      [at('p')]: projectFile('P').replace('## Ideas Parking Lot\n', ''),
      [`${PROJECTS}/completed/career/p.md`]: projectFile('P'),
      [`${ACTIONS}/contexts/@phone.md`]: '---\ntitle: Phone\n---\n- [ ] Call @phone +gone\n',
    });
    expect(
      here
        .check()
        .map(({ rule, severity }) => `${severity} ${rule}`)
        .sort(),
    ).toEqual([
      'error dangling-ref',
      'error duplicate',
      'error missing-field',
      'warning missing-section',
      'warning needs-open',
    ]);
  });

  test('--fix mends what has one right answer, and nothing else', async () => {
    const unsure = projectFile('Q', { area: 'Health', due: 'soon' });
    const here = folder({ [at('p')]: projectFile('Fix: the gate'), [at('q')]: unsure });
    await here.fix();
    expect(here.read(at('p'))).toBe(
      projectFile('Fix: the gate').replace('title: Fix: the gate', 'title: "Fix: the gate"'),
    );
    expect(here.read(at('q'))).toBe(unsure);
  });
});

test('priorities of several kinds sort and group as one', async () => {
  const here = folder();
  await here.plan(
    ['low', 'high', 'critical'].flatMap((priority) => [
      { kind: 'track', title: `b ${priority}`, type: 'bug', priority },
      { kind: 'task', title: `a ${priority}`, priority },
    ]),
  );
  await here.create('ticket', 'c high', { prefix: 'SHED', priority: 'high' });
  const order = ['a critical', 'b critical', 'a high', 'c high', 'b high', 'a low', 'b low'];
  expect(here.titles(undefined, { sort: 'priority' })).toEqual(order);
  const groups = here.list(undefined, { group: 'priority' }).map(({ group }) => group);
  expect([...new Set(groups)]).toEqual(['Critical', 'High', 'Low']);
});

test('progress compares by its ticked boxes', async () => {
  const here = folder();
  for (const title of ['a', 'b']) await here.create('task', title, { subtasks: ['x', 'y'] });
  await here.edit('task:2', { tick: [1] });
  expect(here.titles('task', { where: ['progress>0'] })).toEqual(['b']);
});

// Other systems refuse such a name.
test.runIf(process.platform === 'linux')('a name that is not UTF-8 gets a warning', async () => {
  const here = folder();
  await here.project('P');
  const raw = (path) =>
    Buffer.concat([Buffer.from(`${here.root}/${PROJECTS}/active/`), Buffer.from(path, 'latin1')]);
  writeFileSync(raw('career/caf\xe9.md'), projectFile('Café'));
  mkdirSync(raw('sant\xe9'));
  expect(here.warnings().map(({ message }) => message)).toEqual([
    'Its name is not UTF-8. Rename it',
    'Its name is not UTF-8. Rename it',
  ]);
});

test('an unknown kind in the settings is reported on its line', () => {
  const here = folder({ 'docketry.yaml': 'version: 1\nkinds:\n  adr: {}\n  adrs: { dir: x }\n' });
  expect(here.check()).toMatchObject([{ path: 'docketry.yaml', line: 4 }]);
});
