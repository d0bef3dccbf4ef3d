import { utimesSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import {
  getChangelog,
  getContext,
  getGraph,
  listNext,
  listRecords,
  listWaves,
  searchRecords,
} from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const JOB = `description: A job
path: jobs/{{number}}-{{slug}}.md
number: { digits: 1 }
fields:
  priority: { type: choice, choices: [Critical, High, Medium, Low] }
  size: { type: choice, choices: [S, M, L] }
  tags: { type: list }
  owner: { type: text }
  after: { type: ref, kind: job }
states: { todo: {}, doing: { means: active }, done: { closed: true, stamp: finished } }
`;

const job = (title, fields) => `---\n${fields.split('; ').join('\n')}\n---\n# ${title}\n\nAbout the shed.\n`;

function jobs(more = '') {
  vi.setSystemTime(new Date(2025, 2, 12, 12));
  return folder({
    '.docketry/templates/job/kind.yaml': JOB + more,
    '.docketry/templates/job/job.md.hbs': '# {{title}}\n',
    'jobs/1-shed.md': job('Shed', 'status: doing; priority: Medium; size: L; owner: Kim; tags: [wood, big]'),
    'jobs/2-roof.md': job(
      'Roof',
      'status: todo; priority: Critical; size: M; parent: job:1; depends_on: [job:3, job:4]',
    ),
    'jobs/3-walls.md': job(
      'Walls',
      'status: todo; priority: High; size: S; parent: job:1; tags: [wood]; after: 4',
    ),
    'jobs/4-floor.md': job('Floor', 'status: done; finished: 2025-03-10; priority: Low; parent: job:1'),
    'jobs/5-paint.md': job('Let x = 1', 'status: done; finished: 2025-03-11; related: [job:1]; colour: red'),
  });
}

describe('a filter', () => {
  test.each([
    ['priority>=High', ['Roof', 'Walls']],
    ['priority<high', ['Shed', 'Floor']],
    ['priority>P1', ['Roof']],
    ['size>=M', ['Shed', 'Roof']],
    ['state<done', ['Shed', 'Roof', 'Walls']],
    ['parent=job:1', ['Roof', 'Walls', 'Floor']],
    ['parent=1 priority!=Low', ['Roof', 'Walls']],
    ['parent=Shed', ['Roof', 'Walls', 'Floor']],
    ['parent=', ['Shed', 'Let x = 1']],
    ['parent~she', ['Roof', 'Walls', 'Floor']],
    ['children!=', ['Shed']],
    ['children=job:3', ['Shed']],
    ['parent_of=job:3', ['Shed']],
    ['depends_on=job:4,job:5', ['Roof']],
    ['blocks=job:2', ['Walls', 'Floor']],
    ['related=job:5', ['Shed']],
    ['linked=job:4', ['Shed', 'Roof', 'Walls']],
    ['after=job:4', ['Walls']],
    ['after_of!=', ['Floor']],
    ['depends_on.state!=done', ['Roof']],
    ['parent.owner=kim', ['Roof', 'Walls', 'Floor']],
    ['blocks.parent.size=L', ['Walls', 'Floor']],
    ['finished>=-1d', ['Let x = 1']],
    ['finished=2025-03-10,2025-03-01', ['Floor']],
    ['title~let x = 1', ['Let x = 1']],
    ['title~o state=todo', ['Roof']],
    ['colour=red', ['Let x = 1']],
    ['role=work ref=job:2', ['Roof']],
  ])('%s', (where, titles) => {
    expect(jobs().titles('job', { where })).toEqual(titles);
  });

  test.each([
    ['priorty=High', "Unknown field 'priorty'. Did you mean 'priority'?"],
    ['owner=Kim colur=red', "Unknown field 'colur'"],
    ['after.sise=S', "Unknown field 'sise'"],
    ['priority>=Hihg', 'Give one of: Critical, High, Medium, Low'],
    ['parent=job:9', "No job matches '9'"],
    ['parent=job:1,nothing', "No record matches 'nothing'"],
    ['parent>1', 'parent is a link'],
    ['modified>lately', 'Cannot compare modified'],
  ])('%s is refused', (where, message) => {
    expect(() => jobs().list('job', { where })).toThrow(message);
  });

  test('ranks the priorities of kinds that word them differently', async () => {
    const here = jobs();
    await here.create('debt', 'Rot', { priority: 'P0', category: 'bug' });
    await here.create('debt', 'Dust', { priority: 'P2', category: 'bug' });
    expect(here.titles(undefined, { where: 'priority>=High' }).sort()).toEqual(['Roof', 'Rot', 'Walls']);
    expect(here.titles('job', { sort: 'priority' })).toEqual(['Roof', 'Walls', 'Shed', 'Floor', 'Let x = 1']);
  });

  test("leaves a kind's own field of a link's name its meaning", () => {
    const here = folder({
      '.docketry/templates/pet/kind.yaml':
        'description: A pet\npath: pets/{{slug}}.md\nfields: { parent: { type: text }, children: { type: number } }\n',
      '.docketry/templates/pet/pet.md.hbs': '',
      'pets/rex.md': '---\nparent: Max\nchildren: 3\nmodified: 2001-01-01\n---\n# Rex\n',
    });
    expect(here.titles('pet', { where: 'parent=max children>2 modified<2002-01-01' })).toEqual(['Rex']);
  });
});

test('every reading function takes the same filter, and refuses the same mistake', () => {
  const workspace = jobs().open();
  const callers = {
    search: (where) => searchRecords(workspace, 'shed', { where }).records,
    next: (where) => listNext(workspace, { where }).records,
    waves: (where) => listWaves(workspace, { where }).records,
    context: (where) => getContext(workspace, 'shed', { where }).records,
    changelog: (where) => getChangelog(workspace, { where }).finished,
    graph: (where) => getGraph(workspace, { where }).nodes,
  };
  const found = Object.entries(callers).map(([name, call]) => [
    name,
    call('parent=job:1 priority<Critical').map(({ title }) => title),
  ]);
  expect(Object.fromEntries(found)).toEqual({
    search: ['Walls', 'Floor'],
    next: ['Walls'],
    waves: ['Walls'],
    context: ['Walls'],
    changelog: ['Floor'],
    graph: ['Walls', 'Floor'],
  });
  for (const call of Object.values(callers)) expect(() => call('prioritty=High')).toThrow('Unknown field');
});

test('groups have counts, which a limit leaves whole, and a record is under each of its tags', () => {
  const workspace = jobs().open();
  const { records, groups } = listRecords(workspace, { kind: 'job', group: 'tags', limit: 2 });
  expect(groups).toEqual([
    { name: 'big', count: 1 },
    { name: 'wood', count: 2 },
    { name: 'No Tags', count: 1 },
  ]);
  expect(records.map(({ group, title }) => `${group} ${title}`)).toEqual(['big Shed', 'wood Shed']);
  expect(listRecords(workspace, { kind: 'job', all: true, group: 'parent.title' }).groups).toEqual([
    { name: 'Shed', count: 3 },
    { name: 'No Parent', count: 2 },
  ]);
});

test('a later sort key settles ties', () => {
  expect(jobs().titles('job', { sort: 'state,-title' })).toEqual([
    'Walls',
    'Roof',
    'Shed',
    'Let x = 1',
    'Floor',
  ]);
});

test("the time of change is the last commit's, or the file's own where that is newer work", () => {
  const here = jobs();
  const touch = (name, day) => utimesSync(here.path(`jobs/${name}.md`), new Date(day), new Date(day));
  here.git('init');
  here.git('add', 'jobs/1-shed.md', 'jobs/2-roof.md');
  vi.stubEnv('GIT_COMMITTER_DATE', '2024-06-01T12:00:00');
  here.git('commit', '-m', 'Start');
  vi.unstubAllEnvs();
  here.write({ 'jobs/2-roof.md': job('Roof', 'status: todo') });
  touch('2-roof', '2025-03-12T09:00');
  touch('3-walls', '2025-03-01T09:00');
  touch('4-floor', '2025-01-01T09:00');
  touch('5-paint', '2025-03-11T09:00');
  expect(here.titles('job', { sort: '-modified' })).toEqual(['Roof', 'Let x = 1', 'Walls', 'Floor', 'Shed']);
  expect(
    ['modified>=24h', 'modified>=-30d', 'modified=2024-06-01', 'modified<2025-01-01T10:00'].map((where) =>
      here.titles('job', { where }),
    ),
  ).toEqual([['Roof'], ['Roof', 'Walls', 'Let x = 1'], ['Shed'], ['Shed', 'Floor']]);
});

test('rules and effects speak the same language', async () => {
  const here = jobs(`rules:
  - { entering: doing, when: depends_on.is=open, refuse: it still waits }
  - { name: unowned, when: is=open priority>=High, require: parent.owner!=, warn: nobody owns it }
effects:
  - { changing: owner, each: this.children is=open size<M, set: { owner: "{{owner}}" } }
`);
  await expect(here.move('job:2', 'doing')).rejects.toThrow('it still waits');
  await here.move('job:3', 'doing');
  await here.set('job:1', { owner: 'Ada' });
  expect(here.titles('job', { where: 'owner=Ada' })).toEqual(['Shed', 'Walls']);
  const unowned = () => here.check().filter(({ rule }) => rule === 'unowned').length;
  expect(unowned()).toBe(0);
  await here.set('job:1', { owner: '' });
  expect(unowned()).toBe(2);
});

test('context gives patterns, drafts and rules, and the guides that link to them', async () => {
  const here = folder();
  const add = (type, title, state) =>
    here.create('knowledge', title, { type, state, body: 'See src/payments/.' });
  await add('cpat', 'Retry', 'accepted');
  await add('rule', 'Round down', 'accepted');
  await add('plan', 'Refunds', 'draft');
  await add('guide', 'How to round', 'draft');
  await here.link('how-to-round', 'implements', 'round-down');
  const lines = (subject, options) =>
    getContext(here.open(), subject, options).records.map(({ group, title, notes = [] }) =>
      [group ?? [], title, notes.map((note) => note.title)].flat().join(': '),
    );
  expect(lines('src/payments/', { group: 'type' })).toEqual([
    'rule: Round down: How to round',
    'plan: Refunds',
    'cpat: Retry',
  ]);
  expect(lines('', {}).sort()).toEqual(['Refunds', 'Retry', 'Round down: How to round']);
  expect(lines('src/payments/', { where: 'type=guide' })).toEqual(['How to round']);
});

test.each([
  ['parent=task:99', "No task matches '99'"],
  ['kind=tsak', "Invalid kind 'tsak'"],
])('%s is refused although no kind is named', async (where, message) => {
  const here = folder();
  await here.create('task', 'A');
  expect(() => here.list(undefined, { where })).toThrow(message);
});
