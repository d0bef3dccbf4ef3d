import { describe, expect, test } from 'vitest';
import { createFromRecord, listKinds } from '../../src/index.ts';
import { folder, headings, TODAY } from '../support/folder.ts';

test.each([
  ['rdr', {}, ['accepted', 'closed']],
  ['todo', { category: 'ui' }, ['ready', 'doing', 'ready', 'doing', 'done', 'archived']],
  ['journal', {}, ['published']],
  ['ui-todo', {}, ['blocked', 'complete']],
  [
    'ui-plan',
    {},
    ['under-review', 'approved', 'in-progress', 'awaiting-verification', 'sent-back', 'complete'],
  ],
  ['knowledge', { type: 'rule', directory: 'auth/tokens' }, ['accepted', 'rejected']],
  ['doc', { layer: 'plan' }, ['in-progress', 'implemented']],
])('a %s is created, listed and moved, and stays clean', async (kind, answers, states) => {
  const here = folder();
  const title = 'Say "hi": it\'s #1';
  const { id } = await here.create(kind, title, answers);
  for (const state of states) {
    await here.move(`${kind}:${id}`, state);
    expect(here.list()).toMatchObject([{ kind, title, state }]);
    expect(here.check()).toEqual([]);
  }
});

test.each([
  ['journal', 'type'],
  ['knowledge', 'type'],
  ['doc', 'layer'],
])('every %s %s is created clean', async (kind, field) => {
  const here = folder();
  const { choices } = listKinds(here.open())
    .kinds.find(({ name }) => name === kind)
    .fields.find(({ name }) => name === field);
  for (const choice of choices)
    await here.create(kind, `A ${choice}`, {
      [field]: choice,
      ...(choice === 'article-summary' && { source: 'A book' }),
    });
  expect(
    here
      .list()
      .map(({ fields }) => fields[field])
      .sort(),
  ).toEqual(choices.toSorted());
  expect(here.check()).toEqual([]);
});

describe('rdr', () => {
  test('sets up its folder on first use', async () => {
    const here = folder({ '.nexus.yml': 'indexing:\n  rdr_paths: [design]\n' });
    await here.create('rdr', 'Cache');
    await here.move('rdr:1', 'accepted');
    expect(here.files()).toEqual([
      '.nexus.yml',
      'design/001-cache.md',
      'design/README.md',
      'design/TEMPLATE.md',
      'design/post-mortem/TEMPLATE.md',
    ]);
    expect(here.read('design/001-cache.md')).toMatch(
      new RegExp(
        `^---\ntitle: "Cache"\nid: RDR-001\n[^]*accepted_date: ${TODAY}\nrelated_issues: \\[\\]\n---\n+# RDR-001: Cache`,
      ),
    );
    expect(here.read('design/README.md')).toContain(
      '| [RDR-001](001-cache.md) | Cache | accepted | Feature | medium |',
    );
  });

  test('copies the form of the highest name', async () => {
    const here = folder({
      'docs/rdr/001-a.md': '# A\n',
      'docs/rdr/RDR-009-b.md': '# B\n',
      'docs/rdr/rdr-003-c.md': '# C\n',
    });
    expect((await here.create('rdr', 'D')).path).toBe('docs/rdr/RDR-010-d.md');
  });
});

test('todos count by category, take their side files along, and never reuse a number', async () => {
  const here = folder({ '.agent-todos.local.json': '{ "todosRoot": "t", "projectName": "Shed" }' });
  const first = await here.create('todo', 'Fix the gate', { category: 'ui', body: '## Tasks\n\n- [ ] a' });
  expect(here.read(first.path)).toContain(
    "---\ntitle: 'Fix the gate'\nstatus: ready\nprojects:\n- 'Shed'\ntags:\n- todo\n- agent-todo\n---\n",
  );
  expect((await here.create('todo', 'Other', { category: 'api' })).path).toBe('t/api/0001_other.md');
  here.write({ 't/ui/0001_sketch.png': 'png' });
  await here.move('todo:ui/1', 'doing');
  expect(here.read((await here.move('todo:ui/1', 'done')).path)).toContain('- [x] a');
  expect(here.files().slice(2)).toEqual(['t/ui/DONE_0001_fix_the_gate.md', 't/ui/DONE_0001_sketch.png']);
  expect((await here.move('todo:ui/1', 'archived')).path).toBe(
    't/ui/_archived/ARCHIVED_0001_fix_the_gate.md',
  );
  expect((await here.create('todo', 'Next', { category: 'ui' })).id).toBe('0002');
});

