import { expect, test } from 'vitest';
import { getStatus, listNext } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const JOB = 'description: A job\npath: "jobs/{{slug}}.md"\nstates: { open: {}, done: { closed: true } }\n';
const job = (title, more = '', body = '') => `---\nstatus: open\n${more}---\n# ${title}\n${body}`;
const jobs = (kind = JOB) =>
  folder({
    '.docketry/templates/job/kind.yaml': kind,
    'jobs/house.md': job('House'),
    'jobs/roof.md': job('Roof', '', '\n- [x] Measure\n- [ ] Order\n'),
    'jobs/tiles.md': job('Tiles'),
  });
const next = (here, kind?) =>
  listNext(here.open(), { kind })
    .records.map(({ title }) => title)
    .sort();

test('a parent of any kind shows its children, adds up their progress, and gives way to them in next', async () => {
  const here = jobs();
  await here.create('task', 'Gutter', { subtasks: ['Clear it'] });
  await here.link('job:roof', 'parent', 'job:house');
  await here.link('job:tiles', 'parent', 'job:roof');
  await here.link('task:1', 'parent', 'job:house');
  expect(here.read('jobs/roof.md')).toContain('\nparent: job:house\n');
  expect(next(here)).toEqual(['Gutter', 'Tiles']);
  expect(next(here, 'job')).toEqual(['Tiles']);

  await here.move('job:tiles', 'done');
  const { children, progress, fields } = here.show('job:house');
  expect(children.map(({ ref, depth }) => `${depth} ${ref}`)).toEqual([
    '1 job:roof',
    '2 job:tiles',
    '1 task:TASK-001',
  ]);
  expect(progress).toEqual({ parts: { done: 1, total: 2 }, boxes: { ticked: 1, total: 3 } });
  expect(fields.progress).toBe('1/2');
  expect(getStatus(here.open()).parents).toMatchObject([{ ref: 'job:house', ...progress }]);
  expect(next(here)).toEqual(['Gutter', 'Roof']);
  expect(here.check()).toEqual([]);
});

test('a cycle is refused, a new parent replaces the old, and a rename is followed', async () => {
  const here = jobs();
  await here.link('job:roof', 'parent', 'job:house');
  await here.link('job:tiles', 'parent', 'job:roof');
  await expect(here.link('job:house', 'parent', 'job:tiles')).rejects.toThrow('a cycle of parent');
  const { notices } = await here.link('job:tiles', 'parent', 'job:house');
  expect(notices).toEqual(['job:tiles is no longer a child of job:roof']);
  await here.rename('job:house', 'Cottage');
  expect(here.links('job:tiles')).toEqual(['parent job:cottage']);
  await here.unlink('job:tiles', 'parent', 'job:cottage');
  expect(here.read('jobs/tiles.md')).toBe(job('Tiles'));
});

test('a child that waits for its parent does not hide it from next', async () => {
  const here = jobs();
  await here.link('job:roof', 'parent', 'job:house');
  await here.link('job:roof', 'depends_on', 'job:house');
  expect(next(here)).toEqual(['House', 'Tiles']);
});

test.each([
  ['a field of the kind', `${JOB}fields: { parent: { type: text } }\n`],
  ["a site generator's key", JOB],
])('%s named parent keeps its meaning', async (_name, kind) => {
  const here = jobs(kind);
  here.write({ 'jobs/roof.md': job('Roof', 'parent: House\n') });
  expect([here.links('job:roof'), here.check()]).toEqual([[], []]);
  await here.link('job:roof', 'parent', 'job:tiles');
  expect(here.read('jobs/roof.md')).toBe(job('Roof', 'parent: House\n'));
  expect(here.links('job:roof')).toEqual(['parent job:tiles']);
});

test('a plan can give parents', async () => {
  const here = jobs();
  await here.plan([
    { kind: 'job', title: 'Door', parent: 'shed' },
    { kind: 'job', title: 'Shed', as: 'shed' },
  ]);
  expect(here.links('job:door')).toEqual(['parent job:shed']);
});
