import { expect, test } from 'vitest';
import { folder, PROJECTS, projectFile } from '../support/folder.ts';

const RELATIONS = '.archcore/.sync-state.json';
const LINKS = '.docketry/links.yaml';
const at = (slug) => `${PROJECTS}/active/career/${slug}.md`;

async function mixed() {
  const here = folder();
  await here.project('Gate');
  await here.plan([
    ...['One', 'Two'].flatMap((title) => [
      { kind: 'issue', title },
      { kind: 'ticket', title, prefix: 'SHED' },
      { kind: 'adr', title, style: 'frontmatter' },
    ]),
    { kind: 'knowledge', type: 'rule', title: 'Cents', directory: 'money' },
    { kind: 'knowledge', type: 'guide', title: 'Billing' },
    { kind: 'spec', title: 'auth' },
  ]);
  return here;
}

test.each([
  ['project:gate', 'related', 'adr:0001', at('gate'), 'related:\n  - adr:0001\n'],
  ['adr:0002', 'related', 'adr:0001', 'docs/adr/0002-two.md', 'relates_to:\n  - ADR-0001\n'],
  ['issue:002', 'depends_on', 'issue:001', '.good-pm/issues/002-two.md', '## Dependencies\n\n001\n'],
  ['issue:002', 'implements', 'spec:auth', '.good-pm/issues/002-two.md', '`../specs/SPEC_auth.md`'],
  ['ticket:SHED-0002', 'depends_on', 'ticket:SHED-0001', 'to-do.txt', 'Dependencies: SHED-0001'],
  [
    'knowledge:billing',
    'extends',
    'knowledge:cents',
    RELATIONS,
    '"source": "billing.guide.md",\n      "target": "money/cents.rule.md"',
  ],
  [
    'ticket:SHED-0001',
    'implements',
    'adr:0002',
    LINKS,
    '{ from: "ticket:SHED-0001", type: implements, to: "adr:0002" }',
  ],
])('%s %s %s is kept where its format keeps it', async (from, type, to, path, text) => {
  const here = await mixed();
  const before = here.snapshot();
  expect((await here.link(from, type, to)).changes.map((change) => change.path)).toEqual([path]);
  expect(here.read(path)).toContain(text);
  expect([here.links(from), here.links(to)]).toEqual([[`${type} ${to}`], [`${from} ${type}`]]);
  expect((await here.link(from, type, to)).changes).toEqual([]);
  await here.unlink(from, type, to);
  expect(here.links(from)).toEqual([]);
  expect(here.snapshot()).toMatchObject(before);
  await expect(here.unlink(from, type, to)).rejects.toThrow(`has no ${type} link`);
});

test('a cycle or a link to itself is refused with the path, however it comes', async () => {
  const here = await mixed();
  await here.link('issue:2', 'depends_on', 'project:gate');
  await here.link('project:gate', 'depends_on', 'issue:1');
  const cycle = 'issue:001 → issue:002 → project:gate → issue:001';
  await expect(here.link('issue:1', 'depends_on', 'issue:2')).rejects.toThrow(cycle);
  await expect(here.set('issue:1', { depends_on: '2' })).rejects.toThrow(cycle);
  await expect(here.link('issue:1', 'related', 'issue:1')).rejects.toThrow('cannot link to itself');
  await expect(here.link('issue:1', 'blocks', 'issue:2')).rejects.toThrow('Valid types: related, implements');
});

test('links that other tools wrote are read', () => {
  const here = folder({
    'docs/adr/0001-a.md': '# 1. A\n\n## Status\n\nSuperceded by [2. B](0002-b.md)\n',
    'docs/adr/0002-b.md':
      '# 2. B\n\n## Status\n\nAccepted\n\nSupercedes [1. A](0001-a.md)\n\n```\nAmends [1. A](0001-a.md)\n```\n',
    'docs/adr/0003-c.md':
      '---\nstatus: accepted\ndepends_on: [ADR-002]\nrelates_to: [ADR-001, https://example.com/x]\nextends: ./0002-b.md\n---\n# C\n',
  });
  expect(here.links('adr:2')).toEqual(['supersedes adr:0001', 'adr:0003 depends_on', 'adr:0003 extends']);
  expect(here.links('adr:3')).toContain('related adr:0001');
  expect(here.check()).toEqual([]);
});