test("check --fix brings a journal's folder, name, heading and tags back in step", async () => {
  const here = folder();
  const { path } = await here.create('journal', 'Rain', { date: '2026-03-02', tags: ['garden'] });
  here.write({
    [path]: here
      .read(path)
      .replace('date: 2026-03-02', 'date: 2026-04-05')
      .replace('  - garden', '  - garden\n  - rain'),
  });
  expect((await here.fix()).findings).toEqual([]);
  expect(here.files()).toEqual(['2026/04/2026-04-05-rain.md']);
  expect(here.read(here.files()[0])).toMatch(
    /# Rain - April 5, 2026\n[\s\S]*## Tags\n\n`garden` \| `rain`\n$/,
  );
});

test('a spec is split into chained issues, and checkboxes give the state', async () => {
  const here = folder();
  const plan =
    '## Implementation Plan\n\n### Phase 1: Schema\n\n- [ ] a\n  - [ ] b\n\n### Phase 2: Login\n\n- [ ] c';
  await here.create('spec', 'Auth', { summary: 'Who is who', body: plan });
  const { records } = await createFromRecord(here.open(), 'issue', 'spec:auth');
  expect(records).toMatchObject([
    { id: '001', title: 'Schema', state: 'open' },
    { id: '002', title: 'Login', fields: { spec: 'auth', depends_on: ['001'] } },
  ]);
  expect(headings(here.read(records[0].path))).toEqual([
    'Title',
    'Source',
    'Description',
    'Tasks',
    'Acceptance Criteria',
    'Dependencies',
  ]);
  expect(await here.edit('issue:1', { tick: [1] })).toMatchObject({
    state: 'in-progress',
    fields: { progress: '1/2' },
  });
  expect((await here.edit('issue:1', { tick: [2] })).state).toBe('complete');
  expect((await here.edit('spec:auth', { tick: [1, 2, 3, 4, 5] })).state).toBe('complete');
  await expect(here.move('issue:2', 'complete')).rejects.toThrow('checkboxes');
  expect(here.read('.good-pm/INDEX.md')).toContain(
    '- [Schema](issues/001-schema.md)\n- [Login](issues/002-login.md)\n',
  );
  expect(here.check()).toEqual([]);
});

test('completing a ui-todo moves its plans, and the links hold both ways', async () => {
  const here = folder();
  await here.create('ui-todo', 'Dark mode');
  await here.create('ui-plan', 'Colour tokens', { todo: 'dark-mode' });
  await here.move('ui-todo:dark-mode', 'complete');
  expect(here.read('docs/todos/completed/dark-mode.md')).toContain(
    '- [Colour tokens](../../plans/completed/colour-tokens.md)',
  );
  expect(here.read('docs/plans/completed/colour-tokens.md')).toContain(
    '**Related Todo:** [Dark mode](../../todos/completed/dark-mode.md)\n**Status:** Complete',
  );
  expect(here.check()).toEqual([]);
});

test('a name that must be ASCII asks for a slug', async () => {
  const here = folder();
  await expect(here.create('knowledge', '学习', { type: 'guide' })).rejects.toThrow('--slug');
  expect((await here.create('knowledge', '学习', { type: 'guide', slug: 'study' })).path).toBe(
    '.archcore/study.guide.md',
  );
});

test("check finds a doc's broken links and bad names", () => {
  const here = folder({
    'docs/specs/api.md':
      '# API\n\n[ok](api.md#x) [web](https://example.com) `[code](no.md)`\n\n[gone](gone.md)\n',
    'docs/ideas/No Date.md': '# Idea\n',
  });
  expect(here.check().map(({ path, line, rule }) => `${path}:${line} ${rule}`)).toEqual([
    'docs/ideas/No Date.md:1 file-name',
    'docs/specs/api.md:5 broken-link',
  ]);
});
