import { expect, test } from 'vitest';
import { listNext } from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';

const task = (id, title, status, more = '') =>
  `---\nid: ${id}\ntitle: ${title}\nstatus: ${status}\ncreated_date: '2031-03-02 09:30'\n${more}---\n`;
const shed = (dir = 'backlog') => ({
  [`${dir}/config.yml`]:
    'project_name: a: b\nstatuses: ["Ideas", "ready", "In QA", "Shipped"]\ndefault_status: ready\ntask_prefix: "shed"\n',
  [`${dir}/tasks/shed-7 - Oil-[the]-hinge.md`]: task('SHED-7', '>-\n  Oil the\n  hinge', 'ready'),
  [`${dir}/tasks/shed-7.10 - Wipe.md`]: task('shed-7.10', 'Wipe', 'ready', 'dependencies: [task-7.2]\n'),
  [`${dir}/completed/shed-7.2 - Buy.md`]: task('SHED-7.2', 'Buy', 'Shipped', 'parent_task_id: SHED-7\n'),
  [`${dir}/archive/tasks/shed-7 - Old.md`]: task('SHED-7', 'Old', 'ready'),
  [`${dir}/tasks/readme.md`]: '# Tasks\n',
  [`${dir}/drafts/draft-30 - Maybe.md`]: task('DRAFT-30', 'Maybe', 'Draft'),
});
const summary = (here) =>
  here
    .list('backlog')
    .map(({ id, title, state }) => `${id} ${title} ${state}`)
    .sort();

test.each([
  ['backlog', {}],
  ['.backlog', {}],
  [
    'work',
    { 'backlog.config.yml': `backlog_directory: work\n${shed()['backlog/config.yml'].replace('a: b', 'a')}` },
  ],
])("tasks in %s have the project's prefix and statuses", (dir, more) => {
  const here = folder({ ...shed(dir), ...more, 'docketry.yaml': 'version: 1\nkinds: { backlog: }\n' });
  expect(summary(here)).toEqual([
    'SHED-7 Oil the hinge ready',
    'SHED-7 Old archived',
    'SHED-7.10 Wipe ready',
    'SHED-7.2 Buy shipped',
  ]);
  expect(here.check()).toEqual([]);
  expect(here.show('shed-7').children.map(({ ref }) => ref)).toEqual([
    'backlog:SHED-7.2',
    'backlog:SHED-7.10',
  ]);
  expect(here.links('backlog:7.10')).toEqual(['depends_on backlog:SHED-7.2', 'parent backlog:SHED-7']);
  expect(listNext(here.open()).records.map(({ title }) => title)).toEqual(['Wipe']);
});

test('a new task and a subtask are written as Backlog.md writes them', async () => {
  const here = folder(shed());
  const { path } = await here.create('backlog', 'Paint the UI: twice', {
    description: 'In green.',
    criteria: ['It is green', 'It is dry'],
    depends_on: ['7'],
    labels: ['paint'],
  });
  expect(path).toBe('backlog/tasks/shed-8 - Paint-the-UI-twice.md');
  expect(here.read(path).replace(/^title.*\n/m, '')).toBe(`---
id: SHED-8
status: ready
assignee: []
created_date: '${TODAY}'
labels:
  - paint
dependencies:
  - SHED-7
---

## Description

<!-- SECTION:DESCRIPTION:BEGIN -->
In green.
<!-- SECTION:DESCRIPTION:END -->

## Acceptance Criteria
<!-- AC:BEGIN -->
- [ ] #1 It is green
- [ ] #2 It is dry
<!-- AC:END -->
`);
  expect((await here.create('backlog', 'Dry', { parent: '7' })).id).toBe('SHED-7.11');
  expect((await here.create('backlog', 'Mix', { parent: '8' })).id).toBe('SHED-8.1');

  await here.edit('8', { tick: ['#2'], note: 'One coat' });
  await here.set('8', { criteria: ['It is dry', 'It shines'] });
  await here.edit('8', { section: 'plan', body: '## First\n\nSand it.' });
  expect(here.read(path)).toContain(`- [x] #1 It is dry
- [ ] #2 It shines
<!-- AC:END -->

## Implementation Plan

<!-- SECTION:PLAN:BEGIN -->
## First

Sand it.
<!-- SECTION:PLAN:END -->

## Implementation Notes

<!-- SECTION:NOTES:BEGIN -->
- ${TODAY}: One coat
<!-- SECTION:NOTES:END -->
`);
});

test('a move sets the status letter for letter, and only the archive or a return moves the file', async () => {
  const here = folder(shed());
  const before = here.snapshot();
  const path = 'backlog/tasks/shed-7.10 - Wipe.md';
  await here.move('7.10', 'in-qa');
  await here.rename('7.10', 'Polish');
  expect(here.read(path)).toMatch(new RegExp(`title: Polish\nstatus: In QA\n[^]*updated_date: '${TODAY}'`));
  expect(await here.move('7.10', 'done')).toMatchObject({ path, state: 'shipped' });
  expect(here.read((await here.move('7.10', 'archived')).path)).toContain('status: Shipped');
  expect((await here.move('7.10', 'ready')).path).toBe(path);
  expect((await here.move('7.2', 'ready')).path).toBe('backlog/tasks/shed-7.2 - Buy.md');
  for (let step = 0; step < 6; step++) await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test('faults are warnings until docketry.yaml lists the kind', () => {
  const here = folder({
    'backlog/tasks/task-1 - A.md': task('TASK-1', 'A', 'To Do', 'dependencies: [TASK-2]\n'),
    'backlog/tasks/task-2 - B.md': task('TASK-2', 'B', 'To Do', 'dependencies: [TASK-1]\n'),
    'backlog/tasks/task-3 - C.md': '---\nlabels: [\n---\n',
  });
  const findings = () => here.check().map(({ severity, rule }) => `${severity} ${rule}`);
  expect(findings()).toEqual(['warning link-cycle', 'warning unreadable']);
  here.write({ 'docketry.yaml': 'version: 1\nkinds: { backlog: }\n' });
  expect(findings()).toEqual(['error link-cycle', 'error unreadable']);
});

test('a section of an older task gets markers when its text needs them', async () => {
  const path = 'backlog/tasks/task-1 - A.md';
  const here = folder({
    [path]: `${task('task-1', 'A', 'To Do')}\n## Description\n\nOld.\n\n## Implementation Plan\n\nOld.\n`,
  });
  await here.set('1', { plan: '## First\n\nSand.' });
  await here.edit('1', { section: 'Description', body: 'See:\n\n## Why\n\nRust.' });
  expect(here.show('1').fields).toMatchObject({
    description: 'See:\n\n## Why\n\nRust.',
    plan: '## First\n\nSand.',
  });
});

test("tasks with another prefix than the project's are reported", () => {
  const here = folder({
    'backlog/config.yml': 'task_prefix: shed\n',
    'backlog/tasks/task-1 - A.md': task('task-1', 'A', 'To Do'),
  });
  expect(here.check()).toMatchObject([{ rule: 'unread-file', severity: 'warning' }]);
});