test('superseding by link edits both records, and unlinking says what is in the way', async () => {
  const here = folder();
  for (const title of ['Old', 'New']) await here.create('adr', title);
  await here.link('adr:2', 'supersedes', 'adr:1');
  expect(here.show('adr:1').state).toBe('superseded');
  await expect(here.unlink('adr:2', 'supersedes', 'adr:1')).rejects.toThrow(
    'Move adr:0001 to another state first',
  );
  await here.move('adr:1', 'accepted');
  await here.unlink('adr:2', 'supersedes', 'adr:1');
  expect([here.links('adr:2'), here.read('docs/adr/0002-new.md').includes('Supersedes')]).toEqual([
    [],
    false,
  ]);
});

test('rename and move keep every kind of link true', async () => {
  const here = await mixed();
  const action = await here.create('action', 'Ring', { context: 'phone', project: 'gate' });
  here.write({ 'docs/guide.md': `See [the gate](${at('gate').replace('docs/', '')}#why).\n` });
  await here.link('adr:1', 'related', 'project:gate');
  await here.link('issue:1', 'depends_on', action.id);
  await here.link('knowledge:billing', 'related', 'knowledge:cents');
  await here.rename('project:gate', 'Big gate');
  await here.set('project:big-gate', { area: 'Health' });
  await here.set('knowledge:cents', { title: 'Pennies', directory: 'cash' });
  expect(here.links('adr:1')).toEqual(['related project:big-gate']);
  expect(here.links('issue:1')).toEqual([`depends_on action:${here.show('Ring').id}`]);
  expect(here.read(RELATIONS)).toContain('cash/pennies.rule.md');
  expect(here.read('docs/guide.md')).toBe(
    'See [the gate](execution_system/10k-projects/active/health/big-gate.md#why).\n',
  );
  expect(here.check()).toEqual([]);
});

