import { expect, test } from 'vitest';
import { getContext, getStatus, listNext } from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';

const summary = (here, kind) =>
  here.list(kind).map(({ id, title, state, fields }) => [id, title, state, fields.progress].join('|'));
const SPECKIT = {
  'specs/001-gate-bell/spec.md':
    '# Feature Specification: A bell: loud\n\n**Status**: Draft  \n\n- [ ] No task\n',
  'specs/001-gate-bell/tasks.md':
    '- [P] is parallel\n- [X] T001 Drill\n- [ ] T004 [P] [US1] Wire src/bell.ts\n',
  'specs/001-gate-bell/checklists/ux.md': '- [ ] No task\n',
  'specs/002-latch/plan.md': '# Implementation Plan: Latch\n',
  'specs/20310302-093000-lamp/spec.md': '## Summary\n',
};

test('a spec-kit feature takes its state from tasks.md alone, and shows in the overviews', async () => {
  const here = folder(SPECKIT);
  expect(summary(here, 'speckit')).toEqual([
    '001|A bell: loud|in-progress|1/2',
    '002|Latch|no-tasks|0/0',
    '20310302-093000-lamp|20310302 093000 lamp|no-tasks|0/0',
  ]);
  expect(here.check()).toEqual([]);
  expect(listNext(here.open()).records[0].ref).toBe('speckit:001');
  expect(getStatus(here.open()).active).toMatchObject([{ ref: 'speckit:001' }]);
  expect(getContext(here.open(), 'src/bell.ts').records).toMatchObject([{ ref: 'speckit:001' }]);
  expect((await here.edit('speckit:1', { tick: ['T004'] })).state).toBe('complete');
  await here.undo();
  await here.rename('speckit:1', 'A chime');
  expect(here.read('specs/001-gate-bell/spec.md')).toMatch(/^# Feature Specification: A chime\n/);
  expect(await here.create('speckit', 'Door knocker')).toMatchObject({
    path: 'specs/003-door-knocker/spec.md',
    title: 'Door knocker',
  });
});

test('a folder that only shares the name says nothing, and a bare number still means the older kind', async () => {
  const here = folder({ 'specs/notes.md': '# Notes\n', 'backlog/tasks/ideas.md': '# Ideas\n' });
  expect([here.warnings(), here.check()]).toEqual([[], []]);
  here.write(SPECKIT);
  await here.create('adr', 'Use tea');
  expect(here.show('1').kind).toBe('adr');
});

test.each([
  ['- [ ] 1. Fit\n', 'open'],
  ['- [-] 1. Fit\n', 'in-progress'],
  ['- [x] 1. Fit\n  - [x] 1.1 Drill\n    - _Requirements: 2.3_\n  - [ ]* 1.2 Test\n', 'complete'],
  ['- [x] 1. Fit\n- [ ]\\* 2. Test\n  - [ ] 2.1 In the rain\n', 'complete'],
  ['- [x] 1. Fit\n- [ ]* 1.1 Test\n- [~] 2. Paint\n', 'in-progress'],
])('a Kiro spec with the tasks %j is %s', (tasks, state) => {
  const here = folder({
    '.kiro/specs/gate-bell/requirements.md': '# Requirements Document\n',
    '.kiro/specs/gate-bell/tasks.md': tasks,
    '.kiro/steering/product.md': '# Product\n',
  });
  expect(here.list()).toMatchObject([{ id: 'gate-bell', title: 'Gate bell', state }]);
});

test('a Kiro spec is made, renamed and removed as a whole', async () => {
  const here = folder();
  await here.create('kiro', 'Gate bell', { body: 'It rings.' });
  await here.rename('kiro:gate-bell', 'Door bell');
  expect(here.files()).toEqual(
    ['design', 'requirements', 'tasks'].map((name) => `.kiro/specs/door-bell/${name}.md`),
  );
  await here.remove('kiro:door-bell');
  expect(here.files()).toEqual([]);
});

test('an OpenSpec change has its side file and a delta, and is archived by its own tool only', async () => {
  const here = folder({
    'openspec/changes/archive/2031-03-02-add-latch/proposal.md': '## Why\n',
    'openspec/changes/archive/2031-03-02-add-latch/tasks.md': '- [ ] 1.1 Fit\n',
    'openspec/changes/fresh/.openspec.yaml': 'schema: spec-driven\n',
    'openspec/specs/gate/spec.md': '## Purpose\n',
  });
  await here.create('openspec', 'Add bell', { capability: 'gate' });
  expect(here.read('openspec/changes/add-bell/.openspec.yaml')).toBe(
    `schema: spec-driven\ncreated: ${TODAY}\n`,
  );
  expect(here.read('openspec/changes/add-bell/specs/gate/spec.md')).toContain('### Requirement: Add bell');
  expect(summary(here, 'openspec').sort()).toEqual([
    'add-bell|Add bell|no-tasks|0/0',
    'add-latch|Add latch|archived|0/1',
    'fresh|Fresh|no-tasks|0/0',
  ]);
  await expect(here.move('add-bell', 'archived')).rejects.toThrow('run: openspec archive add-bell');
  await expect(here.edit('fresh', { note: 'Soon' })).rejects.toThrow('has no proposal.md yet');
  expect(here.check()).toEqual([]);
});

test('a folder is one record, whichever of its files it has', async () => {
  const here = folder({
    'openspec/changes/notes-only/b.md': '# B\n',
    'openspec/changes/notes-only/a.md': '# A\n',
    'openspec/changes/delta-only/specs/gate/spec.md': '## ADDED Requirements\n',
    'openspec/changes/archive/README.md': '# Old\n',
    '.kiro/specs/later/bell/tasks.md': '- [ ] 1. Fit\n',
    '.kiro/specs/latch/requirements.md': '# Requirements\n',
    '.kiro/specs/latch/old/tasks.md': '- [ ] 1. Fit\n',
  });
  expect([here.titles().sort(), here.check()]).toEqual([['Bell', 'Delta only', 'Latch', 'Notes only'], []]);
  expect((await here.rename('delta-only', 'Gate')).path).toBe('openspec/changes/gate/specs/gate/spec.md');
});