test('remove takes the links to a record with it, and undo brings them back', async () => {
  const here = await mixed();
  here.write({ 'README.md': 'Start with [issue one](.good-pm/issues/001-one.md "why"), then rest.\n' });
  for (const from of ['issue:2', 'project:gate', 'ticket:1']) await here.link(from, 'depends_on', 'issue:1');
  await here.link('knowledge:billing', 'related', 'knowledge:cents');
  const before = here.snapshot();
  await here.remove('issue:1');
  await here.remove('knowledge:cents');
  expect(here.read('README.md')).toBe('Start with issue one, then rest.\n');
  expect(JSON.parse(here.read(RELATIONS))).toEqual({ version: 1, files: {} });
  expect(here.check().filter(({ rule }) => rule !== 'needs-open')).toEqual([]);
  await here.undo();
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test('check finds dangling links and cycles, and --fix leaves them to unlink', async () => {
  const relation = (target) => ({ source: 'a.rule.md', target, type: 'related' });
  const here = folder({
    [at('a')]: projectFile('A', { type: 'habit', depends_on: '[b, project:gone]' }),
    [at('b')]: projectFile('B', { type: 'habit', depends_on: 'a' }),
    '.archcore/a.rule.md': '---\ntitle: A\nstatus: draft\n---\n',
    '.archcore/broken.rule.md': '---\ntitle: [\n---\n',
    [RELATIONS]: JSON.stringify(
      {
        version: 1,
        files: { 'a.rule.md': 'abc' },
        relations: [relation('gone.rule.md'), relation('broken.rule.md')],
      },
      null,
      2,
    ),
    [LINKS]: 'version: 1\nlinks:\n- from: project:a\n  type: related\n  to: task:TASK-009\n',
  });
  const found = (findings) =>
    findings
      .filter(({ rule }) => rule.includes('link'))
      .map(({ message, fixable }) => `${message}${fixable ? ' (fixable)' : ''}`);
  const left = [
    "The related link to 'broken.rule.md' names no record",
    "The depends_on link to 'project:gone' names no record",
    'A cycle of depends_on: project:a → project:b → project:a',
  ];
  const all = [
    ...left,
    "The related link to 'gone.rule.md' names no record",
    "The related link to 'task:TASK-009' names no record",
  ].sort();
  expect(found(here.check()).sort()).toEqual(all);
  expect(await here.fix()).toMatchObject({ fixed: [], changes: [] });
  await here.unlink('.archcore/a.rule.md', 'related', 'gone.rule.md');
  await here.unlink('project:a', 'related', 'task:TASK-009');
  expect(found(here.check())).toEqual(left);
  expect(JSON.parse(here.read(RELATIONS))).toEqual({
    version: 1,
    files: { 'a.rule.md': 'abc' },
    relations: [relation('broken.rule.md')],
  });
  await here.unlink('project:a', 'depends_on', 'project:gone');
  expect(here.read(at('a'))).toContain('depends_on: [b]');
});

test('a remark beside a dependency is read past, and kept', async () => {
  const here = folder({
    'kanban.md':
      '## To Do\n### TASK-001 | A\n### TASK-002 | B\n### TASK-003 | C\n**Notes**:\n**Depends on**: TASK-001 (API, not UI)\n',
    '.good-pm/issues/001-a.md': '## Title\nA\n',
    '.good-pm/issues/002-b.md': '## Title\nB\n',
    '.good-pm/issues/003-c.md': '## Title\nC\n\n## Dependencies\n\n001 (API only)\n',
  });
  for (const kind of ['task', 'issue']) await here.link(`${kind}:3`, 'depends_on', `${kind}:2`);
  expect(here.links('task:3')).toEqual(['depends_on task:TASK-001', 'depends_on task:TASK-002']);
  expect(here.read('kanban.md')).toContain('TASK-001 (API, not UI), TASK-002\n');
  expect(here.read('.good-pm/issues/003-c.md')).toContain('001 (API only)\n002\n');
});

test("an entry's id outlives a rewritten link in it, and a later twin", async () => {
  const here = folder();
  await here.create('debt', 'Old');
  const answers = { owner: 'a', note: 'n' };
  const { id } = await here.create('checklist', 'read [it](.ai-project/todos/001-old.md)', answers);
  await here.rename('debt:1', 'New');
  here.write({
    'README.md':
      'See [the [old] plan](.ai-project/todos/001-new.md) and [this][d].\n\n[d]: .ai-project/todos/001-new.md\n',
  });
  await here.remove('debt:1');
  expect(here.read('README.md')).toBe('See the [old] plan and this.\n\n');
  await here.move(id, 'completed');
  expect((await here.create('checklist', 'read it', answers)).id).toBe(`${id}-2`);
  expect((await here.move('read it', 'completed')).id).toBe(`${id}-2`);
});

test('check tells a link to a kind with no folder from a link to a record that has no links', () => {
  const here = folder({
    '.good-pm/issues/001-a.md': '---\ntitle: A\n---\n',
    '.good-pm/issues/002-b.md': '---\ntitle: B\nrelated: [adr:1, issue:1, 001-a.md]\n---\n',
  });
  const dangling = here.check().filter(({ rule }) => rule === 'dangling-link');
  expect(dangling.map(({ message }) => message)).toEqual(["The related link to 'adr:1' names no record"]);
});

test('a link to one of two documents with one slug stays with it', async () => {
  const here = folder();
  const { path } = await here.create('knowledge', 'Auth', { type: 'guide' });
  await here.create('task', 'Card');
  await here.project('P');
  for (const ref of ['task:1', 'project:p']) await here.link(ref, 'related', path);
  const twin = await here.create('knowledge', 'Auth', { type: 'rule' });
  expect(() => here.show('knowledge:auth')).toThrow('Name one by its path');
  const sources = (ref) =>
    here
      .show(ref)
      .links.in.map((link) => link.ref)
      .sort();
  expect([sources(path), sources(twin.path)]).toEqual([['project:p', 'task:TASK-001'], []]);
  await here.rename(path, 'Login');
  expect(sources('knowledge:login')).toEqual(['project:p', 'task:TASK-001']);
  expect(here.read('.docketry/links.yaml')).toContain('"knowledge:.archcore/login.guide.md"');
});
